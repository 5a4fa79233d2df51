import { type Chunk, ChunkDecoder, decodeChunks } from './chunk-decoder.ts';
import { type Codec, createCodec } from './codec.ts';
import type { Compression } from './compression.ts';
import type { StoredChunks } from './copying.ts';

/** The records of a chunk whose `bytes` are in memory. `name` is the file's, for messages. */
export async function decodeWholeChunk(
  codec: Codec,
  { name, compression, chunk }: { name: string; compression: Compression; chunk: Chunk },
  bytes: Uint8Array,
): Promise<Uint8Array> {
  const read = (offset: number, length: number): Uint8Array => bytes.subarray(offset, offset + length);
  // A damaged count must not reserve memory, so the slices are joined only when all have come.
  const slices: Uint8Array[] = [];
  for await (const { records } of decodeChunks(codec, [new ChunkDecoder({ name, compression, chunk, read })]))
    slices.push(records.slice());
  return Buffer.concat(slices);
}

/** Gives the records of stored chunks with every layer, for when these cannot be copied after all. */
export function createStoredDecoder(): (stored: StoredChunks) => Promise<Uint8Array> {
  const codec = createCodec('decoder');
  return async ({ name, recordLength, items, chunks }) => {
    const compression = { recordLength, items, chunkSize: 'variable' } as const;
    const records: Uint8Array[] = [];
    for (const { offset, count, bytes } of chunks) {
      const chunk = { offset, count, size: bytes.length };
      records.push(await decodeWholeChunk(codec, { name, compression, chunk }, bytes));
    }
    return Buffer.concat(records);
  };
}
