// After less before, as a raster and as sums.
import type { Run } from '../../base/run.ts';
import type { Raster } from '../../raster/raster.ts';
import { overlapOf, tiles } from '../../raster/windows.ts';
import type { Polygon } from '../../region/polygon/edges.ts';
import type { Window } from '../../region/region.ts';
import type { Rim } from './rim.ts';
import { eachCellIn, windowOver } from './sites.ts';

/** A surface on the common grid, and what brings its heights to the common unit. */
export interface Heights {
  readonly raster: Raster;
  readonly factor: number;
}

export interface Parcel {
  readonly polygon?: Polygon;
  /** It takes the place of the second surface. */
  readonly rim?: Rim;
}

export interface SurfacePair {
  readonly before: Heights;
  /** Or a level. */
  readonly after: Heights | number;
  /** Default: the whole grid. */
  readonly parcels?: readonly Parcel[];
}

/** Cells by their fate, and the sums of their depths. */
export class CellSums {
  cut = 0;
  fill = 0;
  cutCells = 0;
  fillCells = 0;
  unchangedCells = 0;
  nullCells = 0;

  add(difference: number, threshold: number): void {
    if (!Number.isFinite(difference)) this.nullCells++;
    else if (difference > threshold) {
      this.fill += difference;
      this.fillCells++;
    } else if (difference < -threshold) {
      this.cut -= difference;
      this.cutCells++;
    } else this.unchangedCells++;
  }
}

const TILES_PER_CHECKPOINT = 8;

async function subtract({ before, after }: SurfacePair, window: Window): Promise<Float64Array> {
  const [first, second] = [0, 1].map(() => new Float64Array(window.rows * window.cols));
  await before.raster.read(0, 0, window, first);
  if (typeof after === 'number') second.fill(after);
  else await after.raster.read(0, 0, window, second);
  const factor = typeof after === 'number' ? 1 : after.factor;
  for (let i = 0; i < first.length; i++) first[i] = second[i] * factor - first[i] * before.factor;
  return first;
}

function partsOf({ before: { raster }, parcels = [] }: SurfacePair, window: Window): [parcel: number, part: Window][] {
  return parcels.flatMap(({ polygon }, at): [number, Window][] => {
    const part = polygon && overlapOf(window, windowOver(raster.region, polygon.box));
    return part ? [[at, part]] : [];
  });
}

/** Visits each cell of a window once for each parcel that it is in. Without parcels, all are in the first. */
async function eachDifference(
  comparison: SurfacePair,
  window: Window,
  visit: (parcel: number, at: number, difference: number) => void,
): Promise<void> {
  const { parcels, before } = comparison;
  const parts = partsOf(comparison, window);
  if (parcels && parts.length === 0) return;
  const values = await subtract(comparison, window);
  if (!parcels) for (let at = 0; at < values.length; at++) visit(0, at, values[at]);
  for (const [parcel, part] of parts) {
    const { polygon, rim } = (parcels as Parcel[])[parcel];
    eachCellIn(polygon as Polygon, before.raster.region, [window, part], (at, x, y) =>
      visit(parcel, at, rim ? values[at] + rim.heightAt(x, y) : values[at]),
    );
  }
}

/** In the total, a cell that is in several parcels belongs to the first. */
export async function sumDifferences(
  comparison: SurfacePair,
  threshold: number,
  run: Run,
): Promise<{ total: CellSums; each: CellSums[] }> {
  const { region } = comparison.before.raster;
  const [total, each] = [new CellSums(), (comparison.parcels ?? []).map(() => new CellSums())];
  let done = 0;
  for (const window of tiles(region)) {
    const isCounted = new Uint8Array(window.rows * window.cols);
    await eachDifference(comparison, window, (parcel, at, difference) => {
      if (each.length > 0) each[parcel].add(difference, threshold);
      if (!isCounted[at]) total.add(difference, threshold);
      isCounted[at] = 1;
    });
    if (++done % TILES_PER_CHECKPOINT > 0) continue;
    run.progress({ stage: 'measuring', fraction: window.row / region.rows });
    await run.checkpoint();
  }
  return { total, each };
}

/** Null outside the parcels. */
export function differenceRaster(comparison: SurfacePair, about: Pick<Raster, 'crs' | 'bands' | 'metadata'>): Raster {
  return {
    ...about,
    region: comparison.before.raster.region,
    isVolume: false,
    async read(_band, _level, window, into) {
      into.fill(Number.NaN, 0, window.rows * window.cols);
      const isSet = new Uint8Array(window.rows * window.cols);
      await eachDifference(comparison, window, (_, at, difference) => {
        if (!isSet[at]) into[at] = difference;
        isSet[at] = 1;
      });
    },
    constant: (_band, _level, window) =>
      comparison.parcels && partsOf(comparison, window).length === 0 ? Number.NaN : undefined,
    close: async () => undefined,
  };
}
