import { abortError, fileError, PointbinError, throwIfAborted } from '../errors.ts';
import { TempFile } from '../spill/temp-file.ts';
import { type ByteSource, sizedSource } from './byte-source.ts';

type Chunks = AsyncIterable<Uint8Array | string>;

const CHUNK_BYTES = 2 ** 20;

/** A stream read by offset: it keeps the chunks from the last `release` to the furthest read. */
export function streamSource(name: string, stream: Chunks, signal?: AbortSignal): ByteSource {
  const iterator = stream[Symbol.asyncIterator]();
  const kept: Uint8Array[] = [];
  let start = 0;
  let end = 0;
  let ended = false;
  let turn: Promise<unknown> = Promise.resolve();

  async function read(offset: number, length: number): Promise<Uint8Array> {
    if (offset < start) throw new PointbinError('UNSUPPORTED', `${name}: cannot be read twice; save it to a file`);
    while (!ended && end < offset + length) {
      const chunk = await nextChunk(name, iterator, signal);
      if (chunk) kept.push(chunk);
      end += chunk?.length ?? 0;
      ended = !chunk;
    }
    return copyRange(kept, offset - start, Math.max(0, Math.min(length, end - offset)));
  }

  return {
    name,
    size: null,
    seekable: false,
    read(offset, length) {
      const result = turn.then(() => read(offset, length));
      turn = result;
      return result;
    },
    release(offset) {
      let dropped = 0;
      while (dropped < kept.length && start + kept[dropped].length <= offset) start += kept[dropped++].length;
      kept.splice(0, dropped);
    },
    async close() {
      if ('destroy' in stream && typeof stream.destroy === 'function') stream.destroy();
      // Not awaited: it would queue behind a read of a stream that has stalled.
      iterator.return?.().catch(() => undefined);
    },
  };
}

async function nextChunk(
  name: string,
  iterator: AsyncIterator<unknown>,
  signal: AbortSignal | undefined,
): Promise<Uint8Array | undefined> {
  throwIfAborted(signal);
  const { done, value } = await new Promise<IteratorResult<unknown>>((resolve, reject) => {
    const abort = (): void => reject(abortError(signal as AbortSignal));
    signal?.addEventListener('abort', abort);
    Promise.resolve(iterator.next())
      .then(resolve, (error) => reject(streamError(error, name)))
      .finally(() => signal?.removeEventListener('abort', abort));
  });
  if (done) return undefined;
  if (typeof value === 'string') return Buffer.from(value);
  // A copy, because a producer may fill the same buffer again.
  if (value instanceof Uint8Array) return new Uint8Array(value);
  throw new PointbinError('BAD_OPTION', `${name}: must yield bytes or text; pass points as columns, {x, y, z}`);
}

function streamError(error: unknown, name: string): PointbinError {
  const known = fileError(error, name);
  if (known instanceof PointbinError) return known;
  return new PointbinError('IO', `${name}: ${error instanceof Error ? error.message : error}`, { cause: error });
}

function copyRange(chunks: readonly Uint8Array[], offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  let position = -offset;
  for (const chunk of chunks) {
    if (position >= length) break;
    const piece = chunk.subarray(Math.max(0, -position), length - position);
    bytes.set(piece, Math.max(0, position));
    position += chunk.length;
  }
  return bytes;
}

/** All the bytes of a source, in order. */
export async function* chunksOf(source: ByteSource): AsyncGenerator<Uint8Array> {
  for (let offset = 0; ; offset += CHUNK_BYTES) {
    const chunk = await source.read(offset, CHUNK_BYTES);
    source.release(offset + chunk.length);
    if (chunk.length > 0) yield chunk;
    if (chunk.length < CHUNK_BYTES) return;
  }
}

/** Copies a stream to a temporary file, for the formats whose parts are found by seeking. Closes the stream. */
export async function spool(source: ByteSource, tmp: string): Promise<ByteSource> {
  const copy = await spoolChunks(source.name, chunksOf(source), tmp).finally(() => source.close());
  return { ...copy, location: source.location };
}

export async function spoolChunks(name: string, chunks: AsyncIterable<Uint8Array>, tmp: string): Promise<ByteSource> {
  const file = new TempFile(tmp);
  try {
    for await (const chunk of chunks) file.append(chunk);
  } catch (error) {
    file.close();
    throw error;
  }
  const read = (offset: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(length);
    file.read(bytes, offset);
    return bytes;
  };
  return { ...sizedSource(name, file.size, read), close: async () => file.close() };
}
