import type { Raster } from '../../raster/raster.ts';
import { rasterWith } from '../../raster/raster-with.ts';

const MANTISSA_BITS = 52;

/** `raster` with each value cut to this many bits of mantissa. */
export function withPrecision(raster: Raster, bits: number): Raster {
  if (bits >= MANTISSA_BITS) return raster;
  const mask = BigInt.asUintN(64, -1n << BigInt(MANTISSA_BITS - bits));
  return rasterWith(raster, {
    async read(band, level, window, into) {
      await raster.read(band, level, window, into);
      const words = new BigUint64Array(into.buffer, into.byteOffset, window.rows * window.cols);
      for (let i = 0; i < words.length; i++) if (Number.isFinite(into[i])) words[i] &= mask;
    },
    constant: undefined,
  });
}
