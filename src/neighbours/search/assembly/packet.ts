// Searches for four queries of one leaf at once, one in each lane of a vector, without a branch on a distance.
//
// A key is the high bits of a squared distance, with the number of the point in place of the rest. A point whose key
// has greater high bits is further. So where the last key wanted differs in them from the next, the points are certain.
import { cut, Kind, Node, POINT_BYTES, Point } from './tree';

export const LANES: usize = 4;
export const MOST_IN_PACKET: usize = 64;
const NUMBER_BITS: i32 = 511;
const NO_KEY = i32.MAX_VALUE;
/** This many of the least keys stay in registers while others are sorted in. */
const RUN: usize = 5;

/** The queries' x, y and z: two vectors of each. */
const QUERIES = memory.data(96, 16);
/** The least keys so far, in order. */
const LEAST = memory.data(16 * (64 + 5), 16);
/** The keys of a leaf's points that are within the limit, and the address of each such point so far. */
const KEYS = memory.data(16 * 512, 16);
const ADDRESSES = memory.data(4 * 512, 16);

let wanted: usize = 0;
let met = 0;
let limit = i32x4.splat(0);

/** `count` is at most LANES. False if the search met too many points, and gave up. */
export function searchPacket(root: Node, queries: usize, count: usize, most: usize, squaredRadius: f64): bool {
  for (let lane: usize = 0; lane < LANES; lane++) {
    const query = queries + min(lane, count - 1) * POINT_BYTES;
    for (let axis: usize = 0; axis < 3; axis++) store<f64>(QUERIES + 32 * axis + 8 * lane, load<f64>(query + 8 * axis));
  }
  wanted = most;
  met = 0;
  limit = i32x4.splat(i32(reinterpret<i64>(squaredRadius) >> 32) | NUMBER_BITS);
  for (let rank: usize = 0; rank < most + RUN; rank++) v128.store(LEAST + 16 * rank, i32x4.splat(NO_KEY));
  searchNode(root);
  return met <= NUMBER_BITS;
}

export function isCertain(lane: usize): bool {
  const last = keyAt(lane, wanted - 1);
  return last === NO_KEY || keyAt(lane, wanted) > (last | NUMBER_BITS);
}

/** The address of a point, or 0 after the last. Points that are about equally near may be in the wrong order. */
export function nearestAt(lane: usize, rank: usize): usize {
  const key = keyAt(lane, rank);
  return key === NO_KEY ? 0 : load<usize>(ADDRESSES + 4 * (key & NUMBER_BITS));
}

function keyAt(lane: usize, rank: usize): i32 {
  return load<i32>(LEAST + 16 * rank + 4 * lane);
}

function searchNode(node: Node): void {
  if (node.kind === Kind.Uncut) cut(node);
  if (node.kind !== Kind.Branch) {
    searchPoints(node.start, node.endOfFirst(wanted));
    return;
  }
  const isBelow = load<f64>(QUERIES + 4 * node.axis) < node.cut;
  const near = select(node.below, node.above, isBelow);
  const far = select(node.above, node.below, isBelow);
  if (met === 0 || reaches(near)) searchNode(near);
  if (reaches(far)) searchNode(far);
}

/** The high halves of the squared lengths of four offsets, rounded as the search for one query rounds them. */
function highBits(x: v128, y: v128, z: v128, otherX: v128, otherY: v128, otherZ: v128): v128 {
  return i32x4.shuffle(inline.always(squaresOf(x, y, z)), inline.always(squaresOf(otherX, otherY, otherZ)), 1, 3, 5, 7);
}

function squaresOf(x: v128, y: v128, z: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)), f64x2.mul(z, z));
}

function reaches(node: Node): bool {
  const gaps = inline.always(
    highBits(
      gapTo(node, 0, 0),
      gapTo(node, 1, 0),
      gapTo(node, 2, 0),
      gapTo(node, 0, 1),
      gapTo(node, 1, 1),
      gapTo(node, 2, 1),
    ),
  );
  return !i32x4.all_true(i32x4.gt_s(gaps, limit));
}

function gapTo(node: Node, axis: usize, pair: usize): v128 {
  const queries = v128.load(QUERIES + 32 * axis + 16 * pair);
  const low = v128.load64_splat(changetype<usize>(node) + 8 * axis, offsetof<Node>('lowXY'));
  const high = v128.load64_splat(changetype<usize>(node) + 8 * axis, offsetof<Node>('highXY'));
  return f64x2.sub(f64x2.pmin(f64x2.pmax(queries, low), high), queries);
}

function offsetTo(coordinate: v128, axis: usize, pair: usize): v128 {
  return f64x2.sub(coordinate, v128.load(QUERIES + 32 * axis + 16 * pair));
}

function searchPoints(start: usize, end: usize): void {
  if (met + i32((end - start) / POINT_BYTES) > NUMBER_BITS) {
    met = NUMBER_BITS + 1;
    limit = i32x4.splat(-1);
    return;
  }
  const most = limit;
  let number = met;
  let next = KEYS;
  for (let at = start; at < end; at += POINT_BYTES) {
    const x = v128.load64_splat(at, offsetof<Point>('x'));
    const y = v128.load64_splat(at, offsetof<Point>('y'));
    const z = v128.load64_splat(at, offsetof<Point>('z'));
    const bits = inline.always(
      highBits(
        offsetTo(x, 0, 0),
        offsetTo(y, 1, 0),
        offsetTo(z, 2, 0),
        offsetTo(x, 0, 1),
        offsetTo(y, 1, 1),
        offsetTo(z, 2, 1),
      ),
    );
    v128.store(next, v128.or(v128.and(bits, i32x4.splat(~NUMBER_BITS)), i32x4.splat(number)));
    store<usize>(ADDRESSES + 4 * number, at);
    const isWithin = i32(i32x4.bitmask(i32x4.gt_s(bits, most)) !== 15);
    number += isWithin;
    next += isWithin << 4;
  }
  met = number;
  for (let rank: usize = 0; rank <= wanted; rank += RUN) sortIn(LEAST + 16 * rank, next);
  limit = i32x4.min_s(most, v128.or(v128.load(LEAST + 16 * (wanted - 1)), i32x4.splat(NUMBER_BITS)));
}

/** Passes KEYS through a run of the least. What falls out at its end stays in KEYS, for the next run. */
function sortIn(run: usize, end: usize): void {
  let a = v128.load(run);
  let b = v128.load(run, 16);
  let c = v128.load(run, 32);
  let d = v128.load(run, 48);
  let e = v128.load(run, 64);
  for (let at = KEYS; at < end; at += 16) {
    const key = v128.load(at);
    v128.store(at, i32x4.max_s(e, key));
    e = i32x4.min_s(e, i32x4.max_s(d, key));
    d = i32x4.min_s(d, i32x4.max_s(c, key));
    c = i32x4.min_s(c, i32x4.max_s(b, key));
    b = i32x4.min_s(b, i32x4.max_s(a, key));
    a = i32x4.min_s(a, key);
  }
  v128.store(run, a);
  v128.store(run, b, 16);
  v128.store(run, c, 32);
  v128.store(run, d, 48);
  v128.store(run, e, 64);
}
