// Exact tests, on any coordinates. Rounded arithmetic decides nearly all of them.

import { incircle, orient2d } from 'robust-predicates';

/** Above the relative rounding error of either determinant. */
const DOUBT = 2e-15;

/** Twice the area of a, b, p: positive if they turn left, and 0 only if they are in line. */
export function turn(ax: number, ay: number, bx: number, by: number, px: number, py: number): number {
  const left = (ax - px) * (by - py);
  const right = (ay - py) * (bx - px);
  const area = left - right;
  return Math.abs(area) > DOUBT * Math.abs(left + right) ? area : -orient2d(ax, ay, bx, by, px, py);
}

/** Orders vertices, given as places in `xyz`, by position alone. */
export function precedes(xyz: Float64Array, a: number, b: number): boolean {
  return xyz[a] < xyz[b] || (xyz[a] === xyz[b] && xyz[a + 1] < xyz[b + 1]);
}

/** Whether the triangles a, b, p and b, a, q should share the edge p, q instead. */
export function shouldFlip(xyz: Float64Array, a: number, b: number, p: number, q: number): boolean {
  const ax = xyz[a] - xyz[p];
  const ay = xyz[a + 1] - xyz[p + 1];
  const bx = xyz[b] - xyz[p];
  const by = xyz[b + 1] - xyz[p + 1];
  const qx = xyz[q] - xyz[p];
  const qy = xyz[q + 1] - xyz[p + 1];
  const aa = ax * ax + ay * ay;
  const bb = bx * bx + by * by;
  const qq = qx * qx + qy * qy;
  const inside = aa * (qx * by - qy * bx) + qq * (bx * ay - by * ax) + bb * (ax * qy - ay * qx);
  // No term exceeds the root of aa * bb * qq times a length, which spares adding up their sizes.
  const isSure = inside * inside > 3 * DOUBT * DOUBT * aa * bb * qq * (aa + bb + qq);
  return isSure ? inside > 0 : shouldFlipExactly(xyz, a, b, p, q);
}

/** Of four points on one circle, the last in order is on no diagonal: so a lattice has one triangulation too. */
function shouldFlipExactly(xyz: Float64Array, a: number, b: number, p: number, q: number): boolean {
  const inside = incircle(xyz[a], xyz[a + 1], xyz[q], xyz[q + 1], xyz[b], xyz[b + 1], xyz[p], xyz[p + 1]);
  if (inside !== 0) return inside > 0;
  return precedes(xyz, precedes(xyz, p, q) ? q : p, precedes(xyz, a, b) ? b : a);
}
