// Exact tests, on any coordinates. Rounded arithmetic decides nearly all of them, and robust-predicates the rest.
import { xOf, yOf } from './store';

declare function orient2d(ax: f64, ay: f64, bx: f64, by: f64, cx: f64, cy: f64): f64;
declare function incircle(ax: f64, ay: f64, bx: f64, by: f64, cx: f64, cy: f64, dx: f64, dy: f64): f64;

/** Above the relative rounding error of either determinant. */
const DOUBT = 2e-15;

/** Twice the area of a, b and a position: positive if they turn left, and 0 only if they are in line. */
export function turn(a: i32, b: i32, x: f64, y: f64): f64 {
  const left = (xOf(a) - x) * (yOf(b) - y);
  const right = (yOf(a) - y) * (xOf(b) - x);
  const area = left - right;
  return abs(area) >= DOUBT * abs(left + right) ? area : -orient2d(xOf(a), yOf(a), xOf(b), yOf(b), x, y);
}

/** Orders vertices by position alone. */
export function precedes(a: i32, b: i32): bool {
  return bool(i32(xOf(a) < xOf(b)) | (i32(xOf(a) === xOf(b)) & i32(yOf(a) < yOf(b))));
}

export function squaredLength(a: i32, b: i32): f64 {
  const dx = xOf(a) - xOf(b);
  const dy = yOf(a) - yOf(b);
  return dx * dx + dy * dy;
}

/** Whether the triangles a, b, p and b, a, q should share the edge p, q instead. */
export function shouldFlip(a: i32, b: i32, p: i32, q: i32): bool {
  const ax = xOf(a) - xOf(p);
  const ay = yOf(a) - yOf(p);
  const bx = xOf(b) - xOf(p);
  const by = yOf(b) - yOf(p);
  const qx = xOf(q) - xOf(p);
  const qy = yOf(q) - yOf(p);
  const aa = ax * ax + ay * ay;
  const bb = bx * bx + by * by;
  const qq = qx * qx + qy * qy;
  const inside = aa * (qx * by - qy * bx) + qq * (bx * ay - by * ax) + bb * (ax * qy - ay * qx);
  // No term exceeds the root of aa * bb * qq times a length, which spares adding up their sizes.
  const isSure = inside * inside > 3 * DOUBT * DOUBT * aa * bb * qq * (aa + bb + qq);
  return isSure ? inside > 0 : shouldFlipExactly(a, b, p, q);
}

/** Of four points on one circle, the last in order is on no diagonal: so a lattice has one triangulation too. */
function shouldFlipExactly(a: i32, b: i32, p: i32, q: i32): bool {
  const inside = incircle(xOf(a), yOf(a), xOf(q), yOf(q), xOf(b), yOf(b), xOf(p), yOf(p));
  if (inside !== 0) return inside > 0;
  return precedes(precedes(p, q) ? q : p, precedes(a, b) ? b : a);
}
