import { requireSameCrs } from '../../points/cloud-crs.ts';
import type { Raster } from '../../raster/raster.ts';
import { rasterWith } from '../../raster/raster-with.ts';
import { resample } from '../../raster/resample.ts';

/** `raster` with null wherever `mask` is null or rounds to 0. A 2D mask applies to every level. */
export function applyMask(raster: Raster, mask: Raster): Raster {
  const remedy = mask.isVolume ? '"r3-mask -r" removes it' : '"r-mask -r" removes it';
  requireSameCrs({ name: 'the mask', crs: mask.crs }, { name: 'the map', crs: raster.crs }, remedy);
  const gate = resample(mask, raster.region);
  const isOpen = (value: number): boolean => Math.abs(value) >= 0.5;
  return rasterWith(raster, {
    async read(band, level, window, into) {
      const gates = new Float64Array(window.rows * window.cols);
      await raster.read(band, level, window, into);
      await gate.read(0, level, window, gates);
      for (let i = 0; i < gates.length; i++) if (!isOpen(gates[i])) into[i] = Number.NaN;
    },
    constant(band, level, window) {
      const [value, state] = [raster.constant?.(band, level, window), gate.constant?.(0, level, window)];
      if (state === undefined) return Number.isNaN(value) ? value : undefined;
      return isOpen(state) ? value : Number.NaN;
    },
  });
}
