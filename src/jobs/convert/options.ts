// The options and the summary of convertPoints and writePoints.

import { type Checked, type Given, group, option } from '../../base/options/table.ts';
import { POSITIVE, readLater } from '../../base/options/types.ts';
import { RUN_OPTIONS, type RunOptions } from '../../base/run.ts';
import type { Crs, Transformation } from '../../crs/crs.ts';
import { CRS_OPTIONS } from '../../points/options.ts';
import { FORMAT_OPTIONS, POINT_ENDINGS } from '../../points/write/options.ts';
import { BOUNDS_OPTIONS, CHAIN_OPTIONS, EDIT_OPTIONS, THIN_OPTIONS } from '../chain/options.ts';
import { SUBSET_OPTIONS } from '../cluster/options.ts';

/** A path, or a function that takes the bytes of the file in order. */
export type PointOutput = string | ((bytes: Uint8Array) => void | Promise<void>);

const FILE_OPTIONS = group('Output', {
  ...FORMAT_OPTIONS,
  tile: option('SIZE', POSITIVE, 'split into square tiles; the output has {x} and {y} for their corners'),
  buffer: option('B', POSITIVE, 'give each tile the points this near to it too, flagged as withheld', {
    needs: ['tile'],
  }),
});

export const WRITE_OPTIONS = {
  ...FILE_OPTIONS,
  crs: { ...CRS_OPTIONS.crs, help: 'what the points are in (default: what the batches say)' },
  ...THIN_OPTIONS,
  seed: EDIT_OPTIONS.seed,
  ...RUN_OPTIONS,
};

export const CONVERT_OPTIONS = {
  ...group('Output', {
    output: option('FILE', readLater<PointOutput>(), `${POINT_ENDINGS}; {name} for one per input; - for stdout`, {
      short: 'o',
    }),
  }),
  ...FILE_OPTIONS,
  ...BOUNDS_OPTIONS,
  ...CHAIN_OPTIONS,
  ...SUBSET_OPTIONS,
};

export interface WritePointsOptions extends Given<typeof WRITE_OPTIONS>, RunOptions {}

export interface ConvertOptions extends Given<typeof CONVERT_OPTIONS>, RunOptions {
  output: PointOutput;
}

/** Those of either function, once checked. */
export interface ConvertSettings extends Checked<typeof CONVERT_OPTIONS> {
  readonly output: PointOutput;
}

export interface ConvertSummary {
  /** The files written. */
  readonly outputs: readonly string[];
  readonly crs: Crs | null;
  /** `read` is the sum of the others. `thinned` counts the isolated points too. A tile's buffer does not count. */
  readonly points: { read: number; filtered: number; thinned: number; written: number };
  readonly brokenInputs: number;
  /** What was done without being spelt out, such as classifying. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  /** The changes of datum that the points went through. */
  readonly transformations: readonly Transformation[];
}
