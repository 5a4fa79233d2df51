// The point data of a LAZ file: the 64-bit offset of the chunk table, the chunks, and the table.
import { bytesOf } from '../../base/io.ts';
import type { Run } from '../../base/run.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import type { Target } from '../write/writer.ts';
import { encodeTable, type TableRow } from './chunk-table.ts';
import type { RecordShape } from './compression.ts';
import { compressChunkTask } from './encode.ts';

/** Leaves room for the table's offset, and returns where that is. */
export function startChunks(target: Target): number {
  const pointer = target.size;
  target.write(new Uint8Array(8));
  return pointer;
}

export function endChunks(target: Target, pointer: number, rows: readonly TableRow[], hasCounts: boolean): void {
  target.write(bytesOf(BigUint64Array.of(BigInt(target.size))), pointer);
  target.write(encodeTable(rows, hasCounts));
}

/** Cuts a stream into arrays of `size` bytes, of which only the last may be shorter. Threads read them in place. */
async function* evenChunks(
  chunks: AsyncIterable<Uint8Array>,
  size: number,
  spares: ArrayBufferLike[],
): AsyncGenerator<Uint8Array> {
  let [chunk, filled] = [new Uint8Array(0) as Uint8Array, 0];
  for await (const records of chunks) {
    for (let at = 0; at < records.length; ) {
      if (filled === 0) chunk = new Uint8Array(spares.pop() ?? new SharedArrayBuffer(size));
      const piece = records.subarray(at, at + size - filled);
      chunk.set(piece, filled);
      [at, filled] = [at + piece.length, (filled + piece.length) % size];
      if (filled === 0) yield chunk;
    }
  }
  if (filled > 0) yield chunk.subarray(0, filled);
}

/** Compresses records on all threads, `count` to a chunk. */
export async function writeChunks(
  chunks: AsyncIterable<Uint8Array>,
  shape: RecordShape,
  count: number,
  target: Target,
  { pool }: Run,
): Promise<TableRow[]> {
  const rows: TableRow[] = [];
  const spares: ArrayBufferLike[] = [];
  const job = pool.open(compressChunkTask, shape);
  const compress = async (records: Uint8Array): Promise<{ count: number; bytes: Uint8Array }> => {
    const bytes = await job.run(records);
    spares.push(records.buffer);
    return { count: records.length / shape.recordLength, bytes };
  };
  try {
    for await (const chunk of mapInOrder(
      evenChunks(chunks, count * shape.recordLength, spares),
      compress,
      () => pool.depth,
    )) {
      if (rows.push({ count: chunk.count, size: chunk.bytes.length }) > 1) await pool.spread();
      target.write(chunk.bytes);
    }
  } finally {
    await job.close();
  }
  return rows;
}
