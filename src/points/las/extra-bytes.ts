import { dataViewOf } from '../../base/bytes/byte-source.ts';
import type { Warn } from '../../base/errors.ts';
import { FIELD_SIZES, type Field, type FieldType } from '../records/layout.ts';
import { type RecordId, readString } from './vlrs.ts';

export const EXTRA_BYTES: RecordId = { userId: 'LASF_Spec', recordId: 4 };
export const DESCRIPTOR_BYTES = 192;

/** Data types 1 to 10. Types 11 to 20 are pairs of the same, and 21 to 30 triples. */
export const EXTRA_TYPES: readonly FieldType[] = [
  'uint8',
  'int8',
  'uint16',
  'int16',
  'uint32',
  'int32',
  'uint64',
  'int64',
  'float32',
  'float64',
];

const HAS_NO_DATA = 1;
const HAS_SCALE = 8;
const HAS_OFFSET = 16;

/** The fields that the extra-bytes records describe, which lie from `start` to `end` of a point record. */
export function extraFields(records: readonly Uint8Array[], start: number, end: number, warn: Warn): Field[] {
  const fields: Field[] = [];
  let at = start;
  for (const descriptor of descriptorsIn(records)) {
    const name = readString(descriptor, 4, 32) || `extra${fields.length}`;
    const elements = describe(descriptor, name, at);
    const size = elements?.reduce((sum, field) => sum + FIELD_SIZES[field.type], 0) ?? 0;
    if (!elements || at + size > end) {
      // Software that drops the extra bytes often keeps their description.
      if (at < end) warn(`the extra bytes from "${name}" on do not match their description, and are not read`);
      break;
    }
    fields.push(...elements);
    at += size;
  }
  return fields;
}

function* descriptorsIn(records: readonly Uint8Array[]): Generator<Uint8Array> {
  for (const data of records) {
    for (let at = 0; at + DESCRIPTOR_BYTES <= data.length; at += DESCRIPTOR_BYTES) {
      yield data.subarray(at, at + DESCRIPTOR_BYTES);
    }
  }
}

/** One field for each element of an attribute; undefined for an unknown type. */
function describe(descriptor: Uint8Array, name: string, at: number): Field[] | undefined {
  const view = dataViewOf(descriptor);
  const dataType = descriptor[2];
  if (dataType > 3 * EXTRA_TYPES.length) return undefined;
  // Untyped bytes keep their number where the others keep their options.
  const untyped = dataType === 0;
  const options = untyped ? 0 : descriptor[3];
  const length = untyped ? descriptor[3] : Math.ceil(dataType / EXTRA_TYPES.length);
  const type = untyped ? 'uint8' : EXTRA_TYPES[(dataType - 1) % EXTRA_TYPES.length];
  return Array.from({ length }, (_, index) => ({
    name: length === 1 ? name : `${name}_${index}`,
    type,
    at: at + index * FIELD_SIZES[type],
    noData: options & HAS_NO_DATA ? readNoData(view, 40 + 8 * index, type) : undefined,
    scale: options & HAS_SCALE ? view.getFloat64(112 + 8 * index, true) : undefined,
    offset: options & HAS_OFFSET ? view.getFloat64(136 + 8 * index, true) : undefined,
  }));
}

/** It is stored eight bytes wide, whatever the width of the field. */
function readNoData(view: DataView, at: number, type: FieldType): number {
  if (type === 'float64') return view.getFloat64(at, true);
  if (type === 'float32') return Math.fround(view.getFloat64(at, true));
  return Number(type.startsWith('u') ? view.getBigUint64(at, true) : view.getBigInt64(at, true));
}
