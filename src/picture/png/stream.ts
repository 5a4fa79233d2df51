// A PNG written a strip at a time. fast-png takes only a whole image, and a map may be larger than memory.
import { pipeline } from 'node:stream/promises';
import { createDeflate } from 'node:zlib';
import type { OutputFile } from '../../base/output-file.ts';
import { crc32 } from '../../raster/crc32.ts';
import type { Size } from './canvas.ts';

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10);
const [BITS, RGBA, LESS_LEFT] = [8, 6, 1];

function chunk(type: string, data: Uint8Array): Uint8Array {
  const bytes = Buffer.alloc(data.length + 12);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4);
  bytes.set(data, 8);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), data.length + 8);
  return bytes;
}

/** Each byte less that of the pixel to its left, which compresses far better. */
function filtered(pixels: Uint8ClampedArray, rowBytes: number): Uint8Array {
  const bytes = new Uint8Array(pixels.length + pixels.length / rowBytes);
  for (let start = 0, at = 0; start < pixels.length; start += rowBytes) {
    bytes[at++] = LESS_LEFT;
    for (let i = 0; i < rowBytes; i++) bytes[at++] = pixels[start + i] - (i < 4 ? 0 : pixels[start + i - 4]);
  }
  return bytes;
}

/** `strips` are whole rows of RGBA pixels, from the top. */
export async function streamPng(file: OutputFile, size: Size, strips: AsyncIterable<Uint8ClampedArray>): Promise<void> {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, BITS, RGBA, 0, 0, 0]);
  header.writeUInt32BE(size.width);
  header.writeUInt32BE(size.height, 4);
  file.write(SIGNATURE);
  file.write(chunk('IHDR', header));
  async function* rows(): AsyncGenerator<Uint8Array> {
    for await (const pixels of strips) yield filtered(pixels, 4 * size.width);
  }
  await pipeline(rows(), createDeflate({ level: 4, chunkSize: 2 ** 18 }), async (packed: AsyncIterable<Uint8Array>) => {
    for await (const bytes of packed) file.write(chunk('IDAT', bytes));
  });
  file.write(chunk('IEND', new Uint8Array(0)));
}
