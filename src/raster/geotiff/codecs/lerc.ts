// Esri's own decoder is called directly: geotiff.js calls it too, but drops the mask, so that nulls read as zeros.
import { dataViewOf } from '../../../base/bytes/byte-source.ts';
import { bytesOf } from '../../../base/io.ts';
import type { Directory } from '../directory.ts';
import { TAG } from '../tags.ts';
import type { BlockCodec, BlockShape, Decompress } from './codec.ts';
import { inflate, loadZstd } from './lossless.ts';

const ALSO = { deflate: 1, zstd: 2 } as const;
/** What the header, the mask and the headers of its little blocks may add to a block that does not compress. */
const roomFor = (size: number): number => 2 * size + 4096;

/** The depth of a blob, whose size is checked before the decoder allocates it. */
function depthOf(blob: Uint8Array, { rows, cols, perPixel }: BlockShape): number {
  const view = dataViewOf(blob);
  const version = view.getInt32(6, true);
  const [height, width, dimensions] = [0, 4, 8].map((at) => view.getUint32((version >= 3 ? 14 : 10) + at, true));
  const depth = version >= 4 ? dimensions : 1;
  if (blob[4] !== '2'.charCodeAt(0) || width !== cols || height > rows || depth > perPixel)
    throw new RangeError('size');
  return depth;
}

export async function lercCodec(directory: Directory): Promise<BlockCodec> {
  const { default: lerc } = await import('lerc');
  const [, also] = directory.numbers(TAG.lercParameters);
  let unwrap: Decompress = (packed) => packed;
  if (also === ALSO.deflate) unwrap = inflate;
  if (also === ALSO.zstd) unwrap = await loadZstd();
  return (packed, shape) => {
    const { perPixel } = shape;
    const blob = new Uint8Array(unwrap(packed, roomFor(shape.rows * shape.rowBytes)));
    const depth = depthOf(blob, shape);
    const { width, height, pixels, mask, bandMasks } = lerc.decode(blob.buffer, { returnPixelInterleavedDims: true });
    const samples = new (pixels[0].constructor as Float64ArrayConstructor)(width * height * perPixel);
    // Bands are side by side in one blob, or have a blob each. A last one that has neither is alpha, kept as the mask.
    for (let sample = 0; sample < perPixel; sample++) {
      const plane = Math.floor(sample / depth);
      const [values, valid] = [sample < depth * pixels.length ? pixels[plane] : undefined, bandMasks?.[plane] ?? mask];
      for (let i = 0, from = sample % depth; i < width * height; i++, from += depth) {
        // In an array of integers, NaN becomes 0.
        samples[i * perPixel + sample] = valid?.[i] === 0 ? Number.NaN : values ? values[from] : 255;
      }
    }
    return bytesOf(samples);
  };
}
