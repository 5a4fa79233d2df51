// Lets an octree pass over the nodes that lie in a polygon's box and still miss the polygon.

import type { Reprojection } from '../../crs/moving/reprojector.ts';
import { type Box, flatBox, grownBox, intersectionOf } from '../box.ts';
import type { Polygon } from './edges.ts';
import { touchesPolygon } from './polygon.ts';

/** A window of which only a part may be wanted. */
export interface OutlinedBox extends Box {
  /** False only when no point of `box` is wanted. */
  touches?(box: Box): boolean;
}

const STEPS = 4;
/** An edge can bulge between the points of the lattice, though by far less than this share of the box. */
const BULGE = 0.02;

/** `window` is in an input's own CRS, from which `forward` leads to the polygon's. */
export async function outlined(window: Box, polygon: Polygon, forward?: Reprojection): Promise<OutlinedBox> {
  if (!forward) return { ...window, touches: (box) => touchesPolygon(polygon, box) };
  const reproject = await (await import('../../crs/reproject.ts')).createReprojector(forward, { isLenient: true });
  const length = (STEPS + 1) ** 2;
  const touches = (box: Box): boolean => {
    const { min, max } = intersectionOf(box, window);
    const along = (axis: number, step: number): number => min[axis] + ((max[axis] - min[axis]) * step) / STEPS;
    const x = Float64Array.from({ length }, (_, at) => along(0, at % (STEPS + 1)));
    const y = Float64Array.from({ length }, (_, at) => along(1, Math.floor(at / (STEPS + 1))));
    reproject(x, y, length);
    const [west, south, east, north] = [Math.min(...x), Math.min(...y), Math.max(...x), Math.max(...y)];
    const margin = BULGE * Math.max(east - west, north - south);
    return !Number.isFinite(margin) || touchesPolygon(polygon, grownBox(flatBox(west, south, east, north), margin));
  };
  return { ...window, touches };
}
