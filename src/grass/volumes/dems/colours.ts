import { PointbinError } from '../../../base/errors.ts';
import type { Raster } from '../../../raster/raster.ts';
import { rasterWith } from '../../../raster/raster-with.ts';

/** Red, green and blue, from 0 to 255. */
export type LayerColour = readonly number[];

const NAMED: Readonly<Record<string, string>> = {
  white: '255:255:255',
  black: '0:0:0',
  red: '255:0:0',
  green: '0:255:0',
  blue: '0:0:255',
  yellow: '255:255:0',
  magenta: '255:0:255',
  cyan: '0:255:255',
  grey: '128:128:128',
  gray: '128:128:128',
  orange: '255:128:0',
  brown: '180:77:25',
  purple: '128:0:255',
};

export function parseColour(text: string, option: string): LayerColour {
  const spelt = Object.hasOwn(NAMED, text) ? NAMED[text] : text;
  const hex = spelt
    .match(/^#([\da-f]{2})([\da-f]{2})([\da-f]{2})$/i)
    ?.slice(1)
    .map((pair) => `0x${pair}`);
  const channels = (hex ?? spelt.match(/^(\d+):(\d+):(\d+)$/)?.slice(1))?.map(Number);
  if (channels?.every((channel) => channel <= 255)) return channels;
  throw new PointbinError(
    'BAD_OPTION',
    `${option} takes R:G:B, #rrggbb or one of ${Object.keys(NAMED).join(', ')}, not "${text}"`,
  );
}

/** Volumes of the red, green and blue of each voxel's label. */
export function colourVolumes(layers: Raster, colours: ReadonlyMap<number, LayerColour>): Raster[] {
  return [0, 1, 2].map((channel) =>
    rasterWith(layers, {
      async read(band, level, window, into) {
        await layers.read(band, level, window, into);
        for (let i = 0; i < window.rows * window.cols; i++) into[i] = colours.get(into[i])?.[channel] ?? Number.NaN;
      },
      constant: undefined,
    }),
  );
}
