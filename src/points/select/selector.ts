import { withRoom } from '../part-buffers.ts';
import { classFilter, compact, keepRange, keepSample, returnFilter } from './filters.ts';
import { isSampled, type Selection } from './selection.ts';

/** Points on their way through a selection, which changes the columns in place. */
export interface Candidates {
  /** The position of the first of them in the whole input; known only when the selection samples. */
  readonly first: number;
  /** Every column, each once. */
  readonly columns: readonly Float64Array[];
  column(dimension: string): Float64Array;
}

export interface Selector {
  /** Moves the selected points to the front of the columns, and returns how many there are. */
  select(points: Candidates, count: number): Promise<number>;
  close(): Promise<void>;
}

type Step = (points: Candidates, count: number, keep: Uint8Array) => void | Promise<void>;

/** `cacheBytes` is what this thread may hold of a base raster. */
export async function openSelector(selection: Selection, cacheBytes: number): Promise<Selector> {
  const { base } = selection;
  const sampler = base && (await (await import('../../raster/sampler.ts')).openSampler(base, cacheBytes));
  let heights = new Float64Array(0);
  const subtractBase: Step | undefined =
    sampler &&
    (async ({ column }, count, keep) => {
      if (heights.length < count) heights = new Float64Array(withRoom(count));
      await sampler.sample(column('x'), column('y'), count, heights);
      subtract(column('z'), heights, count, keep);
    });
  // The base is costly to look up, so the points that fail on other grounds go first.
  const stages = [await pointSteps(selection), await heightSteps(selection, subtractBase)];
  let keep = new Uint8Array(0);
  return {
    async select(points, all) {
      let count = all;
      for (const steps of stages) {
        if (steps.length === 0) continue;
        if (keep.length < count) keep = new Uint8Array(withRoom(count));
        keep.fill(1, 0, count);
        for (const step of steps) await step(points, count, keep);
        if (keep.subarray(0, count).includes(0)) [count] = points.columns.map((values) => compact(values, count, keep));
      }
      return count;
    },
    close: async () => sampler?.close(),
  };
}

/** The filters that do not depend on z. */
async function pointSteps(selection: Selection): Promise<Step[]> {
  const { start = 0, every = 1, count: most = Infinity, classes, returns, box, polygon } = selection;
  const steps: Step[] = [];
  if (isSampled(selection)) steps.push(({ first }, count, keep) => keepSample(first - start, every, most, count, keep));
  if (classes) {
    const filter = classFilter(classes);
    steps.push(({ column }, count, keep) => filter(column('classification'), count, keep));
  }
  if (returns) {
    const filter = returnFilter(returns);
    steps.push(({ column }, count, keep) => filter(column('return_number'), column('number_of_returns'), count, keep));
  }
  const sides = box ? ['x', 'y'].map((dimension, axis) => ({ dimension, min: box.min[axis], max: box.max[axis] })) : [];
  const ranges: Selection['ranges'] = [...(selection.ranges ?? []), ...sides];
  for (const { dimension, scale = 1, min, max } of ranges) {
    steps.push(({ column }, count, keep) => keepRange(column(dimension), scale, min, max, count, keep));
  }
  if (polygon) {
    const filter = (await import('../../region/polygon/filter.ts')).compilePolygon(polygon);
    steps.push(({ column }, count, keep) => filter(column('x'), column('y'), count, keep));
  }
  return steps;
}

/** The changes to z, and the filters that see them. */
async function heightSteps({ zFrom, zscale = 1, zrange, where }: Selection, subtractBase?: Step): Promise<Step[]> {
  const steps: Step[] = [];
  if (zFrom) steps.push(({ column }, count) => column('z').set(column(zFrom).subarray(0, count)));
  if (zscale !== 1) steps.push(({ column }, count) => multiply(column('z'), zscale, count));
  if (subtractBase) steps.push(subtractBase);
  if (zrange) steps.push(({ column }, count, keep) => keepRange(column('z'), 1, ...zrange, count, keep));
  if (where) {
    const filter = (await import('../../base/expression/evaluate.ts')).compileWhere(where);
    steps.push(({ column }, count, keep) => filter(where.dimensions.map(column), count, keep));
  }
  return steps;
}

function multiply(values: Float64Array, factor: number, count: number): void {
  for (let i = 0; i < count; i++) values[i] *= factor;
}

function subtract(z: Float64Array, base: Float64Array, count: number, keep: Uint8Array): void {
  for (let i = 0; i < count; i++) {
    z[i] -= base[i];
    keep[i] &= +!Number.isNaN(base[i]);
  }
}
