// g.region's options, applied in its fixed order.
import type { Run } from '../../base/run.ts';
import type { Crs } from '../../crs/crs.ts';
import { requireSameCrs } from '../../points/cloud-crs.ts';
import type { Raster } from '../../raster/raster.ts';
import { adjustRegion, draftOf, type GrassRegion, isLatLon } from '../../region/file/grass-region.ts';
import { projectionOf } from '../../region/file/projection.ts';
import type { Region } from '../../region/region.ts';
import { growDraft, type RegionEdits, setCellSizes, setEdges } from './edit-region.ts';
import { matchExtents, matchRasters, matchVolume, type NamedRaster } from './match-maps.ts';
import { alignDraft } from './snap.ts';
import type { Extent } from './vector-extent.ts';

export interface RegionRequest extends RegionEdits {
  /** The CRS of the result; null for none. The numbers are not reprojected, but `extents` are. */
  readonly crs?: Crs | null;
  readonly rasters?: readonly NamedRaster[];
  readonly volume?: NamedRaster;
  readonly extents?: readonly Extent[];
  readonly rows?: number;
  readonly cols?: number;
  /** Shrink to this map's non-null cells, as seen through `mask`. */
  readonly zoom?: NamedRaster;
  readonly mask?: Raster;
  readonly align?: NamedRaster;
  readonly grow?: number;
}

async function takeMaps(start: GrassRegion, request: RegionRequest, run: Run): Promise<GrassRegion> {
  const { crs, rasters, volume, extents } = request;
  let region = crs === undefined ? start : { ...start, ...projectionOf(crs) };
  if (rasters) region = matchRasters(region, rasters, run.warn);
  if (volume) region = matchVolume(region, volume, run.warn);
  if (extents) region = await matchExtents(region, extents, request, run.warn);
  return region;
}

async function zoomedGrid(grid: Region, map: NamedRaster, mask: Raster | undefined, run: Run): Promise<Region> {
  const { resample } = await import('../../raster/views.ts');
  const { applyMask } = await import('../mask/apply-mask.ts');
  const { dataWindow } = await import('./data-window.ts');
  const seen = resample(map.raster, grid);
  const window = await dataWindow(mask ? applyMask(seen, mask) : seen, run);
  if (!window) run.warn(`zoom= does nothing, as ${map.name} has only nulls in the region`);
  return window ? grid.crop(window) : grid;
}

export async function deriveRegion(start: GrassRegion, request: RegionRequest, run: Run): Promise<GrassRegion> {
  const base = await takeMaps(start, request, run);
  const { zoom, align, grow } = request;
  // Without crs=, the maps that give the extent give the CRS too; those that only trim it have to be in that one.
  const mustMatch = [zoom, align, ...(request.crs ? [request.volume, ...(request.rasters ?? [])] : [])];
  for (const map of mustMatch.filter((given) => given !== undefined)) {
    const target = { name: 'the region', crs: request.crs ?? base.crs };
    requireSameCrs({ name: map.name, crs: map.raster.crs }, target, 'reproject the map, or change crs=');
  }

  const latLon = isLatLon(base);
  const draft = draftOf(base);
  setEdges(draft, request, latLon);
  setCellSizes(draft, request, latLon);
  const currentGrid = (): Region => adjustRegion(draft, base).region2d;
  // As in GRASS, zoom= and align= count the cells again, and it is then their count that rows= and cols= hold on to.
  let counts: { rows?: number; cols?: number } = request;
  if (zoom) {
    const grid = currentGrid();
    const { north, south, east, west } = await zoomedGrid(grid, zoom, request.mask, run);
    Object.assign(draft, { n: north, s: south, e: east, w: west, nsres: grid.yresolution, ewres: grid.xresolution });
    counts = grid;
  }
  if (align) {
    alignDraft(draft, align.raster.region, latLon);
    counts = currentGrid();
  }
  if (grow) growDraft(draft, grow, latLon, run.warn);
  if (request.rows !== undefined) [draft.rows, draft.rows3] = [counts.rows, base.region3d.rows];
  if (request.cols !== undefined) [draft.cols, draft.cols3] = [counts.cols, base.region3d.cols];
  return adjustRegion(draft, base, run.warn);
}
