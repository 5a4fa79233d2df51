import type { CellType, Raster } from '../../raster/raster.ts';
import { Region } from '../../region/region.ts';

export interface SliceOptions {
  /** Default: the volume's. */
  type?: CellType;
  /** Each value becomes `value * multiply + add`. */
  multiply?: number;
  add?: number;
}

/** One level of a volume as a 2D raster. The volume stays open when the slice is closed. */
export function sliceOf(volume: Raster, level: number, { type, multiply = 1, add = 0 }: SliceOptions = {}): Raster {
  return {
    region: new Region({ ...volume.region, bottom: 0, top: 1, levels: 1 }),
    isVolume: false,
    crs: volume.crs,
    bands: volume.bands.map((band) => ({ ...band, type: type ?? band.type })),
    metadata: {},
    async read(band, _level, window, into) {
      await volume.read(band, level, window, into);
      for (let i = 0; i < window.rows * window.cols; i++) into[i] = into[i] * multiply + add;
    },
    constant(band, _level, window) {
      const value = volume.constant?.(band, level, window);
      return value === undefined ? undefined : value * multiply + add;
    },
    close: async () => undefined,
  };
}
