import { PointbinError, type Warn } from '../../base/errors.ts';
import { formatNumber } from '../../base/format.ts';
import type { Crs } from '../../crs/crs.ts';
import { Region } from '../region.ts';

/** GRASS's codes for the kind of coordinates. */
export const PROJ = { xy: 0, utm: 1, latLon: 3, other: 99 } as const;

export interface GrassProjection {
  /** One of `PROJ`. */
  readonly proj: number;
  /** The UTM zone, negative in the south; else 0. */
  readonly zone: number;
  readonly crs: Crs | null;
}

/** A region as GRASS keeps it: one extent, divided one way for rasters and another for volumes. */
export interface GrassRegion extends GrassProjection {
  readonly region2d: Region;
  readonly region3d: Region;
}

/** A region before it is adjusted, under GRASS's names. On each axis a count beats a resolution. */
export interface RegionDraft {
  n: number;
  s: number;
  e: number;
  w: number;
  t: number;
  b: number;
  nsres: number;
  ewres: number;
  nsres3: number;
  ewres3: number;
  tbres: number;
  rows?: number;
  cols?: number;
  rows3?: number;
  cols3?: number;
  depths?: number;
}

const UNIT = new Region({ north: 1, south: 0, east: 1, west: 0, resolution: 1 });

/** What a new GRASS project starts with. */
export const UNIT_REGION: GrassRegion = { proj: PROJ.xy, zone: 0, crs: null, region2d: UNIT, region3d: UNIT };

/** How many cells a global grid may reach past a pole: the half cell of a grid of nodes, and some rounding. */
const CELLS_PAST_POLE = 0.51;

export function isLatLon({ proj }: Pick<GrassProjection, 'proj'>): boolean {
  return proj === PROJ.latLon;
}

/** The edges and resolutions, without the counts. */
export function draftOf({ region2d, region3d }: Pick<GrassRegion, 'region2d' | 'region3d'>): RegionDraft {
  const { north: n, south: s, east: e, west: w, top: t, bottom: b } = region3d;
  const [nsres, nsres3] = [(n - s) / region2d.rows, (n - s) / region3d.rows];
  const [ewres, ewres3] = [(e - w) / region2d.cols, (e - w) / region3d.cols];
  return { n, s, e, w, t, b, nsres, ewres, nsres3, ewres3, tbres: (t - b) / region3d.levels };
}

/** Puts east beyond west, across the antimeridian if need be, and both within a turn of Greenwich. */
function wrapLongitudes(west: number, east: number, warn?: Warn): { west: number; east: number } {
  if (east <= west) {
    warn?.(`east (${formatNumber(east)}) is not beyond west (${formatNumber(west)}), so it goes round the globe`);
    east += 360 * (Math.floor((west - east) / 360) + 1);
  }
  let turns = 0;
  if (west >= 180) turns = -Math.floor((west + 180) / 360);
  if (east <= -180) turns = Math.floor((180 - east) / 360);
  if (east + 360 * turns > 360) turns -= 1;
  if (west + 360 * turns <= -360) turns += 1;
  const wrapped = { west: west + 360 * turns, east: east + 360 * turns };
  if (wrapped.west >= -360 && wrapped.east <= 360) return wrapped;
  const span = `${formatNumber(west)} to ${formatNumber(east)}`;
  throw new PointbinError('BAD_REGION', `longitudes ${span} are more than once round the globe; check e and w`);
}

function checkLatitudes({ north, south, yresolution }: Region): void {
  const farthest = north > -south ? north : south;
  if (Math.abs(farthest) - 90 <= CELLS_PAST_POLE * yresolution) return;
  throw new PointbinError('BAD_REGION', `latitude ${formatNumber(farthest)} is beyond the pole; check n and s`);
}

/** GRASS's adjustment: the edges stay, and each resolution becomes the extent over a whole number of cells. */
export function adjustRegion(draft: RegionDraft, { proj, zone, crs }: GrassProjection, warn?: Warn): GrassRegion {
  const { west, east } = isLatLon({ proj }) ? wrapLongitudes(draft.w, draft.e, warn) : { west: draft.w, east: draft.e };
  const edges = { north: draft.n, south: draft.s, west, east };
  const heights = { top: draft.t, bottom: draft.b };
  const flat = new Region({
    ...edges,
    rows: draft.rows,
    cols: draft.cols,
    yresolution: draft.rows === undefined ? draft.nsres : undefined,
    xresolution: draft.cols === undefined ? draft.ewres : undefined,
  });
  const solid = new Region({
    ...edges,
    ...heights,
    rows: draft.rows3,
    cols: draft.cols3,
    levels: draft.depths,
    yresolution: draft.rows3 === undefined ? draft.nsres3 : undefined,
    xresolution: draft.cols3 === undefined ? draft.ewres3 : undefined,
    zresolution: draft.depths === undefined ? draft.tbres : undefined,
  });
  if (isLatLon({ proj })) checkLatitudes(flat);
  // Made again from the counts alone: a Region keeps a resolution that fits, where GRASS always divides.
  const region2d = new Region({ ...edges, rows: flat.rows, cols: flat.cols });
  const region3d = new Region({ ...edges, ...heights, rows: solid.rows, cols: solid.cols, levels: solid.levels });
  return { proj, zone, crs, region2d, region3d };
}
