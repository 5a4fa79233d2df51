import type { Raster } from './raster.ts';

/** `raster` with some of its members replaced. Unlike a spread, this keeps the methods of a class. */
export function rasterWith(raster: Raster, changes: Partial<Raster>): Raster {
  const { region, isVolume, crs, bands, metadata, occupancy } = raster;
  return {
    region,
    isVolume,
    crs,
    bands,
    metadata,
    // It no longer fits a view that has another region.
    occupancy: changes.region ? undefined : occupancy,
    read: (band, level, window, into) => raster.read(band, level, window, into),
    constant: (band, level, window) => raster.constant?.(band, level, window),
    close: () => raster.close(),
    ...changes,
  };
}
