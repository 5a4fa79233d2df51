// The options and the summary of measureZones.
import { type Checked, type Given, group, option } from '../../base/options/table.ts';
import { manyOf, POSITIVE, TEXT } from '../../base/options/types.ts';
import { OVERWRITE_OPTIONS } from '../../base/output-file.ts';
import type { RunOptions } from '../../base/run.ts';
import { METHOD_OPTIONS } from '../../binning/methods.ts';
import type { PointCounts } from '../../binning/tally.ts';
import type { Crs } from '../../crs/crs.ts';
import { POLYGON_OPTIONS } from '../../region/polygon/options.ts';
import { CHAIN_OPTIONS } from '../chain/options.ts';

const OWN_OPTIONS = {
  ...group('Output', {
    output: option('FILE', TEXT, '.csv or .geojson', { short: 'o' }),
    ...OVERWRITE_OPTIONS,
  }),
  ...group('Zones', {
    ...POLYGON_OPTIONS,
    polygon: { ...POLYGON_OPTIONS.polygon, help: 'the zones: a vector file or its URL, a CSV of centres, or WKT' },
    radius: option('R', POSITIVE, 'make circles of points, and corridors of lines'),
  }),
  ...group('Statistics', {
    ...METHOD_OPTIONS,
    method: option('A,B', manyOf(TEXT), 'the statistics, one for each column (default n,mean); see below'),
  }),
};

/** Its own come first in the help, and replace those of the chain. */
export const ZONES_OPTIONS = { ...OWN_OPTIONS, ...CHAIN_OPTIONS, ...OWN_OPTIONS };

export interface ZonesOptions extends Given<typeof ZONES_OPTIONS>, RunOptions {}

export type ZonesSettings = Checked<typeof ZONES_OPTIONS>;

/** The attributes of a feature, and then its statistics. One that has no value is null. */
export type ZoneRow = Record<string, unknown>;

export interface ZonesSummary {
  /** The file written, if any. */
  readonly outputs: readonly string[];
  /** The names of the statistics. */
  readonly names: readonly string[];
  /** One for each feature, in their order. */
  readonly rows: readonly ZoneRow[];
  /** Zones without a point. */
  readonly emptyZones: number;
  /** Of the points. */
  readonly crs: Crs | null;
  /** A point that is in several zones is binned once here. */
  readonly points: PointCounts;
  readonly brokenInputs: number;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}
