// The options and the summary of binPoints and voxelize.
import type { RunOptions } from '../../base/run.ts';
import type { MethodOptions } from '../../binning/methods.ts';
import type { PointCounts } from '../../binning/tally.ts';
import type { Crs } from '../../crs/crs.ts';
import type { CloudOptions } from '../../points/cloud.ts';
import type { SelectOptions } from '../../points/select/selection.ts';
import type { Region, RegionOptions } from '../../region/region.ts';
import type { HeightOptions } from '../chain/heights.ts';
import type { RasterOutputOptions } from '../grids/outputs.ts';

export interface ExtentOptions {
  /** The cell size. Default: a round number that suits the density. */
  resolution?: number;
  /** West, south, east, north. Without `bounds`, `region` or `like`, the grid covers the data. */
  bounds?: readonly [number, number, number, number];
  /** A region, or the path of a GRASS region file. */
  region?: RegionOptions | string;
  /** The path of a raster or volume whose grid to use. */
  like?: string;
  /** The points are the centres of a grid's cells. */
  centered?: boolean;
}

export interface LevelOptions {
  /** Bottom and top. Default: those of `region` or `like`, or else the data's. */
  zbounds?: readonly [number, number];
  /** The height of a level. Default: the cell size. */
  zresolution?: number;
}

export interface BinOptions
  extends ExtentOptions,
    MethodOptions,
    SelectOptions,
    HeightOptions,
    CloudOptions,
    RasterOutputOptions,
    RunOptions {
  /** Files to write; the extension picks the format. Without it, the grid is returned in memory. */
  output?: string | readonly string[];
  /** One for each band. Default: "mean". */
  method?: string | readonly string[];
  /** Interpolate null cells within this many cells of data. */
  fill?: number;
  /** The percentage of the grid to keep in memory at most. */
  percent?: number;
  /** "K/N": compute only share K of N, for `mergeShares`. */
  subset?: string;
  /** @internal The command line, to record. */
  command?: string;
}

export interface VoxelOptions extends BinOptions, LevelOptions {}

export interface BinSummary {
  /** The files written. */
  readonly outputs: readonly string[];
  /** With `subset`, the share's own. */
  readonly region: Region;
  readonly crs: Crs | null;
  /** The names of the bands. */
  readonly names: readonly string[];
  readonly points: PointCounts;
  /** Cells without a point. Null for a share that was filled, as it bins some of its neighbours' rows too. */
  readonly emptyCells: number | null;
  /** Inputs that `ignoreBroken` passed over, whole or in part. */
  readonly brokenInputs: number;
  readonly warnings: readonly string[];
}
