// The options and the summary of cutFill.
import { type Checked, type Given, group, option } from '../../base/options/table.ts';
import { NUMBER, numberFrom, POSITIVE, repeated, TEXT } from '../../base/options/types.ts';
import { RUN_OPTIONS, type RunOptions } from '../../base/run.ts';
import type { Crs } from '../../crs/crs.ts';
import type { PointInputs } from '../../points/inputs/expand.ts';
import { CRS_OPTIONS, READ_OPTIONS } from '../../points/options.ts';
import { SELECT_OPTIONS } from '../../points/select/options.ts';
import type { GridReader } from '../../raster/grid-types.ts';
import type { Attributes } from '../../region/features/layer.ts';
import { POLYGON_OPTIONS } from '../../region/polygon/options.ts';
import type { Region } from '../../region/region.ts';
import { CLASSIFY_OPTIONS, HEIGHT_OPTIONS } from '../chain/options.ts';
import { RASTER_OUTPUT_OPTIONS } from '../grids/options.ts';

const { polygon, polygonWhere, polygonCrs } = POLYGON_OPTIONS;
const { classFilter, dropNoise, returnFilter, zrange, where } = SELECT_OPTIONS;

/** How a cloud becomes a surface. */
export const SURFACE_OPTIONS = {
  ...group('Clouds', {
    method: option('NAME', TEXT, 'the surface of a cloud: tin (default), or a statistic such as mean or min'),
    maxEdge: HEIGHT_OPTIONS.maxEdge,
    classFilter,
    dropNoise,
    returnFilter,
    zrange,
    where,
  }),
  ...CLASSIFY_OPTIONS,
};

export const CUT_FILL_OPTIONS = {
  ...group('Measuring', {
    level: option('Z', NUMBER, 'compare one surface with this height: what is above it is cut'),
    threshold: option('D', numberFrom(0), 'count differences no larger than this as unchanged'),
    polygon: { ...polygon, help: 'measure in each of these features: WKT, GeoJSON, or a vector file or its URL' },
    polygonWhere,
    polygonCrs,
    resolution: option('R', POSITIVE, "the cell size (default: the finer raster's, or one that suits the points)"),
  }),
  ...group('Output', {
    output: option('FILE', repeated(TEXT), 'after less before, as a raster or a picture; may be repeated', {
      short: 'o',
    }),
    table: option('FILE', TEXT, "a CSV file of each feature's attributes and figures", { needs: ['polygon'] }),
  }),
  ...RASTER_OUTPUT_OPTIONS,
  ...SURFACE_OPTIONS,
  ...CRS_OPTIONS,
  crs: { ...CRS_OPTIONS.crs, help: 'measure in this CRS (default: the first that is projected)' },
  ...READ_OPTIONS,
  ...RUN_OPTIONS,
};

/** A raster by its name, a grid, or points. */
export type SurfaceInput = PointInputs | GridReader;

export interface CutFillOptions extends Given<typeof CUT_FILL_OPTIONS>, RunOptions {
  /** @internal The command line, to record. */
  command?: string;
}

export interface CutFillSettings extends Checked<typeof CUT_FILL_OPTIONS> {
  readonly command?: string;
}

export interface Earthwork {
  /** The volume that was taken away, or that is above the level or the rim. It is never negative. */
  readonly cut: number;
  readonly fill: number;
  /** Fill less cut. */
  readonly net: number;
  readonly cutArea: number;
  readonly fillArea: number;
  readonly unchangedArea: number;
  /** Where either surface has no height. */
  readonly noDataArea: number;
}

/** Where features overlap, its totals count a cell once. */
export interface CutFillSummary extends Earthwork {
  /** That of x and y. Areas are in its square and volumes in its cube. Null without a CRS. */
  readonly unit: string | null;
  /** That of `level`, `threshold` and the difference raster: the unit of the first surface's heights. */
  readonly heightUnit: string | null;
  /** Empty without `polygon`. */
  readonly features: readonly (Earthwork & { readonly properties: Attributes })[];
  /** The files written. */
  readonly outputs: readonly string[];
  readonly region: Region;
  readonly crs: Crs | null;
  /** What was done without being spelt out, such as converting heights. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}
