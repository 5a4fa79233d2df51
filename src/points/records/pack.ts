// Points travel from the readers to the writers as packed records, already laid out as the output has them.

import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { PointbinError, type Warn } from '../../base/errors.ts';
import { AXES } from '../dimensions.ts';
import { FIELD_SIZES, type Field, type RecordLayout } from './layout.ts';
import { readColumns } from './read-columns.ts';
import { writeColumn } from './write-columns.ts';

export interface RecordStream {
  readonly layout: RecordLayout;
  /** Whole records. Each chunk is the taker's to change, and lasts until the next is asked for. */
  readonly chunks: AsyncIterable<Uint8Array>;
}

/** A value of each dimension that did not fit its field. */
export type Misfits = Record<string, number>;

/** Fields one after another, from `start`. */
export function packedLayout(fields: readonly Omit<Field, 'at'>[], start = 0): RecordLayout {
  let at = start;
  const placed = fields.map((field) => {
    at += FIELD_SIZES[field.type];
    return { ...field, at: at - FIELD_SIZES[field.type] };
  });
  return { recordLength: at, fields: placed };
}

/** A layout that loses nothing of any dimension. */
export function looseLayout(dimensions: readonly string[]): RecordLayout {
  return packedLayout([...new Set([...dimensions, ...AXES])].map((name) => ({ name, type: 'float64' })));
}

/** Whether records differ at most in the scale and offset of their coordinates. */
export function isSameButForAxes(a: RecordLayout, b: RecordLayout): boolean {
  const shapeOf = ({ recordLength, fields }: RecordLayout): string =>
    JSON.stringify([
      recordLength,
      fields.map((field) => (AXES.includes(field.name) ? [field.name, field.type, field.at] : field)),
    ]);
  return shapeOf(a) === shapeOf(b);
}

export function columnsOf(records: Uint8Array, layout: RecordLayout, dimensions: readonly string[]): Float64Array[] {
  const count = records.length / layout.recordLength;
  const columns = dimensions.map(() => new Float64Array(count));
  readColumns(records, count, layout, dimensions, columns);
  return columns;
}

/** Writes the fields that `column` has values for. */
export function writeFields(
  records: Uint8Array,
  layout: RecordLayout,
  column: (name: string) => Float64Array | undefined,
): Misfits {
  const misfits: Misfits = {};
  for (const field of layout.fields) {
    const values = column(field.name);
    const misfit =
      values &&
      writeColumn(dataViewOf(records), layout.recordLength, field, values, records.length / layout.recordLength);
    if (misfit === undefined) continue;
    if (AXES.includes(field.name)) {
      const problem = `${field.name} = ${misfit} does not fit LAS's 32 bits at scale ${field.scale} and offset ${field.offset}`;
      throw new PointbinError('LIMIT', `${problem}; give a coarser \`scale\`, or write another format`);
    }
    misfits[field.name] = misfit;
  }
  return misfits;
}

/** Records from columns. What is missing is 0 or null, but a point that names no return is the first of one. */
export function packFields(
  records: Uint8Array,
  layout: RecordLayout,
  column: (name: string) => Float64Array | undefined,
): Misfits {
  const count = records.length / layout.recordLength;
  const absent = (name: string): Float64Array | undefined => {
    const field = layout.fields.find((any) => any.name === name) as Field;
    if (field.type.startsWith('float') && name !== 'gps_time') return new Float64Array(count).fill(Number.NaN);
    return name === 'return_number' || name === 'number_of_returns' ? new Float64Array(count).fill(1) : undefined;
  };
  return writeFields(records.fill(0), layout, (name) => column(name) ?? absent(name));
}

export function warnOfMisfits(misfits: Misfits, warn: Warn): void {
  for (const name of Object.keys(misfits))
    warn(`some values of ${name} do not fit its field in this format, and are stored as the nearest that do`);
}

/** Moves the records at `positions`, which ascend, to the front. */
export function keepRecords(
  records: Uint8Array,
  step: number,
  positions: ArrayLike<number>,
  count: number,
): Uint8Array {
  for (let start = 0, end = 1; start < count; start = end++) {
    while (end < count && positions[end] === positions[end - 1] + 1) end++;
    if (positions[start] !== start)
      records.copyWithin(start * step, positions[start] * step, (positions[end - 1] + 1) * step);
  }
  return records.subarray(0, count * step);
}
