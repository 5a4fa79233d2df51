// A Delaunay triangulation that grows by Lawson's flips. Delaunator cannot add points to a finished one, and settles
// ties by the order of its sweep, which would differ from tile to tile. This one depends on the set of points alone.
import { shouldFlip, turn } from './predicates';
import {
  FRAME,
  link,
  nextEdge,
  previousEdge,
  setTriangle,
  setVertex,
  startOf,
  triangleOf,
  twinOf,
  unchecked,
  xOf,
  yOf,
  zOf,
} from './store';

const FAR: f64 = 2.0 ** 70;

export let edgeCount = 0;
/** The vertex that the next new point becomes. */
export let vertexEnd = 0;
let latest = 0;

/** Leaves a first triangle, so vast that it bends no hull, and askew so that no row of points aims at a corner. */
export function clear(): void {
  setVertex(0, -0.93 * FAR, -0.41 * FAR, 0);
  setVertex(3, 0.87 * FAR, -0.59 * FAR, 0);
  setVertex(6, 0.13 * FAR, FAR, 0);
  setTriangle(0, 0, 3, 6);
  for (let edge = 0; edge < 3; edge++) link(edge, -1);
  edgeCount = 3;
  vertexEnd = FRAME;
  latest = 0;
}

/** Walks from the triangle `from` to one that holds the position, if only on an edge. */
export function locate(x: f64, y: f64, from: i32): i32 {
  let edge = inline.always(turn(startOf(from), startOf(from + 1), x, y)) < 0 ? twinOf(from) : from;
  for (;;) {
    const next = nextEdge(edge);
    const previous = previousEdge(edge);
    const c = startOf(previous);
    if (inline.always(turn(startOf(next), c, x, y)) < 0) edge = twinOf(next);
    else if (inline.always(turn(c, startOf(edge), x, y)) < 0) edge = twinOf(previous);
    else break;
  }
  return triangleOf(edge);
}

/** Of points at one x and y, the lowest stays. */
export function insert(x: f64, y: f64, z: f64): void {
  const first = locate(x, y, latest);
  latest = first;
  for (let edge = first; edge < first + 3; edge++) {
    const vertex = startOf(edge);
    if (xOf(vertex) !== x || yOf(vertex) !== y) continue;
    setVertex(vertex, x, y, min(zOf(vertex), z));
    return;
  }
  const p = vertexEnd;
  setVertex(p, x, y, z);
  vertexEnd += 3;

  // A point on an edge makes one of the three triangles flat, and that one is always flipped away.
  const second = edgeCount;
  const third = second + 3;
  edgeCount += 6;
  setTriangle(second, startOf(first + 1), startOf(first + 2), p);
  setTriangle(third, startOf(first + 2), startOf(first), p);
  setTriangle(first, startOf(first), startOf(first + 1), p);
  link(second, twinOf(first + 1));
  link(third, twinOf(first + 2));
  link(first + 1, second + 2);
  link(second + 1, third + 2);
  link(third + 1, first + 2);
  mend(p, first, second, third);
}

/** Flips the edges that face `p` until all are Delaunay. Each is kept the first edge of its triangle. */
function mend(p: i32, first: i32, second: i32, third: i32): void {
  const bottom = unchecked;
  store<i32>(bottom, first);
  store<i32>(bottom, second, 4);
  store<i32>(bottom, third, 8);
  for (let top = bottom + 12; top > bottom; ) {
    top -= 4;
    const near = load<i32>(top);
    const twin = twinOf(near);
    if (twin < 0) continue;
    const a = startOf(near);
    const b = startOf(near + 1);
    const fromQ = previousEdge(twin);
    const q = startOf(fromQ);
    if (!shouldFlip(a, b, p, q)) continue;
    const far = triangleOf(twin);
    const beyondAQ = twinOf(nextEdge(twin));
    const beyondQB = twinOf(fromQ);
    setTriangle(near, a, q, p);
    setTriangle(far, q, b, p);
    link(far + 1, twinOf(near + 1));
    link(near, beyondAQ);
    link(far, beyondQB);
    link(near + 1, far + 2);
    store<i32>(top, far, 4);
    top += 8;
  }
}
