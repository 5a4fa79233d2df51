import { inflateSync } from 'node:zlib';
import type { Decompress } from './codec.ts';

export const inflate: Decompress = (packed, size) =>
  inflateSync(packed, { maxOutputLength: size, chunkSize: size + 64 });

export const unpackBits: Decompress = (packed, size) => {
  const output = new Uint8Array(size);
  let written = 0;
  for (let read = 0; read < packed.length && written < size; ) {
    const control = packed[read++];
    if (control < 128) {
      const literal = packed.subarray(read, read + Math.min(control + 1, size - written));
      output.set(literal, written);
      read += literal.length;
      written += literal.length;
    } else if (control > 128) {
      output.fill(packed[read++], written, written + 257 - control);
      written += 257 - control;
    }
  }
  return output.subarray(0, written);
};

export async function loadZstd(): Promise<Decompress> {
  const { Decompress: Stream } = await import('fzstd');
  return (packed, size) => {
    const output = new Uint8Array(size);
    let written = 0;
    // As a stream, so that a block that unpacks to too much fails at once.
    new Stream((chunk) => {
      output.set(chunk, written);
      written += chunk.length;
    }).push(packed, true);
    return output.subarray(0, written);
  };
}
