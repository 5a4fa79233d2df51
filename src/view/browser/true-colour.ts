import { stretchOf } from '../../picture/look/stretch.ts';
import type { PageGrid } from '../page-data.ts';
import { loadBand } from './band.ts';

const CHANNELS = ['red', 'green', 'blue'];

/** The bands named for red, green and blue; or the first three of a picture whose three or four bands have no names. */
export function pageColourBands({ bands }: PageGrid): number[] | undefined {
  const named = CHANNELS.map((channel) =>
    bands.findIndex(({ label }) =>
      label
        .toLowerCase()
        .split(/[^a-z]/)
        .includes(channel),
    ),
  );
  if (!named.includes(-1)) return named;
  const isPicture = [3, 4].includes(bands.length) && bands.every(({ label }) => /^band[ _]?\d$/i.test(label));
  return isPicture ? [0, 1, 2] : undefined;
}

/** The colour of each cell. Values are of 8 bits if none is larger, and shares if none is above 1. */
export async function trueColours(grid: PageGrid, bands: readonly number[]): Promise<Uint32Array> {
  const channels = (await Promise.all(bands.map((band) => loadBand(grid, band)))).map(({ values }) => values);
  const brightest = Math.max(...channels.map((values) => stretchOf(values).max));
  const toByte = 255 / (brightest <= 1 ? 1 : Math.max(255, brightest));
  const colours = new Uint32Array(channels[0].length);
  for (const values of channels) {
    for (let cell = 0; cell < colours.length; cell++) {
      colours[cell] = (colours[cell] << 8) | Math.max(0, Math.round(values[cell] * toByte));
    }
  }
  return colours;
}
