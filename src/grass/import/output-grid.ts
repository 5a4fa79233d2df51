// The grid of r.in.pdal and r.in.lidar under `resolution=` and -e.
import type { Box } from '../../region/box.ts';
import { Region } from '../../region/region.ts';
import { alignEdges, snapDown, snapUp } from '../region/snap.ts';

/** The edges moved outward to multiples of `size`. */
export function atResolution({ north, south, east, west }: Region, size: number): Region {
  const edges = {
    north: snapUp(north, size),
    south: snapDown(south, size),
    east: snapUp(east, size),
    west: snapDown(west, size),
  };
  return new Region({ ...edges, resolution: size });
}

/** The cells of a lattice that hold all of `box`. GRASS would lose the points on its south and east edges. */
export function aroundPoints({ min, max }: Box, lattice: Region): Region {
  const { n, s, e, w, nsres, ewres } = alignEdges({ n: max[1], s: min[1], e: max[0], w: min[0] }, lattice);
  return new Region({
    north: max[1] > n ? n + nsres : n,
    south: min[1] <= s ? s - nsres : s,
    east: max[0] >= e ? e + ewres : e,
    west: min[0] < w ? w - ewres : w,
    xresolution: ewres,
    yresolution: nsres,
  });
}
