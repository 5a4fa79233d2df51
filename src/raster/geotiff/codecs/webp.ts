import type { BlockCodec } from './codec.ts';

export async function webpCodec(): Promise<BlockCodec> {
  const { default: webp } = await import('@cwasm/webp');
  return (packed, { cols, perPixel }) => {
    const { width, height, data } = webp.decode(packed);
    if (width !== cols || perPixel > 4) throw new RangeError('size');
    const samples = new Uint8Array(width * height * perPixel);
    for (let from = 0, at = 0; at < samples.length; from += 4) {
      for (let sample = 0; sample < perPixel; sample++) samples[at++] = data[from + sample];
    }
    return samples;
  };
}
