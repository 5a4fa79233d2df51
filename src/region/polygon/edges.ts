import type { Box } from '../box.ts';

export interface Polygon {
  /** With the buffer. */
  readonly box: Box;
  /** x0, y0, x1, y1 of each edge, southern end first: both owners of an edge then round alike. */
  readonly edges: Float64Array;
  /** The part that each edge belongs to, in ascending order. */
  readonly parts: Uint32Array;
  /** Points this near to an edge are inside too; or outside, if it is below 0. */
  readonly buffer?: number;
  /** What to check if it selects nothing. */
  readonly advice?: string;
}

export function squaredDistance(edges: Float64Array, edge: number, x: number, y: number): number {
  const dx = edges[4 * edge + 2] - edges[4 * edge];
  const dy = edges[4 * edge + 3] - edges[4 * edge + 1];
  const px = x - edges[4 * edge];
  const py = y - edges[4 * edge + 1];
  const along = Math.min(Math.max((px * dx + py * dy) / (dx * dx + dy * dy) || 0, 0), 1);
  return (px - along * dx) ** 2 + (py - along * dy) ** 2;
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
