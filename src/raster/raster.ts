import type { Crs } from '../crs/crs.ts';
import type { Region, Window } from '../region/region.ts';
import type { Legend } from './legend/legend.ts';

export type CellType = 'int32' | 'float32' | 'float64';

/** A cell type, under our name or GRASS's. */
export type TypeName = CellType | 'CELL' | 'FCELL' | 'DCELL';

export const CHANNELS = ['red', 'green', 'blue', 'alpha'] as const;
export type ColorChannel = (typeof CHANNELS)[number];

export interface Band extends Legend {
  /** For a binned grid, the method as it was typed. */
  readonly name: string;
  /** The type that it is stored in. A writer rounds once: int32 truncates toward zero. */
  readonly type: CellType;
  /** In a colour image, what it is of the colour. */
  readonly channel?: ColorChannel;
}

/**
 * A raster or volume that is read by window, wherever its cells are: in memory, in a file, or computed from another.
 * Binning makes one, and every writer takes one.
 */
export interface Raster {
  /** A 2D raster has one level. */
  readonly region: Region;
  /** Whether the levels mean heights. A volume may have a single level. */
  readonly isVolume: boolean;
  readonly crs: Crs | null;
  readonly bands: readonly Band[];
  /** Text that travels with a GeoTIFF, such as the command that made it. */
  readonly metadata: Readonly<Record<string, string>>;
  /** For a raster that has just been binned: one band of 1 where a cell has points, and 0 elsewhere. */
  readonly occupancy?: Raster;
  /**
   * Fills `into` row by row with the cells of a window that lies inside the region. NaN is null.
   * Calls may overlap in time.
   */
  read(band: number, level: number, window: Window, into: Float64Array): Promise<void>;
  /** The value (NaN for null) of a window that is known, without reading it, to hold one value only. */
  constant?(band: number, level: number, window: Window): number | undefined;
  close(): Promise<void>;
}
