// Rasters made of other rasters, without copying cells. Closing a view closes what it looks at.
import type { Crs } from '../crs/crs.ts';
import type { Region, Window } from '../region/region.ts';
import type { Band, CellType, Raster } from './raster.ts';
import { rasterWith } from './raster-with.ts';
import { offsetIn, overlapOf, wholeWindow } from './windows.ts';

export { resample } from './resample.ts';

/** Adds to the metadata. */
export function withMetadata(raster: Raster, metadata: Readonly<Record<string, string>>): Raster {
  return rasterWith(raster, { metadata: { ...raster.metadata, ...metadata } });
}

export function selectBands(raster: Raster, indexes: readonly number[]): Raster {
  return rasterWith(raster, {
    bands: indexes.map((index) => raster.bands[index]),
    read: (band, level, window, into) => raster.read(indexes[band], level, window, into),
    constant: (band, level, window) => raster.constant?.(indexes[band], level, window),
  });
}

/** Moves the values of `part` from the start of `values` to their places in `whole`, without a second array. */
function spreadAmongNulls(values: Float64Array, part: Window, whole: Window): void {
  let end = whole.rows * whole.cols;
  for (let row = part.rows - 1; row >= 0; row--) {
    const start = offsetIn(whole, part.row + row, part.col);
    values.copyWithin(start, row * part.cols, (row + 1) * part.cols).fill(Number.NaN, start + part.cols, end);
    end = start;
  }
  values.fill(Number.NaN, 0, end);
}

/** The cells of a window. Where it reaches past the raster's edges they are null. */
export function cropRaster(raster: Raster, crop: Window): Raster {
  const locate = (window: Window): { wanted: Window; present?: Window; isInside: boolean } => {
    const wanted = { ...window, row: window.row + crop.row, col: window.col + crop.col };
    const present = overlapOf(wanted, wholeWindow(raster.region));
    return { wanted, present, isInside: present?.rows === wanted.rows && present.cols === wanted.cols };
  };
  return rasterWith(raster, {
    region: raster.region.crop(crop),
    async read(band, level, window, into) {
      const { wanted, present, isInside } = locate(window);
      if (present) await raster.read(band, level, present, into.subarray(0, present.rows * present.cols));
      if (!isInside) spreadAmongNulls(into, present ?? { ...wanted, rows: 0 }, wanted);
    },
    constant(band, level, window) {
      const { present, isInside } = locate(window);
      const value = present ? raster.constant?.(band, level, present) : Number.NaN;
      return isInside || Number.isNaN(value) ? value : undefined;
    },
  });
}

/** A raster that holds a window of `region`, as a raster of all of it. The rest is null. */
export function placeIn(raster: Raster, window: Window, region: Region): Raster {
  const whole = { row: -window.row, col: -window.col, rows: region.rows, cols: region.cols };
  return rasterWith(cropRaster(raster, whole), { region });
}

export function withType(raster: Raster, type: CellType): Raster {
  return rasterWith(raster, { bands: raster.bands.map((band) => ({ ...band, type })) });
}

export interface MemoryBand extends Band {
  /** Level by level from the bottom, then row by row from the north. NaN is null. */
  readonly values: ArrayLike<number>;
}

export interface MemoryRasterOptions {
  readonly region: Region;
  readonly crs?: Crs | null;
  readonly isVolume?: boolean;
  readonly bands: readonly MemoryBand[];
  readonly metadata?: Readonly<Record<string, string>>;
}

export function memoryRaster(options: MemoryRasterOptions): Raster {
  const { region, crs = null, isVolume = false, bands, metadata = {} } = options;
  return {
    region,
    isVolume,
    crs,
    bands: bands.map(({ values: _, ...band }) => band),
    metadata,
    async read(band, level, window, into) {
      const { values } = bands[band];
      for (let row = 0, at = 0; row < window.rows; row++) {
        const start = (level * region.rows + window.row + row) * region.cols + window.col;
        for (let col = 0; col < window.cols; col++) into[at++] = values[start + col];
      }
    },
    close: async () => undefined,
  };
}
