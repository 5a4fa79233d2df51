// A compressed SPOC file holds one zlib stream for each field. They are inflated side by side, a part at a time.
import { pipeline } from 'node:stream';
import { createInflate } from 'node:zlib';
import { type ByteSource, dataViewOf } from '../../base/bytes/byte-source.ts';
import { streamSource } from '../../base/bytes/stream.ts';
import { PointbinError } from '../../base/errors.ts';
import { formatCount, plural } from '../../base/format.ts';
import { type BlocksPart, type FieldBlock, fieldBlock } from '../records/blocks.ts';
import { FIELD_SIZES, type Field } from '../records/layout.ts';
import type { SourceContext } from '../source.ts';
import type { SpocHeader } from './header.ts';

/** Where the stream of a field lies. Without a length, all its values are zero. */
export interface Column {
  readonly field: Field;
  readonly offset: number;
  readonly length: number;
}

const PART_BYTES = 2 ** 21;
const CHUNK_BYTES = 2 ** 16;
/** Deflate cannot shrink anything further. */
const BEST_RATIO = 1032;
/** Nothing else bounds the count of a file that has only zeros. */
const MOST_ZERO_POINTS = 2 ** 24;

/** The columns that are whole. */
export async function findColumns(bytes: ByteSource, header: SpocHeader, context: SourceContext): Promise<Column[]> {
  const { name } = bytes;
  const columns: Column[] = [];
  let offset = header.dataOffset;
  for (const field of header.layout.fields) {
    const prefix = await bytes.read(offset, 8);
    const length = prefix.length === 8 ? Number(dataViewOf(prefix).getBigUint64(0, true)) : Infinity;
    offset += 8 + length;
    if (offset <= (bytes.size as number)) {
      columns.push({ field, offset: offset - length, length });
      continue;
    }
    const problem = `${name}: ends at byte ${bytes.size}, inside the ${field.name} of its ${plural(header.count, 'point')}`;
    const hasPositions = columns.length >= 3;
    if (!hasPositions || !context.options.ignoreBroken) {
      const other = hasPositions ? ', or add `ignoreBroken` to use the fields before it' : '';
      throw new PointbinError('BAD_DATA', `${problem}; fetch it again${other}`);
    }
    context.warn(`${problem}; using the fields before it`);
    break;
  }
  const rooms = columns.filter(({ length }) => length > 0).map(({ length }) => length * BEST_RATIO);
  if (header.count <= (rooms.length > 0 ? Math.min(...rooms) : MOST_ZERO_POINTS)) return columns;
  const problem = `the header counts ${plural(header.count, 'point')}, more than its columns can hold`;
  throw new PointbinError('BAD_DATA', `${name}: ${problem}; fetch it again`);
}

function inflated(bytes: ByteSource, { field, offset, length }: Column, signal?: AbortSignal): ByteSource {
  async function* packed(): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < length; at += CHUNK_BYTES) yield bytes.read(offset + at, Math.min(CHUNK_BYTES, length - at));
  }
  async function* unpacked(): AsyncGenerator<Uint8Array> {
    try {
      // A failure at either end of the pipeline is thrown by the iterator.
      yield* pipeline(packed(), createInflate({ chunkSize: CHUNK_BYTES }), () => undefined);
    } catch (error) {
      if (error instanceof PointbinError) throw error;
      const problem = `the ${field.name} column at byte ${offset} is damaged (${(error as Error).message})`;
      throw new PointbinError('BAD_DATA', `${bytes.name}: ${problem}; fetch it again`);
    }
  }
  return streamSource(bytes.name, unpacked(), signal);
}

export async function* compressedParts(
  bytes: ByteSource,
  header: SpocHeader,
  columns: readonly Column[],
  { options, warn, signal }: SourceContext,
): AsyncGenerator<BlocksPart> {
  const { name } = bytes;
  const total = header.count;
  const perPart = Math.floor(PART_BYTES / header.layout.recordLength);
  const streams = columns.map((column) => (column.length > 0 ? inflated(bytes, column, signal) : undefined));

  async function readBlock(index: number, first: number, count: number): Promise<FieldBlock> {
    const { field } = columns[index];
    const stream = streams[index];
    if (!stream) return fieldBlock(field, null);
    const size = FIELD_SIZES[field.type];
    // Asking for more than the last part needs makes zlib go on to its checksum.
    const values = await stream.read(first * size, count * size + (first + count === total ? 1 : 0));
    stream.release((first + count) * size);
    if (values.length === count * size) return fieldBlock(field, values);
    const found = values.length > count * size ? 'more' : formatCount(first + Math.floor(values.length / size));
    const problem = `the header counts ${plural(total, 'point')}, but the ${field.name} column has ${found}`;
    throw new PointbinError('BAD_DATA', `${name}: ${problem}; fetch it again`);
  }

  let first = 0;
  try {
    for (; first < total; first += perPart) {
      const count = Math.min(perPart, total - first);
      const blocks = await Promise.all(columns.map((_, index) => readBlock(index, first, count)));
      yield { decoder: 'blocks', name, count, done: (first + count) / total, blocks };
    }
  } catch (error) {
    if (!(options.ignoreBroken && first > 0 && error instanceof PointbinError && error.code === 'BAD_DATA'))
      throw error;
    warn(`${error.message}; using the first ${plural(first, 'point')}`);
  } finally {
    await Promise.all(streams.map((stream) => stream?.close()));
  }
}
