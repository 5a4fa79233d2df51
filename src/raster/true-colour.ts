// Rasters whose bands are red, green and blue.
import type { Run } from '../base/run.ts';
import { CHANNELS, type Raster } from './raster.ts';
import { rasterWith } from './raster-with.ts';
import { rangeOfBands, scanBands } from './scan.ts';

const BYTE = 256;
/** Among 16-bit colours, those that fit in a byte are all but black, and rarer than this. */
const RARE = 0.01;

/** The indexes of the red, green and blue bands, if there are all three. */
export function colourBands({ bands, isVolume }: Pick<Raster, 'bands' | 'isVolume'>): number[] | undefined {
  const found = CHANNELS.slice(0, 3).map((wanted) => bands.findIndex(({ channel }) => channel === wanted));
  return isVolume || found.includes(-1) ? undefined : found;
}

/** Whether it has red, green and blue, in that order, and nothing else but alpha. */
export function isColourImage({ bands, isVolume }: Pick<Raster, 'bands' | 'isVolume'>): boolean {
  return !isVolume && bands.length >= 3 && bands.every(({ channel }, at) => channel && channel === CHANNELS[at]);
}

/** Counts the cells that are not black, by whether their colour fits in a byte. */
async function countDepths(raster: Raster, rgb: number[], run: Run): Promise<{ narrow: number; wide: number }> {
  let [narrow, wide] = [0, 0];
  for await (const { cells, weight } of scanBands(
    rgb.map((band) => [raster, band]),
    run,
  )) {
    const [red, green, blue] = cells;
    for (let i = 0; i < red.length; i++) {
      const brightest = Math.max(red[i], green[i], blue[i]);
      if (brightest >= BYTE) wide += weight;
      else if (brightest > 0) narrow += weight;
    }
  }
  return { narrow, wide };
}

/** The bands `rgb` as colours from 0 to 255. LAS asks for 16 bits, but many files have 8, and only the values tell. */
export async function withByteColours(raster: Raster, rgb: number[], run: Run): Promise<Raster> {
  const { narrow, wide } = await countDepths(raster, rgb, run);
  const isMixed = wide > 0 && narrow > RARE * (narrow + wide);
  if (narrow + wide === 0) run.warn('the image has no colour but black; the points may never have been given any');
  if (isMixed) run.warn('some colours have 8 bits and others 16; a cell with none above 255 is taken to have 8');
  const toByte = (value: number, isWide: boolean): number =>
    Math.max(0, Math.min(BYTE - 1, isWide ? Math.floor(value / BYTE) : Math.round(value)));
  return rasterWith(raster, {
    bands: raster.bands.map((band, at) =>
      rgb.includes(at) ? { name: band.name, type: 'int32', channel: CHANNELS[rgb.indexOf(at)] } : band,
    ),
    async read(band, level, window, into) {
      await raster.read(band, level, window, into);
      if (!rgb.includes(band)) return;
      const count = window.rows * window.cols;
      const others = isMixed ? rgb.map(() => new Float64Array(count)) : [];
      for (const [at, values] of others.entries()) await raster.read(rgb[at], level, window, values);
      const [red, green, blue] = others;
      for (let i = 0; i < count; i++) {
        into[i] = toByte(into[i], isMixed ? Math.max(red[i], green[i], blue[i]) >= BYTE : wide > 0);
      }
    },
    constant(band, level, window) {
      const value = raster.constant?.(band, level, window);
      return !rgb.includes(band) || Number.isNaN(value) ? value : undefined;
    },
  });
}

/** A colour image as four bands of bytes, the last of which hides the nulls; undefined if its values are not bytes. */
export async function asRgba(raster: Raster, run: Run): Promise<Raster | undefined> {
  if (!isColourImage(raster) || raster.bands.some(({ type }) => type !== 'int32')) return undefined;
  const [min, max] = await rangeOfBands(raster, [...raster.bands.keys()], run);
  if (min < 0 || max >= BYTE) return undefined;
  if (raster.bands.length === 4) return raster;
  const opaque = (value: number): number => (Number.isNaN(value) ? value : BYTE - 1);
  return rasterWith(raster, {
    bands: [...raster.bands, { name: 'alpha', type: 'int32', channel: 'alpha' }],
    async read(band, level, window, into) {
      await raster.read(band % 3, level, window, into);
      if (band === 3) for (let i = 0; i < window.rows * window.cols; i++) into[i] = opaque(into[i]);
    },
    constant(band, level, window) {
      const value = raster.constant?.(band % 3, level, window);
      return band === 3 && value !== undefined ? opaque(value) : value;
    },
  });
}
