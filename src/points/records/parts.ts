import { type ByteSource, type PartBytes, partBytes, readsAhead } from '../../base/bytes/byte-source.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import { PartBuffers } from '../part-buffers.ts';
import type { Decoder, Part } from '../source.ts';
import type { RecordLayout } from './layout.ts';
import { readColumns } from './read-columns.ts';

const POINTS_IN_PART = 65_536;
const MOST_BYTES_IN_PART = 2 ** 22;

/** A run of packed records. */
export interface RecordsPart extends Part {
  readonly decoder: 'records';
  readonly count: number;
  readonly layout: RecordLayout;
  readonly bytes: PartBytes;
}

export function pointsInPart(recordLength: number): number {
  return Math.min(POINTS_IN_PART, Math.ceil(MOST_BYTES_IN_PART / recordLength));
}

export interface PartRange {
  readonly first: number;
  readonly count: number;
}

export function* partRanges(total: number, recordLength: number): Generator<PartRange> {
  const perPart = pointsInPart(recordLength);
  for (let first = 0; first < total; first += perPart) yield { first, count: Math.min(perPart, total - first) };
}

/** The `total` records that lie from `start`, cut into parts. */
export function recordParts(
  source: ByteSource,
  start: number,
  total: number,
  layout: RecordLayout,
): AsyncIterable<RecordsPart> {
  const { recordLength } = layout;
  const load = async ({ first, count }: PartRange): Promise<RecordsPart> => {
    const bytes = await partBytes(source, start + first * recordLength, count * recordLength);
    return { decoder: 'records', name: source.name, count, done: (first + count) / total, layout, bytes };
  };
  return mapInOrder(partRanges(total, recordLength), load, () => readsAhead(source));
}

export function createRecordsDecoder(): Decoder<RecordsPart> {
  const buffers = new PartBuffers();
  return ({ count, layout, bytes }, request) => {
    const records = buffers.bytes(bytes);
    const columns = buffers.columns(request.dimensions.length, count);
    readColumns(records, count, layout, request.dimensions, columns);
    return { count, columns, records: request.records ? records : undefined };
  };
}
