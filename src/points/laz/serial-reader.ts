import { setImmediate } from 'node:timers/promises';
import { throwIfAborted } from '../../base/errors.ts';
import { plural } from '../../base/format.ts';
import { pointsInPart, type RecordsPart } from '../records/parts.ts';
import type { SourceContext } from '../source.ts';
import { type Chunk, ChunkDecoder, DamagedChunk, decodeChunks } from './chunk-decoder.ts';
import { createCodec } from './codec.ts';
import type { LazFile } from './find-chunks.ts';

/** Decodes, on the calling thread, chunks that cannot be parts: those that are too large, or whose end is unknown. */
export class SerialReader {
  /** Where the latest chunk ended; null if it was cut short or damaged. */
  chunkEnd: number | null = null;
  readonly #file: LazFile;
  readonly #context: SourceContext;
  readonly #codec = createCodec('decoder');

  constructor(file: LazFile, context: SourceContext) {
    this.#file = file;
    this.#context = context;
  }

  /** The chunk's records, uncompressed. */
  async *parts(chunk: Chunk): AsyncGenerator<RecordsPart> {
    const { options, warn } = this.#context;
    try {
      // Damage shows late, and a part cannot be taken back, so a chunk of several parts is first decoded in vain.
      if (options.ignoreBroken && chunk.count > pointsInPart(this.#file.las.recordLength)) {
        for await (const _ of this.#decode(chunk));
      }
      yield* this.#decode(chunk);
    } catch (error) {
      if (!(options.ignoreBroken && error instanceof DamagedChunk)) throw error;
      warn(`${this.#file.bytes.name}: ${error.reason}; its ${plural(chunk.count, 'point')} are not read`);
    }
  }

  async *#decode(chunk: Chunk): AsyncGenerator<RecordsPart> {
    const { bytes, las, compression } = this.#file;
    const { name } = bytes;
    const { layout, recordLength } = las;
    const read = (offset: number, length: number): Promise<Uint8Array> => bytes.read(chunk.offset + offset, length);
    const decoder = new ChunkDecoder({ name, compression, chunk, read });
    let slices: Uint8Array[] = [];
    let count = 0;
    const part = (): RecordsPart => ({ decoder: 'records', name, count, layout, bytes: Buffer.concat(slices) });

    this.chunkEnd = null;
    for await (const { records } of decodeChunks(this.#codec, [decoder])) {
      if (count >= pointsInPart(recordLength)) {
        yield part();
        [slices, count] = [[], 0];
        await setImmediate();
        throwIfAborted(this.#context.signal);
      }
      slices.push(records.slice());
      count += records.length / recordLength;
    }
    if (decoder.left === 0) this.chunkEnd = chunk.offset + decoder.size;
    yield part();
  }
}
