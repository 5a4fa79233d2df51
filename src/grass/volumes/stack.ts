import type { CellType, Raster } from '../../raster/raster.ts';
import { resample } from '../../raster/resample.ts';
import type { Region } from '../../region/region.ts';

/**
 * 2D rasters, bottom first, as the levels of a volume over `region`. The last one repeats to fill spare levels.
 * The slices stay open when the volume is closed.
 */
export function stackSlices(slices: readonly Raster[], region: Region): Raster {
  const levels = slices.map((slice) => resample(slice, region));
  const at = (level: number): Raster => levels[Math.min(level, levels.length - 1)];
  const type: CellType = slices.every(({ bands }) => bands[0].type === 'float32') ? 'float32' : 'float64';
  return {
    region,
    isVolume: true,
    crs: slices.find(({ crs }) => crs)?.crs ?? null,
    bands: [{ name: slices[0].bands[0].name, type }],
    metadata: {},
    read: (band, level, window, into) => at(level).read(band, 0, window, into),
    constant: (band, level, window) => at(level).constant?.(band, 0, window),
    close: async () => undefined,
  };
}
