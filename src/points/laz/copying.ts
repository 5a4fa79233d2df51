// What a job that keeps every point in order can copy from LAZ to LAZ: whole chunks, or the layers that it leaves alone.
import { Change, Kind } from './assembly/kind.ts';
import { bytesOfField, type CodedField, fieldsOf, type Item } from './items.ts';

/** Asks a decoder for the chunks as they are stored, and spares it the layers that will be copied. */
export interface CopyRequest {
  /** The dimensions that may change. */
  readonly edited: readonly string[];
}

/** The chunks that some records came from. In those records, a layer that was not decoded has its chunk's first value. */
export interface StoredChunks<Bytes = Uint8Array> {
  /** The file's, for messages. */
  readonly name: string;
  readonly recordLength: number;
  readonly items: readonly Item[];
  readonly chunks: readonly { readonly offset: number; readonly count: number; readonly bytes: Bytes }[];
  /** For each field of the items. */
  readonly isDecoded: readonly boolean[];
  /** The `Change` bits of each point. */
  readonly changes: Bytes;
}

const RETURNS_AT = 14;
const FLAGS_AT = 15;
const CHANNEL_BITS = 0x30;

/** The XY layer says of each point whether these layers have a new value for it. */
const CHANGE_OF: Readonly<Partial<Record<Kind, Change>>> = {
  [Kind.ScanAngle]: Change.ScanAngle,
  [Kind.Source]: Change.Source,
  [Kind.Time]: Change.Time,
};

export function changesOf(fields: readonly CodedField[]): number {
  return fields.reduce((bits, { kind }) => bits | (CHANGE_OF[kind] ?? 0), 0);
}

/** Files are written with items of version 2 or 3, which every reader knows. Others are encoded again. */
export function canCopy(items: readonly Item[]): boolean {
  return items[0].version < 4 && fieldsOf(items).every(({ kind }) => kind < Kind.Point10V1);
}

/**
 * The layers to encode again when the bits that are set in the record `changed` do change: their own, and those that take
 * their contexts from them. `movedAmong` tells which of some `Change` bits are now set for other points than they were.
 */
export function staleLayers(
  fields: readonly CodedField[],
  changed: Uint8Array,
  movedAmong: (bits: number) => number,
): CodedField[] {
  if (changed[FLAGS_AT] & CHANNEL_BITS) return [...fields];
  const own = new Set(fields.filter((field) => bytesOfField(changed, field).some(Boolean)));
  const bits = changesOf([...own]);
  const moved = bits && movedAmong(bits);
  const others = [
    ...(own.has(fields[Kind.XY]) ? [Kind.Z] : []),
    ...(changed[RETURNS_AT] ? [Kind.XY, Kind.Z, Kind.Classification, Kind.Intensity] : []),
    ...(moved ? [Kind.XY] : []),
    ...(moved & Change.Time ? [Kind.Z, Kind.Intensity, Kind.ScanAngle] : []),
  ];
  return fields.filter((field) => own.has(field) || others.includes(field.kind));
}

export function mapStoredBytes<From, To>(stored: StoredChunks<From>, map: (bytes: From) => To): StoredChunks<To> {
  const chunks = stored.chunks.map((chunk) => ({ ...chunk, bytes: map(chunk.bytes) }));
  return { ...stored, chunks, changes: map(stored.changes) };
}
