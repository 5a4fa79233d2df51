// The chunk table follows the chunks: a version, their number, then each one's points and bytes, compressed.
import { type ByteSource, dataViewOf } from '../../base/bytes/byte-source.ts';
import { type Codec, copyIn, createCodec, finishOutput, maxBytesFor, openOutput } from './codec.ts';

export interface TableRow {
  /** Stored only where chunks vary in size, and 0 in what is read otherwise. */
  readonly count: number;
  readonly size: number;
}

const TABLE_VERSION = 0;
const HEAD_SIZE = 8;
/** A row in the codec's memory is two 32-bit numbers. */
const ROW_SIZE = 8;
/** The usual chunks would hold 200 billion points. A longer table is not worth its memory. */
const MOST_ROWS = 2 ** 22;

/** Tables are coded within one turn of the event loop, so all files can share these. */
let decoder: Codec | undefined;
let encoder: Codec | undefined;

/** The rows of the table at `offset`; null if there is none, or if it claims more than `mostRows`. */
export async function readChunkTable(
  bytes: ByteSource,
  offset: number,
  hasCounts: boolean,
  mostRows: number,
): Promise<TableRow[] | null> {
  const head = await bytes.read(offset, HEAD_SIZE);
  if (head.length < HEAD_SIZE) return null;
  const view = dataViewOf(head);
  const length = view.getUint32(4, true);
  if (view.getUint32(0, true) !== TABLE_VERSION || length > Math.min(mostRows, MOST_ROWS)) return null;
  const mostBytes = maxBytesFor(length * ROW_SIZE);
  const coded = await bytes.read(offset + HEAD_SIZE, mostBytes);

  decoder ??= createCodec('decoder');
  decoder.reset();
  // A damaged table runs on below its bytes, and must find memory there.
  decoder.allocate(mostBytes);
  const stream = decoder.newStream();
  decoder.openStream(stream, copyIn(decoder, coded), coded.length);
  const rows = decoder.allocate(length * ROW_SIZE);
  decoder.codeTable(stream, rows, length, hasCounts);
  const words = new Uint32Array(decoder.memory.buffer, rows, 2 * length);
  return Array.from({ length }, (_, row) => ({ count: hasCounts ? words[2 * row] : 0, size: words[2 * row + 1] }));
}

export function encodeTable(rows: readonly TableRow[], hasCounts: boolean): Uint8Array {
  const head = Buffer.alloc(HEAD_SIZE);
  head.writeUInt32LE(rows.length, 4);
  if (rows.length === 0) return head;

  encoder ??= createCodec('encoder');
  encoder.reset();
  const words = Uint32Array.from(rows.flatMap(({ count, size }) => [count, size]));
  const stream = openOutput(encoder, encoder.newStream());
  encoder.reserve(stream, maxBytesFor(words.byteLength));
  encoder.codeTable(stream, copyIn(encoder, new Uint8Array(words.buffer)), rows.length, hasCounts);
  return Buffer.concat([head, finishOutput(encoder, stream)]);
}
