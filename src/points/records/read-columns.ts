import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { halfToNumber } from '../../base/float16.ts';
import { FIELD_SIZES, type Field, type FieldType, type RecordLayout } from './layout.ts';

/** Records are taken in blocks that stay in the processor's cache while one field after another is read. */
const BLOCK_BYTES = 2 ** 18;

/** Fills one column for each of `dimensions` from `count` packed records. One that the layout lacks is all NaN. */
export function readColumns(
  records: Uint8Array,
  count: number,
  layout: RecordLayout,
  dimensions: readonly string[],
  columns: readonly Float64Array[],
): void {
  const view = dataViewOf(records);
  const known = [...layout.fields, ...(layout.implied ?? [])];
  const fields = dimensions.map((name) => known.find((field) => field.name === name));
  const step = layout.recordLength;
  const block = Math.ceil(BLOCK_BYTES / step);
  const readPositions = positionReader(view, step, fields, columns);
  const tables = fields.map((field) => (field && FIELD_SIZES[field.type] === 1 ? byteTable(field) : undefined));
  for (let from = 0; from < count; from += block) {
    const to = Math.min(from + block, count);
    readPositions?.(from, to);
    for (let index = readPositions ? 3 : 0; index < fields.length; index++) {
      const [field, table] = [fields[index], tables[index]];
      if (!field) columns[index].fill(Number.NaN, from, to);
      else if (table) readBytes(records, from * step + field.at, step, table, columns[index].subarray(from, to));
      else if (field.isBigEndian) readBigEndian(records, step, field, columns[index], from, to);
      else readField(view, step, field, columns[index], from, to);
    }
  }
}

/** Where the first three fields are scaled integers, as most jobs' are: a loop that reads them together. */
function positionReader(
  view: DataView,
  step: number,
  fields: readonly (Field | undefined)[],
  columns: readonly Float64Array[],
): ((from: number, to: number) => void) | undefined {
  const axes = fields
    .slice(0, 3)
    .filter((field) => field?.type === 'int32' && !field.isBigEndian && field.noData === undefined);
  if (axes.length < 3) return undefined;
  const numbers = Float64Array.from((axes as Field[]).flatMap(({ at, scale = 1, offset = 0 }) => [at, scale, offset]));
  return (from, to) => readTriples(view, step, numbers, columns[0], columns[1], columns[2], from, to);
}

/** `numbers` are the place, scale and offset of each of the three. */
function readTriples(
  view: DataView,
  step: number,
  numbers: Float64Array,
  xs: Float64Array,
  ys: Float64Array,
  zs: Float64Array,
  from: number,
  to: number,
): void {
  const xAt = numbers[0] | 0;
  const yAt = numbers[3] | 0;
  const zAt = numbers[6] | 0;
  const xScale = numbers[1];
  const yScale = numbers[4];
  const zScale = numbers[7];
  const xOffset = numbers[2];
  const yOffset = numbers[5];
  const zOffset = numbers[8];
  for (let i = from, at = from * step; i < to; i++, at += step) {
    xs[i] = view.getInt32(at + xAt, true) * xScale + xOffset;
    ys[i] = view.getInt32(at + yAt, true) * yScale + yOffset;
    zs[i] = view.getInt32(at + zAt, true) * zScale + zOffset;
  }
}

/** The tables made so far, by what they depend on. */
const byteTables = new Map<string, Float64Array>();

/** The value that each byte stands for. Looking it up is quicker than converting it. */
export function byteTable({
  type,
  bits: [first, width] = [0, 8],
  equals,
  scale = 1,
  offset = 0,
  noData,
}: Field): Float64Array {
  const key = [type, first, width, equals, scale, offset, noData].join();
  const table =
    byteTables.get(key) ??
    new Float64Array(256).map((_, byte) => {
      const stored = type === 'int8' ? (byte << 24) >> 24 : (byte >> first) & ((1 << width) - 1);
      if (equals !== undefined) return Number(stored === equals);
      return stored === noData ? Number.NaN : stored * scale + offset;
    });
  byteTables.set(key, table);
  return table;
}

function readBytes(records: Uint8Array, at: number, step: number, table: Float64Array, into: Float64Array): void {
  for (let i = 0; i < into.length; i++, at += step) into[i] = table[records[at]];
}

function readField(view: DataView, step: number, field: Field, into: Float64Array, from: number, to: number): void {
  const { type, scale = 1, offset = 0, noData } = field;
  const start = from * step + field.at;
  if (type === 'int32' && noData === undefined) {
    for (let i = from, at = start; i < to; i++, at += step) into[i] = view.getInt32(at, true) * scale + offset;
  } else {
    READERS[type as keyof typeof READERS](view, start, step, into, from, to);
    if (noData === undefined && scale === 1 && offset === 0) return;
    for (let i = from; i < to; i++) into[i] = into[i] === noData ? Number.NaN : into[i] * scale + offset;
  }
}

/** Rare enough to be read from a reversed copy, which leaves the other loops one byte order. */
function readBigEndian(
  records: Uint8Array,
  step: number,
  field: Field,
  into: Float64Array,
  from: number,
  to: number,
): void {
  const size = FIELD_SIZES[field.type];
  const copy = new Uint8Array((to - from) * size);
  for (let at = 0, last = from * step + field.at + size - 1; at < copy.length; at += size, last += step) {
    for (let byte = 0; byte < size; byte++) copy[at + byte] = records[last - byte];
  }
  readField(new DataView(copy.buffer), size, { ...field, at: 0 }, into.subarray(from), 0, to - from);
}

type Reader = (view: DataView, at: number, step: number, into: Float64Array, from: number, to: number) => void;

/** A loop for each type, because a shared loop would make a call for each point. */
const READERS: Readonly<Record<Exclude<FieldType, 'uint8' | 'int8'>, Reader>> = {
  uint16(view, at, step, into, from, to) {
    for (let i = from; i < to; i++, at += step) into[i] = view.getUint16(at, true);
  },
  int16(view, at, step, into, from, to) {
    for (let i = from; i < to; i++, at += step) into[i] = view.getInt16(at, true);
  },
  uint32(view, at, step, into, from, to) {
    for (let i = from; i < to; i++, at += step) into[i] = view.getUint32(at, true);
  },
  int32(view, at, step, into, from, to) {
    for (let i = from; i < to; i++, at += step) into[i] = view.getInt32(at, true);
  },
  uint64(view, at, step, into, from, to) {
    for (let i = from; i < to; i++, at += step)
      into[i] = view.getUint32(at + 4, true) * 2 ** 32 + view.getUint32(at, true);
  },
  int64(view, at, step, into, from, to) {
    for (let i = from; i < to; i++, at += step)
      into[i] = view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true);
  },
  float16(view, at, step, into, from, to) {
    for (let i = from; i < to; i++, at += step) into[i] = halfToNumber(view.getUint16(at, true));
  },
  float32(view, at, step, into, from, to) {
    for (let i = from; i < to; i++, at += step) into[i] = view.getFloat32(at, true);
  },
  float64(view, at, step, into, from, to) {
    for (let i = from; i < to; i++, at += step) into[i] = view.getFloat64(at, true);
  },
};
