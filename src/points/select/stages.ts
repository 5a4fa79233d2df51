// What each field of a selection reads, writes and does.

/** Points on their way through the stages, which change the columns in place. */
export interface Candidates {
  /** The index of their input. */
  readonly member: number;
  /** The position of their part in the whole input; known only when the selection is numbered. */
  readonly first: number;
  /** Every column, each once. */
  readonly columns: readonly Float64Array[];
  /** Undefined for a dimension that a stage can do without and the input lacks. */
  column(dimension: string): Float64Array;
}

/** One thread's state of a stage. It clears `keep` for the points that it drops. */
export interface Worked {
  run(points: Candidates, count: number, keep: Uint8Array): void | Promise<void>;
  close?(): Promise<void>;
}

export interface PointStage {
  readonly reads: readonly string[];
  /** Those that it reads where an input has them. */
  readonly mayRead?: readonly string[];
  /** An input that lacks one of these gets it. */
  readonly writes?: readonly string[];
  /** It is worth leaving out the points that earlier stages have dropped. */
  readonly isCostly?: boolean;
  /** `cacheBytes` is what this thread may hold of a raster. */
  open(cacheBytes: number): Worked | Promise<Worked>;
}

type Maybe = PointStage | false | undefined | '';

/** In the order in which they run. Filters go before the costly edits that cannot change their verdict. */
export function stagesOf(selection: Selection): PointStage[] {
  return [...firstStages(selection), ...pointFilters(selection), ...edits(selection), ...lastFilters(selection)].filter(
    (stage) => typeof stage === 'object',
  );
}

function plain(reads: readonly string[], run: Worked['run']): PointStage {
  return { reads, open: () => ({ run }) };
}

function rangeStage({ dimension, scale = 1, min, max }: DimensionRange): PointStage {
  return plain([dimension], ({ column }, count, keep) => keepRange(column(dimension), scale, min, max, count, keep));
}

function neededStage(dimension: string): PointStage {
  return rangeStage({ dimension, min: -Number.MAX_VALUE, max: Number.MAX_VALUE });
}

function firstStages(selection: Selection): Maybe[] {
  const { start = 0, every = 1, count: most = Infinity, ranges = [], inputNumber } = selection;
  return [
    isSampled(selection) && plain([], ({ first }, count, keep) => keepSample(first - start, every, most, count, keep)),
    ...ranges.map(rangeStage),
    inputNumber && {
      ...plain([], ({ column, member }, count) => void column(inputNumber).fill(member, 0, count)),
      writes: [inputNumber],
    },
  ];
}

function edits({ zFrom, zscale = 1, base }: Selection): Maybe[] {
  return [
    zFrom && plain(['z', zFrom], ({ column }, count) => column('z').set(column(zFrom).subarray(0, count))),
    zFrom && neededStage('z'),
    zscale !== 1 && plain(['z'], ({ column }, count) => multiply(column('z'), zscale, count)),
    base && {
      reads: AXES,
      isCostly: true,
      open: async (cacheBytes) => (await import('./rasters.ts')).baseSubtraction(base, cacheBytes),
    },
  ];
}

function pointFilters({ classes, dropsNoise, returns, box, polygon }: Selection): Maybe[] {
  return [
    classes && {
      reads: ['classification'],
      open() {
        const filter = classFilter(classes);
        return { run: ({ column }, count, keep) => filter(column('classification'), count, keep) };
      },
    },
    dropsNoise && {
      ...plain([], ({ column }, count, keep) => dropNoise(column('classification'), column('withheld'), count, keep)),
      mayRead: ['classification', 'withheld'],
    },
    returns && {
      reads: ['return_number', 'number_of_returns'],
      open() {
        const filter = returnFilter(returns);
        return { run: ({ column }, count, keep) => filter(column('return_number'), column('number_of_returns'), count, keep) };
      },
    },
    ...['x', 'y'].map((dimension, axis) => box && rangeStage({ dimension, min: box.min[axis], max: box.max[axis] })),
    polygon && {
      reads: ['x', 'y'],
      async open() {
        const filter = (await import('../../region/polygon/filter.ts')).compilePolygon(polygon);
        return { run: ({ column }, count, keep) => filter(column('x'), column('y'), count, keep) };
      },
    },
  ];
}

function lastFilters({ zrange, where, needed = [] }: Selection): Maybe[] {
  return [
    zrange && rangeStage({ dimension: 'z', min: zrange[0], max: zrange[1] }),
    where && {
      reads: where.dimensions,
      async open() {
        const filter = (await import('../../base/expression/evaluate.ts')).compileWhere(where);
        return { run: ({ column }, count, keep) => filter(where.dimensions.map(column), count, keep) };
      },
    },
    ...needed.map(neededStage),
  ];
}

function multiply(values: Float64Array, factor: number, count: number): void {
  for (let i = 0; i < count; i++) values[i] *= factor;
}
