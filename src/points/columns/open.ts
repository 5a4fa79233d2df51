import { PointbinError } from '../../base/errors.ts';
import { standardName } from '../dimensions.ts';
import type { Decoder, Part, PointColumns, PointSource } from '../source.ts';

export const POINTS_IN_PART = 65_536;

export interface ColumnsPart extends Part {
  readonly decoder: 'columns';
  readonly count: number;
  readonly columns: ReadonlyMap<string, Float64Array>;
}

/** Points that the caller holds in memory. */
export function openColumns(input: PointColumns, name: string): PointSource {
  const columns = checkedColumns(input, name);
  const total = (columns.get('x') as ArrayLike<number>).length;
  return {
    name,
    header: {
      format: 'columns',
      version: null,
      count: total,
      bounds: null,
      crs: null,
      dimensions: [...columns.keys()],
    },
    size: null,
    estimatedCount: total,
    rereadable: true,
    async *parts(): AsyncGenerator<ColumnsPart> {
      for (let first = 0; first < total; first += POINTS_IN_PART) {
        const count = Math.min(POINTS_IN_PART, total - first);
        const slices = new Map([...columns].map(([key, values]) => [key, sliceColumn(values, first, count)]));
        yield { decoder: 'columns', name, count, done: (first + count) / total, columns: slices };
      }
    },
    close: async () => undefined,
  };
}

export function createColumnsDecoder(): Decoder<ColumnsPart> {
  return ({ count, columns }, { dimensions }) => ({
    count,
    // Copies, as the caller may change one in place and ask for a dimension twice.
    columns: dimensions.map((name) => (columns.get(name) as Float64Array).slice()),
  });
}

export function checkedColumns(input: PointColumns, name: string): Map<string, ArrayLike<number>> {
  const refuse = (problem: string): never => {
    throw new PointbinError('BAD_OPTION', `${name}: ${problem}`);
  };
  const columns = new Map<string, ArrayLike<number>>();
  for (const [key, values] of Object.entries(input)) {
    if (typeof values !== 'object' || !Number.isInteger(values?.length)) refuse(`"${key}" is not an array of numbers`);
    const standard = standardName(key) ?? key;
    columns.set(Object.hasOwn(input, standard) || columns.has(standard) ? key : standard, values);
  }
  for (const axis of ['x', 'y', 'z']) if (!columns.has(axis)) refuse(`there is no "${axis}"; give at least {x, y, z}`);
  const { length } = columns.get('x') as ArrayLike<number>;
  for (const [key, values] of columns) {
    if (values.length !== length) refuse(`"${key}" has ${values.length} values and "x" has ${length}; they must agree`);
  }
  return columns;
}

export function sliceColumn(values: ArrayLike<number>, first: number, count: number): Float64Array {
  const copy = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const value = values[first + i];
    copy[i] = typeof value === 'number' ? value : asNumber(value, first + i);
  }
  return copy;
}

/** Null and empty text are missing values, where `Number` would make them zero. */
function asNumber(value: unknown, index: number): number {
  if (value === null || value === undefined || (typeof value === 'string' && value.trim() === '')) return Number.NaN;
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return Number(value);
  throw new PointbinError('BAD_OPTION', `the columns: item ${index} of one is an array; give a number for each point`);
}
