// The stages that look a point up in a raster.

import { type BaseRaster, openSampler } from '../../raster/sampler.ts';
import { withRoom } from '../part-buffers.ts';
import type { Worked } from './stage.ts';

export async function baseSubtraction(base: BaseRaster, cacheBytes: number): Promise<Worked> {
  const sampler = await openSampler(base, cacheBytes);
  let heights = new Float64Array(0);
  return {
    async run({ column }, count, keep) {
      if (heights.length < count) heights = new Float64Array(withRoom(count));
      await sampler.sample(column('x'), column('y'), count, heights);
      subtract(column('z'), heights, count, keep);
    },
    close: () => sampler.close(),
  };
}

function subtract(z: Float64Array, base: Float64Array, count: number, keep: Uint8Array): void {
  for (let i = 0; i < count; i++) {
    z[i] -= base[i];
    keep[i] &= +!Number.isNaN(base[i]);
  }
}
