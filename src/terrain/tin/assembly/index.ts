// A triangulation, and the loops over a batch of positions. ../mesh.ts is the other side of these functions.
import { indexAt, orderAlongCurve } from './curve-order';
import { edgeCount, insert, locate } from './delaunay';
import { heightIn } from './interpolate';
import { squaredLength, turn } from './predicates';
import { listed, startOf, xOf, xs, yOf, ys, zs } from './store';

export { clear, edgeCount, locate, vertexEnd } from './delaunay';
export { heightIn, isShort, leadingEdge } from './interpolate';
export { precedes, turn } from './predicates';
export { listed, reserve, starts, twins, XYZ, xs, ys, zs } from './store';

/** Each round inserts this many times the points of the round before. */
const GROWTH = 16;

/**
 * Ever denser samples, each along the curve (Amenta, Choi and Rote, 2003). The samples keep rows of points from making
 * long triangles that are flipped again and again.
 */
export function insertBatch(count: i32): void {
  orderAlongCurve(count);
  let widest = 1;
  while (widest < count / GROWTH) widest *= GROWTH;
  for (let stride = widest; stride >= 1; stride /= GROWTH) {
    for (let rank = 0, nth = 0; rank < count; rank += stride, nth++) {
      if (stride < widest && nth % GROWTH === 0) continue;
      const at = indexAt(rank) << 3;
      insert(load<f64>(xs + at), load<f64>(ys + at), load<f64>(zs + at));
    }
  }
}

let triangle = 0;
let length = 0;

function list(value: i32): void {
  store<i32>(listed + (length++ << 2), value);
}

function writeHeight(index: i32, x: f64, y: f64, maxEdge: f64): void {
  triangle = locate(x, y, triangle);
  const height = heightIn(triangle, x, y, maxEdge);
  store<f64>(zs + (index << 3), height);
  if (F64.isNaN(height)) list(index);
}

/** Writes the heights of the batch. Lists the positions that have none, and returns how many those are. */
export function heightsOfBatch(count: i32, maxEdge: f64): i32 {
  triangle = length = 0;
  orderAlongCurve(count);
  for (let rank = 0; rank < count; rank++) {
    const i = indexAt(rank);
    writeHeight(i, load<f64>(xs + (i << 3)), load<f64>(ys + (i << 3)), maxEdge);
  }
  return length;
}

/** The same for each x with each y, row by row. */
export function heightsOfRows(cols: i32, rows: i32, maxEdge: f64): i32 {
  triangle = length = 0;
  for (let row = 0; row < rows; row++) {
    // To and fro, so that each cell is next to the one before.
    for (let step = 0; step < cols; step++) {
      const col = row & 1 ? cols - 1 - step : step;
      writeHeight(row * cols + col, load<f64>(xs + (col << 3)), load<f64>(ys + (row << 3)), maxEdge);
    }
  }
  return length;
}

/** Lists the triangles from `first` on whose circles may reach beyond the edges, and returns how many those are. */
export function listReaching(first: i32, west: f64, south: f64, east: f64, north: f64): i32 {
  length = 0;
  for (let at = first; at < edgeCount; at += 3) {
    const a = startOf(at);
    const b = startOf(at + 1);
    const c = startOf(at + 2);
    const x = xOf(a);
    const y = yOf(a);
    // A circle's diameter is the product of the sides over twice the area. Asking for half more covers any rounding.
    const area = inline.always(turn(b, c, x, y));
    const squared = 1.5 * inline.always(squaredLength(a, b) * squaredLength(b, c) * squaredLength(c, a));
    const diameter = sqrt(squared) / area;
    if (!(x - diameter > west && x + diameter < east && y - diameter > south && y + diameter < north)) list(at);
  }
  return length;
}
