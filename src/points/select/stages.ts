// What each field of a selection reads, writes and does.

import type { Assignment } from '../../base/expression/assignment.ts';
import { AXES, findDimension } from '../dimensions.ts';
import { classFilter, dropNoise, keepRange, keepSample, returnFilter } from './filters.ts';
import { type DimensionRange, isSampled, type Selection } from './selection.ts';
import type { PointStage, Worked } from './stage.ts';

export const COLOURS = ['red', 'green', 'blue'];

type Maybe = PointStage | false | undefined | '';

/** In the order in which they run. Filters go before the costly edits that cannot change their verdict. */
export function stagesOf(selection: Selection): PointStage[] {
  const [filtering, editing] = [pointFilters(selection), edits(selection)];
  const middle = selection.set ? [...editing, ...filtering] : [...filtering, ...editing];
  return [...firstStages(selection), ...middle, ...lastFilters(selection)].filter((stage) => typeof stage === 'object');
}

/** The dimensions that `stages` write before they read them, so that no input has to have them. */
export function madeBy(stages: readonly PointStage[]): string[] {
  const read: string[] = [];
  return stages.flatMap(({ reads, writes = [] }) => {
    read.push(...reads);
    return writes.filter((name) => !read.some((other) => findDimension(other, [name])));
  });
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

function setStage(assignment: Assignment, seed: number | undefined): PointStage {
  return {
    reads: assignment.dimensions,
    writes: [assignment.name],
    async open() {
      const assign = (await import('../../base/expression/assignment.ts')).compileAssignment(assignment, seed);
      return {
        run({ column, first, places }, count) {
          const numbers = assignment.isRandom
            ? new Float64Array(count).map((_, at) => first + (places ? places[at] : at))
            : undefined;
          assign(assignment.dimensions.map(column), count, column(assignment.name), numbers);
        },
      };
    },
  };
}

function edits({ zFrom, zscale = 1, base, photo, set = [], seed }: Selection): Maybe[] {
  return [
    zFrom && plain(['z', zFrom], ({ column }, count) => column('z').set(column(zFrom).subarray(0, count))),
    zFrom && neededStage('z'),
    zscale !== 1 && plain(['z'], ({ column }, count) => multiply(column('z'), zscale, count)),
    base && {
      reads: AXES,
      isCostly: true,
      open: async (cacheBytes) => (await import('./rasters.ts')).baseSubtraction(base, cacheBytes),
    },
    photo && {
      reads: ['x', 'y'],
      writes: COLOURS,
      isCostly: true,
      open: async (cacheBytes) => (await import('../cells/colouring.ts')).colouring(photo, COLOURS, cacheBytes),
    },
    ...set.map((assignment) => setStage(assignment, seed)),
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
        return {
          run: ({ column }, count, keep) => filter(column('return_number'), column('number_of_returns'), count, keep),
        };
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
        const filter = (await import('../../base/expression/where.ts')).compileWhere(where);
        return { run: ({ column }, count, keep) => filter(where.dimensions.map(column), count, keep) };
      },
    },
    ...needed.map(neededStage),
  ];
}

function multiply(values: Float64Array, factor: number, count: number): void {
  for (let i = 0; i < count; i++) values[i] *= factor;
}
