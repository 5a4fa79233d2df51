// Heights on the mesh. The bits of a height follow from the position and the points, not from the way to the triangle.
import { precedes, squaredLength, turn } from './predicates';
import { FRAME, nextEdge, previousEdge, startOf, triangleOf, twinOf, xOf, yOf, zOf } from './store';

/** As a share of the coordinates: a position this near to a triangle is on it in decimal. */
const ROUNDING = 4 * F64.EPSILON;

/** The height at a position in `triangle`; NaN unless it touches a triangle with no edge over `maxEdge`. */
export function heightIn(triangle: i32, x: f64, y: f64, maxEdge: f64): f64 {
  if (!inline.always(isShort(triangle, maxEdge))) return heightBeside(triangle, x, y, maxEdge);
  const edge = inline.always(leadingEdge(triangle));
  const a = startOf(edge);
  const b = startOf(nextEdge(edge));
  const c = startOf(previousEdge(edge));
  const ofA = inline.always(turn(b, c, x, y));
  const ofB = inline.always(turn(c, a, x, y));
  const ofC = inline.always(turn(a, b, x, y));
  if (ofA !== 0 && ofB !== 0 && ofC !== 0)
    return zOf(a) + (ofB * (zOf(b) - zOf(a)) + ofC * (zOf(c) - zOf(a))) / (ofA + ofB + ofC);
  for (let at = triangle; at < triangle + 3; at++) {
    if (xOf(startOf(at)) === x && yOf(startOf(at)) === y) return zOf(startOf(at));
  }
  return heightAlong(ofA === 0 ? c : a, ofB === 0 ? c : b, x, y);
}

export function isShort(triangle: i32, maxEdge: f64): bool {
  const a = startOf(triangle);
  const b = startOf(triangle + 1);
  const c = startOf(triangle + 2);
  const most = maxEdge * maxEdge;
  if (min(a, min(b, c)) < FRAME) return false;
  return inline.always(squaredLength(a, b) <= most && squaredLength(b, c) <= most && squaredLength(c, a) <= most);
}

/** The edge that leaves the first corner by position. Arithmetic that starts there rounds alike in every mesh. */
export function leadingEdge(triangle: i32): i32 {
  const edge = triangle + i32(!inline.always(precedes(startOf(triangle), startOf(triangle + 1))));
  return select(triangle + 2, edge, inline.always(precedes(startOf(triangle + 2), startOf(edge))));
}

function heightAlong(one: i32, other: i32, x: f64, y: f64): f64 {
  const a = precedes(one, other) ? one : other;
  const b = one + other - a;
  const along = (x - xOf(a)) * (xOf(b) - xOf(a)) + (y - yOf(a)) * (yOf(b) - yOf(a));
  return zOf(a) + (along / squaredLength(a, b)) * (zOf(b) - zOf(a));
}

/** A triangle that is left out still has the corners and edges that it shares with those that count. */
function heightBeside(triangle: i32, x: f64, y: f64, maxEdge: f64): f64 {
  const near = ROUNDING * max(abs(x), abs(y));
  for (let edge = triangle; edge < triangle + 3; edge++) {
    const a = startOf(edge);
    if (abs(xOf(a) - x) > near || abs(yOf(a) - y) > near) continue;
    for (let spoke = twinOf(previousEdge(edge)); spoke !== edge; spoke = twinOf(previousEdge(spoke))) {
      if (isShort(triangleOf(spoke), maxEdge)) return zOf(a);
    }
  }
  for (let edge = triangle; edge < triangle + 3; edge++) {
    const a = startOf(edge);
    const b = startOf(nextEdge(edge));
    const area = turn(a, b, x, y);
    const isOnEdge = area * area <= near * near * squaredLength(a, b);
    if (isOnEdge && twinOf(edge) >= 0 && isShort(triangleOf(twinOf(edge)), maxEdge)) return heightAlong(a, b, x, y);
  }
  return F64.NaN;
}
