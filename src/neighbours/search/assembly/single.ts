// The search for one query, and the exact order of the points that any search has met.

import { cut, Kind, Node, POINT_BYTES, Point } from './tree';

export const MOST_WANTED = 1024;
/** The points found, nearest first: their squared distances and indexes. One that precedes all is in front of them. */
export const SQUARES = memory.data(8 * (MOST_WANTED + 1), 16) + 8;
export const INDEXES = memory.data(4 * MOST_WANTED, 16);
const ADDRESSES = memory.data(4 * MOST_WANTED, 16);
/** The least squared distances so far, in order, two to a vector. Only they are kept in order during a search. */
const LEAST = memory.data(8 * MOST_WANTED, 16);
/** The points that were within the limit when they were met: a squared distance and an address each. */
const MET_BYTES: usize = 16;
const MOST_MET: usize = 4 * MOST_WANTED;
const MET = memory.data(16 * 4 * MOST_WANTED, 16);
let wanted: usize = 0;
let metEnd: usize = 0;
/** No point with a greater squared distance can enter the list. */
let limit: f64 = 0;
let takesAny = false;
const QUERY = changetype<Point>(memory.data(offsetof<Point>(), 16));

export function startList(query: Point, count: usize, squaredRadius: f64): void {
  QUERY.x = query.x;
  QUERY.y = query.y;
  QUERY.z = query.z;
  wanted = count;
  limit = squaredRadius;
  metEnd = MET;
  store<f64>(SQUARES - 8, -1);
}

export function addToList(at: usize): void {
  metEnd = meet(at, metEnd, QUERY.x, QUERY.y, QUERY.z, limit);
}

export function searchAlone(root: Node, anyWillDo: bool): void {
  for (let at = LEAST; at < LEAST + 8 * wanted; at += 16) v128.store(at, f64x2.splat(Infinity));
  takesAny = anyWillDo;
  if (squareToBox(root) <= limit) search(root);
  dropFar();
}

/** Returns how many points are in the list. */
export function endList(): usize {
  const found = listNearest();
  for (let i: usize = 0; i < found; i++) store<i32>(INDEXES + 4 * i, load<Point>(ADDRESSES + 4 * i).index);
  return found;
}

/** Writes an entry of MET, and returns where the next goes: over this one, unless the point is within `most`. */
function meet(at: usize, entry: usize, x: f64, y: f64, z: f64, most: f64): usize {
  const point = changetype<Point>(at);
  const square = (point.x - x) * (point.x - x) + (point.y - y) * (point.y - y) + (point.z - z) * (point.z - z);
  store<f64>(entry, square);
  store<usize>(entry, at, 8);
  return entry + usize(square <= most) * MET_BYTES;
}

function search(node: Node): void {
  if (node.kind === Kind.Uncut) cut(node);
  if (node.kind !== Kind.Branch) {
    searchPoints(node.start, node.endOfFirst(wanted));
    return;
  }
  const beyond = load<f64>(changetype<usize>(QUERY) + node.axis) - node.cut;
  const near = select(node.below, node.above, beyond < 0);
  const far = select(node.above, node.below, beyond < 0);
  if (limit === Infinity || squareToBox(near) <= limit) search(near);
  if (beyond * beyond <= limit && squareToBox(far) <= limit) search(far);
}

/** Rounded like the distance to a point, so that it never exceeds that of a point in the box. */
function squareToBox(node: Node): f64 {
  const xy = v128.load(changetype<usize>(QUERY));
  const z = v128.load(changetype<usize>(QUERY), 16);
  const across = f64x2.sub(f64x2.pmin(f64x2.pmax(xy, node.lowXY), node.highXY), xy);
  const up = f64x2.extract_lane(f64x2.sub(f64x2.pmin(f64x2.pmax(z, node.lowZ), node.highZ), z), 0);
  const squares = f64x2.mul(across, across);
  return f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1) + up * up;
}

/** Has no branch on a distance: those cannot be predicted, and would take most of the time. */
function searchPoints(start: usize, end: usize): void {
  if (metEnd > MET + (MOST_MET - 2 * MOST_WANTED) * MET_BYTES) keepNearest();
  const x = QUERY.x;
  const y = QUERY.y;
  const z = QUERY.z;
  const most = limit;
  const first = metEnd;
  let next = first;
  for (let at = start; at < end; at += POINT_BYTES) next = inline.always(meet(at, next, x, y, z, most));
  metEnd = next;
  const leastEnd = LEAST + 8 * wanted;
  for (let met = first; met < next; met += MET_BYTES) {
    const square = v128.load64_splat(met);
    let before = f64x2.splat(0);
    for (let at = LEAST; at < leastEnd; at += 16) {
      const two = v128.load(at);
      v128.store(at, f64x2.pmin(two, f64x2.pmax(square, f64x2.shuffle(before, two, 1, 2))));
      before = two;
    }
  }
  const furthest = load<f64>(leastEnd - 8);
  if (furthest < Infinity) limit = takesAny ? -1 : furthest;
}

function dropFar(): void {
  const furthest = load<f64>(LEAST + 8 * wanted - 8);
  let end = MET;
  for (let met = MET; met < metEnd; met += MET_BYTES) {
    const entry = v128.load(met);
    v128.store(end, entry);
    end += usize(f64x2.extract_lane(entry, 0) <= furthest) * MET_BYTES;
  }
  metEnd = end;
}

/** Puts the nearest of the points that were met into the list, and returns how many those are. */
function listNearest(): usize {
  let count: usize = 0;
  for (let met = MET; met < metEnd; met += MET_BYTES) {
    const square = load<f64>(met);
    const point = load<Point>(met, 8);
    let place = count;
    if (count < wanted) count++;
    else if (!inline.always(comesBefore(point, square, --place))) continue;
    for (; inline.always(comesBefore(point, square, place - 1)); place--) {
      store<f64>(SQUARES + 8 * place, load<f64>(SQUARES + 8 * place - 8));
      store<usize>(ADDRESSES + 4 * place, load<usize>(ADDRESSES + 4 * place - 4));
    }
    store<f64>(SQUARES + 8 * place, square);
    store<Point>(ADDRESSES + 4 * place, point);
  }
  return count;
}

function keepNearest(): void {
  dropFar();
  const count = listNearest();
  metEnd = MET;
  for (let place: usize = 0; place < count; place++, metEnd += MET_BYTES) {
    store<f64>(metEnd, load<f64>(SQUARES + 8 * place));
    store<usize>(metEnd, load<usize>(ADDRESSES + 4 * place), 8);
  }
}

function comesBefore(point: Point, square: f64, place: usize): bool {
  const other = load<f64>(SQUARES + 8 * place);
  return square < other || (square === other && winsTie(point, load<Point>(ADDRESSES + 4 * place)));
}

/** By position first, which does not depend on the order in which parts of the plane are read. */
function winsTie(a: Point, b: Point): bool {
  if (a.x !== b.x) return a.x < b.x;
  if (a.y !== b.y) return a.y < b.y;
  return a.z !== b.z ? a.z < b.z : a.index < b.index;
}
