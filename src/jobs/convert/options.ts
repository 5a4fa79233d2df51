// The options and the summary of convertPoints and writePoints.
import type { OutputOptions } from '../../base/output-file.ts';
import type { RunOptions } from '../../base/run.ts';
import type { Crs } from '../../crs/crs.ts';
import type { CloudOptions } from '../../points/cloud.ts';
import type { SelectOptions } from '../../points/select/selection.ts';
import type { HeightOptions } from '../chain/heights.ts';

export type PointFormat = 'las' | 'laz' | 'spoc' | 'zpoc' | 'csv' | 'xyz' | 'geojson' | 'npy';
export type KeepRule = 'first' | 'lowest' | 'highest' | 'nearest-centre' | 'centroid';

/** A path, or a function that takes the bytes of the file in order. */
export type PointOutput = string | ((bytes: Uint8Array) => void | Promise<void>);

export interface FormatOptions extends OutputOptions {
  /** Default: by the extension of the output. */
  format?: PointFormat;
  /** The dimensions to write, in order. Default: all that the format holds; x, y and z for "xyz". */
  fields?: string | readonly string[];
  /** Default: the input's, or else "1.4". */
  lasVersion?: '1.2' | '1.4';
  /** Of LAS: 0 to 3, or 6 to 8. Default: the input's, or else the least that holds the dimensions. */
  pointFormat?: number;
  /** The step of LAS coordinates. Default: the input's, or else one that loses nothing. */
  scale?: number;
}

export interface ThinOptions {
  /** Keep one point in each voxel of this size. */
  thin?: number;
  /** Keep one point in each cell of this size. */
  thin2d?: number;
  /** Which one. Default: "first". "centroid" moves the first to the mean position of all. */
  keep?: KeepRule;
  /** Drop points with fewer others than this in their own and the 26 adjacent voxels of `isolationSize`. */
  minNeighbours?: number;
  isolationSize?: number;
}

export interface WritePointsOptions extends FormatOptions, ThinOptions, RunOptions {
  /** Split into square tiles of this size. The output has {x} and {y} for each tile's west and south edge. */
  tile?: number;
  /** What the points are in. Default: what the batches say. */
  crs?: string | Crs;
}

export interface ConvertOptions extends WritePointsOptions, SelectOptions, HeightOptions, CloudOptions {
  output: PointOutput;
  /** Keep the points from west, south to east, north, edges included. */
  bounds?: readonly [number, number, number, number];
  /** The CRS to reproject the points to. */
  crs?: string | Crs;
}

export interface ConvertSummary {
  /** The files written. */
  readonly outputs: readonly string[];
  readonly crs: Crs | null;
  /** `read` is the sum of the others. `thinned` counts the isolated points too. */
  readonly points: { read: number; filtered: number; thinned: number; written: number };
  readonly brokenInputs: number;
  readonly warnings: readonly string[];
}
