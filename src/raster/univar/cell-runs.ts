import type { Run } from '../../base/run.ts';
import type { Raster } from '../raster.ts';
import { tiles } from '../windows.ts';

/** The cells to summarize: the first band of each raster, at every level. */
export interface Population {
  readonly rasters: readonly Raster[];
  /** Whole numbers that group the cells, on the same grid as the rasters. A cell whose zone is null is left out. */
  readonly zones?: Raster;
}

/** Takes the cells `start` to `end` of `values`, which are all in one zone. Without zones, that is zone 0. */
export type VisitCells = (zone: number, values: Float64Array, start: number, end: number) => void;

const TILE = 256;

function visitByZone(values: Float64Array, zones: Float64Array, count: number, visit: VisitCells): void {
  for (let start = 0, end = 1; start < count; start = end++) {
    const zone = zones[start];
    while (end < count && zones[end] === zone) end++;
    if (!Number.isNaN(zone)) visit(zone, values, start, end);
  }
}

/** Reads every cell once. Tiles that are known to be null are only counted, through `skip`. */
export async function visitCells(
  { rasters, zones }: Population,
  run: Run,
  visit: VisitCells,
  skip?: (nulls: number) => void,
): Promise<void> {
  const [values, zoneValues] = [new Float64Array(TILE * TILE), new Float64Array(zones ? TILE * TILE : 0)];
  const total = rasters.reduce((cells, { region }) => cells + region.cells, 0);
  let done = 0;
  for (const raster of rasters) {
    for (let level = 0; level < raster.region.levels; level++) {
      for (const window of tiles(raster.region, TILE)) {
        const count = window.rows * window.cols;
        done += count;
        run.progress({ stage: 'reading', fraction: done / total });
        await run.checkpoint();
        if (!zones && Number.isNaN(raster.constant?.(0, level, window))) {
          skip?.(count);
          continue;
        }
        await raster.read(0, level, window, values.subarray(0, count));
        await zones?.read(0, level, window, zoneValues.subarray(0, count));
        if (zones) visitByZone(values, zoneValues, count, visit);
        else visit(0, values, 0, count);
      }
    }
  }
}
