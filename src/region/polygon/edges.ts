import type { Box } from '../box.ts';

export interface Polygon {
  readonly box: Box;
  /** x0, y0, x1, y1 of each edge, southern end first: both owners of an edge then round alike. */
  readonly edges: Float64Array;
  /** The part that each edge belongs to, in ascending order. */
  readonly parts: Uint32Array;
}

/**
 * Whether a ray from the point to the west crosses the rings of some part an odd number of times, so that parts may
 * overlap. `candidates[from..to)` are edges in ascending order, among them all that span `y`.
 */
export function encloses(
  { edges, parts }: Polygon,
  candidates: Uint32Array,
  from: number,
  to: number,
  x: number,
  y: number,
): boolean {
  let inside = false;
  let part = 0;
  for (let at = from; at < to; at++) {
    const edge = candidates[at];
    const y0 = edges[4 * edge + 1];
    const y1 = edges[4 * edge + 3];
    if (y <= y0 || y > y1) continue;
    if (inside && parts[edge] !== part) return true;
    part = parts[edge];
    const x0 = edges[4 * edge];
    if ((x - x0) * (y1 - y0) >= (edges[4 * edge + 2] - x0) * (y - y0)) inside = !inside;
  }
  return inside;
}
