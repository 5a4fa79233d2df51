// Points travel from the readers to the writers as packed records, already laid out as the output has them.

import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { PointbinError, type Warn } from '../../base/errors.ts';
import { AXES } from '../dimensions.ts';
import { FIELD_SIZES, type Field, type RecordLayout } from './layout.ts';
import { readColumns } from './read-columns.ts';
import { fateOfMisfits, valueRange, writeColumn } from './write-columns.ts';

export interface RecordStream {
  readonly layout: RecordLayout;
  /** Whole records. Each chunk is the taker's to change, and lasts until the next is asked for. */
  readonly chunks: AsyncIterable<Uint8Array>;
}

/** For each dimension with values that did not fit its field: what became of them. */
export type Misfits = Record<string, string>;

/** Fields one after another, from `start`. */
export function packedLayout(fields: readonly Omit<Field, 'at'>[], start = 0): RecordLayout {
  let at = start;
  const placed = fields.map((field) => {
    at += FIELD_SIZES[field.type];
    return { ...field, at: at - FIELD_SIZES[field.type] };
  });
  return { recordLength: at, fields: placed };
}

/** A layout of doubles. `inputs` are the layouts that the points come from, where those are known. */
export function looseLayout(dimensions: readonly string[], inputs: readonly RecordLayout[] = []): RecordLayout {
  const layout = packedLayout([...new Set([...dimensions, ...AXES])].map((name) => ({ name, type: 'float64' })));
  return { ...layout, wide: wideDimensions(inputs) };
}

export function wideDimensions(layouts: readonly RecordLayout[]): string[] {
  return layouts.flatMap(({ fields }) => fields.filter(isWide).map(({ name }) => name));
}

function isWide({ type }: Field): boolean {
  return type === 'uint64' || type === 'int64';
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

function unfitEdit(field: Field, value: number, { extraScaled }: RecordLayout): PointbinError {
  const [least, most] = valueRange(field);
  const isFraction = value > least && value < most;
  const holds = field.type.startsWith('float') ? `is ${field.type}` : `holds whole steps from ${least} to ${most}`;
  const other = extraScaled?.includes(field.name) ? 'give a coarser `extraScale`' : 'give it to a new dimension';
  const wider = field.bits ? 'give `pointFormat: 6` or later for its wider fields' : other;
  const remedy = isFraction ? 'round() it' : 'keep it in that range';
  const shown = Number.isNaN(value) ? 'null' : value;
  return new PointbinError(
    'BAD_DATA',
    `${field.name} = ${shown} does not fit its field, which ${holds}; ${remedy}, or ${wider}`,
  );
}

export function unfitCoordinate({ name, scale, offset }: Field, value: number): PointbinError {
  const problem = `${name} = ${value} does not fit LAS's 32 bits at scale ${scale} and offset ${offset}`;
  return new PointbinError('LIMIT', `${problem}; give a coarser \`scale\`, or write another format`);
}

/** Writes the fields that `column` has values for. */
export function writeFields(
  records: Uint8Array,
  layout: RecordLayout,
  column: (name: string) => Float64Array | undefined,
): Misfits {
  const misfits: Misfits = {};
  const count = records.length / layout.recordLength;
  for (const field of layout.fields) {
    const { name } = field;
    const values = column(name)?.subarray(0, count);
    if (!values) continue;
    const misfit = writeColumn(dataViewOf(records), layout.recordLength, field, values, count);
    if (misfit !== undefined && AXES.includes(name)) throw unfitCoordinate(field, misfit);
    if (misfit !== undefined && layout.edited?.includes(name)) throw unfitEdit(field, misfit, layout);
    if (misfit !== undefined) misfits[name] = `some values of ${name} do not fit its field: ${fateOfMisfits(field)}`;
    else if ((isWide(field) || layout.wide?.includes(name)) && values.some((value) => Math.abs(value) >= 2 ** 53))
      misfits[name] = `values of ${name} beyond 2^53 lose their last digits; a copy in the input's format keeps them`;
  }
  return misfits;
}

/** What a field gets where the points lack its dimension. Undefined leaves it 0. */
export function absentValue({ name, type, noData }: Field, { fallbacks }: RecordLayout): number | undefined {
  if (fallbacks && Object.hasOwn(fallbacks, name)) return fallbacks[name] || undefined;
  return type.startsWith('float') || noData !== undefined ? Number.NaN : undefined;
}

/** Records from columns. A dimension that is missing is "none" where its field can say so, and else 0. */
export function packFields(
  records: Uint8Array,
  layout: RecordLayout,
  column: (name: string) => Float64Array | undefined,
): Misfits {
  const absent = (name: string): Float64Array | undefined => {
    const value = absentValue(layout.fields.find((field) => field.name === name) as Field, layout);
    return value === undefined ? value : new Float64Array(records.length / layout.recordLength).fill(value);
  };
  return writeFields(records.fill(0), layout, (name) => column(name) ?? absent(name));
}

export function warnOfMisfits(misfits: Misfits, warn: Warn): void {
  for (const message of Object.values(misfits)) warn(message);
}
