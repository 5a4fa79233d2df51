import { pipeline } from 'node:stream';
import { createGunzip, gunzipSync } from 'node:zlib';
import { PointbinError } from '../errors.ts';
import type { ByteSource } from './byte-source.ts';
import type { ByteContext } from './options.ts';
import { chunksOf, streamSource } from './stream.ts';

/** What a gzip file holds, as a stream. Closing it closes `packed`. */
export function gunzipSource(packed: ByteSource, context: ByteContext): ByteSource {
  const stream = streamSource(packed.name, inflate(packed, context), context.signal);
  return {
    ...stream,
    location: packed.location,
    async close() {
      await stream.close();
      await packed.close();
    },
  };
}

async function* inflate(packed: ByteSource, { options, warn }: ByteContext): AsyncGenerator<Uint8Array> {
  let size = 0;
  try {
    // A failure at either end of the pipeline is thrown by the loop.
    for await (const chunk of pipeline(chunksOf(packed), createGunzip({ chunkSize: 2 ** 18 }), () => undefined)) {
      size += chunk.length;
      yield chunk;
    }
  } catch (error) {
    if (error instanceof PointbinError) throw error;
    const problem = `${packed.name}: the gzip data is cut short or damaged (${(error as Error).message})`;
    if (!options.ignoreBroken) {
      throw new PointbinError('BAD_DATA', `${problem}; fetch it again, or add \`ignoreBroken\` to use what is there`);
    }
    warn(`${problem}; using the first ${size} bytes that it holds`);
  }
}

/** The bytes as they are, or what they hold if they are gzip. */
export function unpacked(bytes: Uint8Array, name: string, limit: number): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: limit });
  } catch {
    throw new PointbinError('BAD_DATA', `${name}: its gzip data is damaged or too large; is it the right file?`);
  }
}
