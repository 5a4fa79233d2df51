// The compressions that hyparquet leaves to its caller. It has Snappy itself.
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import type { Compressors } from 'hyparquet';
import { decompress } from '../ept/zstandard.ts';

/** An LZ4 block: each token gives the length of some literal bytes, and of a copy from what came before. */
function unpackLz4(input: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  let [from, to] = [0, 0];
  const lengthOf = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; more = input[from++] === 255) length += input[from];
    return length;
  };
  while (from < input.length) {
    const token = input[from++];
    const literals = lengthOf(token >> 4);
    if (!(from + literals <= input.length)) break;
    for (const end = from + literals; from < end; ) output[to++] = input[from++];
    if (from === input.length && to === size) return output;
    const distance = input[from++] | (input[from++] << 8);
    const end = to + lengthOf(token & 15) + 4;
    if (distance === 0 || distance > to || !(end <= size)) break;
    for (; to < end; to++) output[to] = output[to - distance];
  }
  throw new RangeError('not an LZ4 block of its size');
}

/** hyparquet reads through the whole buffer behind an array, and Node's small buffers share one. */
function own(bytes: Uint8Array): Uint8Array {
  return bytes.byteLength === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
}

export const CODECS: Compressors = {
  GZIP: (input, size) => own(gunzipSync(input, { maxOutputLength: size + 1 })),
  BROTLI: (input, size) => own(brotliDecompressSync(input, { maxOutputLength: size + 1 })),
  LZ4_RAW: unpackLz4,
  ZSTD(input, size) {
    try {
      return decompress(input, size, '');
    } catch {
      throw new RangeError('not a Zstandard frame of its size');
    }
  },
};
