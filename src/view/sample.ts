// Reads a cloud once, through its stages, for a sample that can be shown at once and perhaps a copy of all of it.
import { PointbinError } from '../base/errors.ts';
import { formatCount, plural } from '../base/format.ts';
import type { Crs } from '../crs/crs.ts';
import { describeCrs } from '../crs/resolve.ts';
import type { PointBatch, Points } from '../jobs/convert/open-points.ts';
import { AXES } from '../points/dimensions.ts';
import type { NamedColumns } from './cloud/memory-tree.ts';
import { Sampler } from './cloud/sampler.ts';
import { pickRows } from './cloud/tree.ts';

/** Enough for a sharp picture of the whole, and about 10 MB in a page. */
export const SAMPLE_POINTS = 500_000;

/** A point without a place cannot be drawn. */
function placed(batch: PointBatch): PointBatch {
  const { x, y, z } = batch.columns;
  const isPlaced = (_: number, i: number): boolean => Number.isFinite(x[i] + y[i] + z[i]);
  if (x.every(isPlaced)) return batch;
  const rows = x.map((_, i) => i).filter(isPlaced);
  const columns = Object.entries(batch.columns).map(([name, values]) => [name, pickRows(values, rows)]);
  return { ...batch, count: rows.length, columns: Object.fromEntries(columns) };
}

export class CloudSample {
  readonly crs: Crs | null;
  readonly dimensions: readonly string[];
  readonly #points: Points;
  readonly #sampler: Sampler;

  constructor(points: Points, room = SAMPLE_POINTS) {
    this.#points = points;
    this.crs = points.header.crs;
    this.dimensions = [...new Set([...AXES, ...points.header.dimensions])];
    this.#sampler = new Sampler(room, this.dimensions.length);
  }

  get seen(): number {
    return this.#sampler.seen;
  }

  get isWhole(): boolean {
    return this.#sampler.isWhole;
  }

  /** Passes the batches on, once it has taken its share of each. */
  async *batches(): AsyncGenerator<PointBatch> {
    for await (const batch of this.#points) {
      const kept = placed(batch);
      this.#sampler.add(this.dimensions.map((name) => kept.columns[name]));
      yield kept;
    }
  }

  columns(): NamedColumns {
    return new Map(this.#sampler.columns().map((values, at) => [this.dimensions[at], values]));
  }
}

export function noPointsIn(name: string): PointbinError {
  return new PointbinError('NO_POINTS', `${name}: has no points to show; check the input and any filters`);
}

/** "146,475 points · EPSG:32617 …" */
export function describeSample(count: number | null, crs: Crs | null): string {
  return [count === null ? [] : plural(count, 'point'), crs ? describeCrs(crs) : []].flat().join(' · ');
}

export function describeThinning(kept: number, all: number): string {
  return `${formatCount(kept)} of ${formatCount(all)} points (${Number(((100 * kept) / all).toPrecision(2))} %)`;
}
