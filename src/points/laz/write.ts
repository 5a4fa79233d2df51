// The point data of a LAZ file: the 64-bit offset of the chunk table, the chunks, and the table.
import { bytesOf, copyBytes } from '../../base/io.ts';
import type { Run } from '../../base/run.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import type { OutputPiece, Target } from '../write/writer.ts';
import { encodeTable, type TableRow } from './chunk-table.ts';
import { type Codec, createCodec } from './codec.ts';
import type { Compression } from './compression.ts';
import { type CompressedChunk, compressChunkTask, POINTS_IN_CHUNK } from './encode.ts';
import { decodeWholeChunk } from './whole-chunk.ts';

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

/** Gathers records into chunks. Threads read them in place. */
class Gatherer {
  /** The memory of chunks that have been compressed. */
  readonly spares: ArrayBufferLike[] = [];
  readonly #size: number;
  #chunk: Uint8Array = new Uint8Array(0);
  #filled = 0;

  constructor(size: number) {
    this.#size = size;
  }

  get isEmpty(): boolean {
    return this.#filled === 0;
  }

  /** Yields the chunks that these records fill. */
  *add(records: Uint8Array): Generator<Uint8Array> {
    for (let at = 0; at < records.length; ) {
      if (this.isEmpty) this.#chunk = new Uint8Array(this.spares.pop() ?? new SharedArrayBuffer(this.#size));
      const some = records.subarray(at, at + this.#size - this.#filled);
      copyBytes(some, this.#chunk, this.#filled);
      at += some.length;
      this.#filled += some.length;
      if (this.#filled === this.#size) yield* this.flush();
    }
  }

  *flush(): Generator<Uint8Array> {
    const records = this.#chunk.subarray(0, this.#filled);
    this.#filled = 0;
    if (records.length > 0) yield records;
  }
}

/**
 * The file's chunks, as records or compressed. Where they must have one size, a compressed chunk that does not line
 * up, as after a point was dropped, is decoded after all.
 */
async function* intoChunks(
  pieces: AsyncIterable<OutputPiece>,
  compression: Compression,
  gatherer: Gatherer,
): AsyncGenerator<Uint8Array | CompressedChunk> {
  const { chunkSize } = compression;
  let codec: Codec | undefined;
  const decode = ({ count, bytes }: CompressedChunk): Promise<Uint8Array> => {
    codec ??= createCodec('decoder');
    const chunk = { offset: 0, size: bytes.length, count };
    return decodeWholeChunk(codec, { name: 'a copied layer of the input', compression, chunk }, bytes);
  };
  /** It may be of another size only if it is the last. */
  let short: CompressedChunk | undefined;
  for await (const piece of pieces) {
    for (const next of piece instanceof Uint8Array ? [piece] : piece.chunks) {
      if (next instanceof Uint8Array && next.length === 0) continue;
      if (short) yield* gatherer.add(await decode(short));
      short = undefined;
      if (next instanceof Uint8Array) yield* gatherer.add(next);
      else if (typeof chunkSize !== 'number') yield* [...gatherer.flush(), next];
      else if (!gatherer.isEmpty || next.count > chunkSize) yield* gatherer.add(await decode(next));
      else if (next.count < chunkSize) short = next;
      else yield next;
    }
  }
  yield* short ? [short] : gatherer.flush();
}

/** Writes chunks that are compressed already as they are, and compresses records on all threads. */
export async function writeChunks(
  pieces: AsyncIterable<OutputPiece>,
  compression: Compression,
  target: Target,
  { pool }: Run,
): Promise<TableRow[]> {
  const { chunkSize, recordLength } = compression;
  const rows: TableRow[] = [];
  const gatherer = new Gatherer((typeof chunkSize === 'number' ? chunkSize : POINTS_IN_CHUNK) * recordLength);
  const job = pool.open(compressChunkTask, compression);
  let compressed = 0;
  const compress = async (chunk: Uint8Array | CompressedChunk): Promise<CompressedChunk> => {
    if (!(chunk instanceof Uint8Array)) return chunk;
    if (++compressed > 2) await pool.spread();
    const bytes = await job.run(chunk);
    gatherer.spares.push(chunk.buffer);
    return { count: chunk.length / recordLength, bytes };
  };
  try {
    const chunks = intoChunks(pieces, compression, gatherer);
    for await (const { count, bytes } of mapInOrder(chunks, compress, () => pool.depth)) {
      rows.push({ count, size: bytes.length });
      target.write(bytes);
    }
  } finally {
    await job.close();
  }
  return rows;
}
