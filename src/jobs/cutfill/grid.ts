// The grid that surfaces are compared on.
import { PointbinError } from '../../base/errors.ts';
import { suggestResolution } from '../../binning/resolution.ts';
import { type Box, describeBox, grownBox, intersectionOf, overlaps } from '../../region/box.ts';
import { coverDown, coverUp } from '../../region/cover.ts';
import { Region } from '../../region/region.ts';
import type { FramedSurface } from './frame.ts';
import type { CutFillSettings } from './options.ts';

/** However few the points, their triangles are measured on about this many cells. */
const LEAST_CELLS = 2 ** 20;
/** A raster keeps its own grid beside points that are this much closer than its cells, along each axis. */
const COARSEST_KEPT = 4;
/** So that the heights on a polygon's rim have cells on all sides. */
const MARGIN_CELLS = 2;

function areaOf({ min, max }: Box): number {
  return (max[0] - min[0]) * (max[1] - min[1]);
}

function cellSizeOf({ given: { grid, count }, isMoved, bounds }: FramedSurface): number {
  if (grid && !isMoved) return Math.sqrt(grid.xresolution * grid.yresolution);
  return grid ? suggestResolution(16 * count, bounds) : suggestResolution(count, bounds);
}

/** The cells of `lattice` that meet `box`, which may reach beyond it. */
function cellsOver(lattice: Region, { min, max }: Box): Region {
  const { west, north, xresolution, yresolution } = lattice;
  const [first, last] = [(value: number) => Math.floor(value + 1e-6), (value: number) => Math.ceil(value - 1e-6)];
  const [col, row] = [first((min[0] - west) / xresolution), first((north - max[1]) / yresolution)];
  const cols = Math.max(1, last((max[0] - west) / xresolution) - col);
  const rows = Math.max(1, last((north - min[1]) / yresolution) - row);
  return lattice.crop({ row, col, rows, cols });
}

/** It covers the smaller surface, or what the features, whose extent is `wanted`, take of that. */
export function gridFor(surfaces: readonly FramedSurface[], wanted: Box | undefined, options: CutFillSettings): Region {
  const [a, b = a] = surfaces;
  if (!overlaps(a.bounds, b.bounds)) {
    const [one, other] = [a, b].map(({ given, bounds }) => `${given.name} (${describeBox(bounds)})`);
    throw new PointbinError('BAD_DATA', `${one} and ${other} do not overlap; check their CRSs`);
  }
  const { bounds } = areaOf(b.bounds) < areaOf(a.bounds) ? b : a;
  const extent = (size: number): Box =>
    wanted ? intersectionOf(bounds, grownBox(wanted, MARGIN_CELLS * size)) : bounds;
  const weighed = (surface: FramedSurface): number =>
    cellSizeOf(surface) * (surface.given.grid && !surface.isMoved ? 1 : COARSEST_KEPT);
  const finest = weighed(b) < weighed(a) ? b : a;
  const { resolution, method = 'tin' } = options;
  const { grid } = finest.given;
  if (grid && !finest.isMoved && resolution === undefined) return cellsOver(grid, extent(cellSizeOf(finest)));

  const sizes = surfaces.map(cellSizeOf);
  // A statistic is null in a cell without points, so the sparser cloud decides.
  const ofClouds = sizes.filter((_, at) => !surfaces[at].given.grid);
  const isBinned = method !== 'tin' && ofClouds.length > 0;
  const size =
    resolution ??
    (isBinned ? Math.max(...ofClouds) : Math.min(...sizes, suggestResolution(4 * LEAST_CELLS, extent(0))));
  const { min, max } = extent(size);
  const [[west, east], [south, north]] = [coverUp(min[0], max[0], size), coverDown(min[1], max[1], size)];
  return new Region({ west, east, south, north, resolution: size });
}
