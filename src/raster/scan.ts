import type { Run } from '../base/run.ts';
import type { Window } from '../region/region.ts';
import type { Raster } from './raster.ts';
import { tiles } from './windows.ts';

/** A band of a raster. */
export type BandOf = readonly [raster: Raster, band: number];

export interface ScannedTile {
  readonly level: number;
  readonly window: Window;
  /** For each band. They are good until the next tile is asked for. */
  readonly cells: readonly Float64Array[];
  /** How many cells each value stands for: where all bands are known to be constant, each has a single value. */
  readonly weight: number;
}

const SIDE = 256;
const TILES_PER_CHECKPOINT = 16;

/** Reads some bands, of rasters on one grid, side by side and a tile at a time. */
export async function* scanBands(bands: readonly BandOf[], run: Run, stage = 'reading'): AsyncGenerator<ScannedTile> {
  const { region } = bands[0][0];
  const buffers = bands.map(() => new Float64Array(SIDE * SIDE));
  let seen = 0;
  for (let level = 0; level < region.levels; level++) {
    for (const window of tiles(region, SIDE)) {
      const count = window.rows * window.cols;
      const constants = bands.map(([raster, band]) => raster.constant?.(band, level, window));
      const length = constants.includes(undefined) ? count : 1;
      const cells = buffers.map((buffer) => buffer.subarray(0, length));
      for (const [at, [raster, band]] of bands.entries()) {
        const constant = constants[at];
        if (constant === undefined) await raster.read(band, level, window, cells[at]);
        else cells[at].fill(constant);
      }
      yield { level, window, cells, weight: count / length };
      if (++seen % TILES_PER_CHECKPOINT > 0) continue;
      run.progress({ stage, fraction: (level + window.row / region.rows) / region.levels });
      await run.checkpoint();
    }
  }
}

/** The least and the greatest value of some bands; Infinity and -Infinity if all are null. */
export async function rangeOfBands(raster: Raster, bands: readonly number[], run: Run): Promise<[number, number]> {
  let [min, max] = [Infinity, -Infinity];
  for await (const { cells } of scanBands(
    bands.map((band) => [raster, band]),
    run,
  )) {
    for (const values of cells) {
      for (let i = 0; i < values.length; i++) {
        if (values[i] < min) min = values[i];
        if (values[i] > max) max = values[i];
      }
    }
  }
  return [min, max];
}
