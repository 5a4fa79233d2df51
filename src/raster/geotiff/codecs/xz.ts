// TIFF's "LZMA" is an xz stream for each block. libtiff adds xz's delta filter, which the decoder lacks: so that is
// taken out of the header and undone here.
import type { BlockCodec } from './codec.ts';

/** The header of the stream's one block, as libtiff writes it: its size, two filters, delta and then LZMA2. */
const HEADER_AT = 12;
const WITH_DELTA = [2, 1, 3, 1];
const HEADER_BYTES = 8;

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** In place. Returns the distance of the filter, or 0 if there was none. */
function removeDelta(stream: Buffer): number {
  const header = stream.subarray(HEADER_AT, HEADER_AT + HEADER_BYTES);
  if (!WITH_DELTA.every((byte, at) => header[at] === byte)) return 0;
  const [distance, ...lzma2] = header.subarray(WITH_DELTA.length);
  header.fill(0, 1).set(lzma2, 2);
  stream.writeUInt32LE(crc32(header), HEADER_AT + HEADER_BYTES);
  return distance + 1;
}

export async function xzCodec(): Promise<BlockCodec> {
  const { default: xz } = await import('xz-decompress');
  return async (packed, { rows, rowBytes }) => {
    const stream = Buffer.from(packed);
    const distance = removeDelta(stream);
    const output = new Uint8Array(rows * rowBytes);
    let written = 0;
    for await (const chunk of new xz.XzReadableStream(new Blob([stream]).stream())) {
      output.set(chunk, written);
      written += chunk.length;
    }
    if (distance > 0) for (let at = distance; at < written; at++) output[at] += output[at - distance];
    return output.subarray(0, written);
  };
}
