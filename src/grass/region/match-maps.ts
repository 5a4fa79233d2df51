// Regions taken from maps: g.region's raster=, raster_3d= and vector=.
import type { Warn } from '../../base/errors.ts';
import type { Crs } from '../../crs/crs.ts';
import { describeCrs, sameCrs } from '../../crs/resolve.ts';
import { requireSameCrs } from '../../points/cloud-crs.ts';
import { planTransform } from '../../points/transform.ts';
import type { Raster } from '../../raster/raster.ts';
import { type Box, unionOf } from '../../region/box.ts';
import { adjustRegion, draftOf, type GrassProjection, type GrassRegion } from '../../region/file/grass-region.ts';
import { projectionOf } from '../../region/file/projection.ts';
import { type RegionEdits, resizes } from './edit-region.ts';
import { alignEdges } from './snap.ts';
import type { Extent } from './vector-extent.ts';

export interface NamedRaster {
  readonly name: string;
  readonly raster: Raster;
}

/** The projection that some maps share. If none of them has a CRS, the region keeps its own. */
function projectionOfMaps(
  region: GrassRegion,
  maps: readonly { name: string; crs: Crs | null }[],
  warn: Warn,
): GrassProjection {
  const first = maps.find((map) => map.crs);
  if (!first?.crs) return region;
  for (const map of maps) requireSameCrs(first, map, 'one region cannot cover both');
  if (region.crs && !sameCrs(region.crs, first.crs)) {
    warn(`the region was in ${describeCrs(region.crs)}, and takes ${describeCrs(first.crs)} from ${first.name}`);
  }
  return projectionOf(first.crs);
}

/** The union of the extents, with the cell size of the first map and one level. */
export function matchRasters(region: GrassRegion, maps: readonly NamedRaster[], warn: Warn): GrassRegion {
  const grids = maps.map(({ raster }) => raster.region);
  const draft = { ...draftOf({ region2d: grids[0], region3d: grids[0] }), t: 1, b: 0, tbres: 1 };
  for (const { north, south, east, west } of grids) {
    [draft.n, draft.s] = [Math.max(draft.n, north), Math.min(draft.s, south)];
    [draft.e, draft.w] = [Math.max(draft.e, east), Math.min(draft.w, west)];
  }
  const placed = maps.map(({ name, raster }) => ({ name, crs: raster.crs }));
  return adjustRegion(draft, projectionOfMaps(region, placed, warn), warn);
}

export function matchVolume(region: GrassRegion, { name, raster }: NamedRaster, warn: Warn): GrassRegion {
  const draft = draftOf({ region2d: raster.region, region3d: raster.region });
  return adjustRegion(draft, projectionOfMaps(region, [{ name, crs: raster.crs }], warn), warn);
}

async function boundsIn(target: Crs | null | undefined, { bounds, crs }: Extent, warn: Warn): Promise<Box> {
  const transform = target && crs && (await planTransform(crs, target, warn));
  return transform ? transform.toCloud(bounds) : bounds;
}

/** The union of the extents, with the region's cell sizes. An axis without any length gets one cell. */
export async function matchExtents(
  region: GrassRegion,
  extents: readonly Extent[],
  edits: RegionEdits & { readonly crs?: Crs | null },
  warn: Warn,
): Promise<GrassRegion> {
  const { min, max } = (await Promise.all(extents.map((extent) => boundsIn(edits.crs, extent, warn)))).reduce(unionOf);
  const draft = draftOf(region);
  [[draft.w, draft.e], [draft.s, draft.n], [draft.b, draft.t]] = [draft.ewres, draft.nsres, draft.tbres].map(
    (size, axis) => (min[axis] < max[axis] ? [min[axis], max[axis]] : [min[axis] - size / 2, max[axis] + size / 2]),
  );
  if (edits.snap) {
    // An axis that gets a new cell size is snapped to that alone.
    const { n, s, e, w } = alignEdges(draft, region.region2d);
    if (!resizes(edits, 'nsres')) Object.assign(draft, { n, s });
    if (!resizes(edits, 'ewres')) Object.assign(draft, { e, w });
  }
  return adjustRegion(draft, edits.crs === undefined ? projectionOfMaps(region, extents, warn) : region, warn);
}
