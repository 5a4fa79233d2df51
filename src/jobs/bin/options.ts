// The options and the summary of binPoints and voxelize.

import { type Checked, flag, type Given, group, option } from '../../base/options/table.ts';
import { numberIn, POSITIVE, readLater, repeated, TEXT, tupleOf, wholeFrom } from '../../base/options/types.ts';
import type { RunOptions } from '../../base/run.ts';
import { parseJson } from '../../base/text-file.ts';
import { METHOD_OPTIONS } from '../../binning/methods.ts';
import type { PointCounts } from '../../binning/tally.ts';
import type { Crs, Transformation } from '../../crs/crs.ts';
import type { TypeName } from '../../raster/raster.ts';
import type { Region, RegionOptions } from '../../region/region.ts';
import { CHAIN_OPTIONS } from '../chain/options.ts';
import { SUBSET_OPTIONS } from '../cluster/options.ts';
import { RASTER } from '../grids/given-raster.ts';
import { RASTER_OUTPUT_OPTIONS } from '../grids/options.ts';

const EXTENT_OPTIONS = group('Grid', {
  resolution: option('R', POSITIVE, 'the cell size (default: a round number that suits the density)'),
  bounds: option('W,S,E,N', tupleOf(['west', 'south', 'east', 'north']), 'the exact extent (default: the data)'),
  region: option(
    'FILE',
    // A config file may hold the region itself.
    readLater<RegionOptions | string>((text, name) => (text.startsWith('{') ? parseJson(text, name) : text)),
    'the grid of a GRASS region file',
  ),
  like: option('RASTER', RASTER, 'the grid of this raster or volume'),
  centered: flag('the points are the centres of the cells of a grid'),
});

const LEVEL_OPTIONS = group('Grid', {
  zresolution: option('R', POSITIVE, 'the height of a level (default: the cell size)'),
  zbounds: option('B,T', tupleOf(['bottom', 'top']), "bottom and top (default: the data's)"),
});

const outputOptions = (formats: string) =>
  group('Output', {
    output: option('FILE', repeated(TEXT), `${formats}; may be repeated`, { short: 'o' }),
    type: option('TYPE', readLater<TypeName>(), 'int32, float32 or float64 (default: the narrowest that suits)', {
      decides: true,
    }),
    ...RASTER_OUTPUT_OPTIONS,
  });

export const GRID_OPTIONS = {
  ...outputOptions('.tif, .asc, .npy, .csv or .png'),
  ...METHOD_OPTIONS,
  ...group('Statistics', {
    fill: option('N', wholeFrom(0), 'interpolate null cells within N cells of data', { decides: true }),
  }),
  ...EXTENT_OPTIONS,
  ...CHAIN_OPTIONS,
  ...group('Resources', { percent: option('P', numberIn(1, 100), 'keep at most this share of the grid in memory') }),
  ...SUBSET_OPTIONS,
};

export const VOXEL_OPTIONS = {
  ...GRID_OPTIONS,
  ...outputOptions('.tif, .asc (GRASS 3D ASCII), .vti, .npy, .csv or .png'),
  ...LEVEL_OPTIONS,
};

/** Without `output`, the grid is returned in memory. */
export interface BinOptions extends Given<typeof GRID_OPTIONS>, RunOptions {
  /** @internal The command line, to record. */
  command?: string;
}

export interface VoxelOptions extends BinOptions, Given<typeof LEVEL_OPTIONS> {}

/** Those of either job, once checked. */
export interface BinSettings extends Checked<typeof VOXEL_OPTIONS> {
  readonly command?: string;
}

export interface BinSummary {
  /** The files written. */
  readonly outputs: readonly string[];
  /** With `subset`, the share's own. */
  readonly region: Region;
  readonly crs: Crs | null;
  /** The names of the bands. */
  readonly names: readonly string[];
  readonly points: PointCounts;
  /** Cells without a point; after `fill`, those still null. Null for a share that was filled, as it bins some of its neighbours' rows too. */
  readonly emptyCells: number | null;
  /** Inputs that `ignoreBroken` passed over, whole or in part. */
  readonly brokenInputs: number;
  /** What was done without being spelt out, such as classifying. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  /** The changes of datum that the points went through. */
  readonly transformations: readonly Transformation[];
}
