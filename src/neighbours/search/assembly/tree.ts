// A k-d tree that is cut only where a search goes, so that a few searches among many points cost little.

const MOST_IN_LEAF: usize = 32;

@unmanaged
export class Point {
  x: f64;
  y: f64;
  z: f64;
  index: i32;
  /** Of a query: the address after the last that is in its leaf. */
  groupEnd: usize;
}
export const POINT_BYTES: usize = offsetof<Point>();

export enum Kind {
  Uncut,
  Branch,
  Leaf,
  /** Any number of points at one place, the earliest in front. */
  Pile,
}

@unmanaged
export class Node {
  /** The corners of the box around the points, with z in the first lane. */
  lowXY: v128;
  lowZ: v128;
  highXY: v128;
  highZ: v128;
  /** The addresses of the points. */
  start: usize;
  end: usize;
  kind: Kind;
  /** Of a branch: the offset of a coordinate in a point, and the value at which `above` begins. */
  axis: usize;
  cut: f64;
  below: Node;
  above: Node;

  /** Of a leaf or a pile: where the points end that can be among the `count` nearest. */
  @inline endOfFirst(count: usize): usize {
    return this.kind === Kind.Pile ? min(this.end, this.start + count * POINT_BYTES) : this.end;
  }
}

let free: usize = 0;

export function reserveUpTo(end: usize): void {
  const missing = <i32>(end >> 16) + 1 - memory.size();
  if (missing > 0 && memory.grow(missing + 16) < 0) unreachable();
}

export function plant(start: usize, end: usize, nodesAt: usize): Node {
  free = nodesAt;
  return nodeOf(start, end);
}

function nodeOf(start: usize, end: usize): Node {
  const node = changetype<Node>(free);
  free += offsetof<Node>();
  reserveUpTo(free);
  let lowXY = f64x2.splat(Infinity);
  let lowZ = lowXY;
  let highXY = f64x2.neg(lowXY);
  let highZ = highXY;
  for (let at = start; at < end; at += POINT_BYTES) {
    const xy = v128.load(at);
    const z = v128.load64_zero(at, 16);
    lowXY = f64x2.pmin(lowXY, xy);
    lowZ = f64x2.pmin(lowZ, z);
    highXY = f64x2.pmax(highXY, xy);
    highZ = f64x2.pmax(highZ, z);
  }
  node.lowXY = lowXY;
  node.lowZ = lowZ;
  node.highXY = highXY;
  node.highZ = highZ;
  node.start = start;
  node.end = end;
  node.kind = end - start > MOST_IN_LEAF * POINT_BYTES ? Kind.Uncut : Kind.Leaf;
  return node;
}

/** Halves the longest side of the box. */
export function cut(node: Node): void {
  let low: f64 = 0;
  let high: f64 = 0;
  for (let axis: usize = 0; axis < 24; axis += 8) {
    const from = load<f64>(changetype<usize>(node) + axis, offsetof<Node>('lowXY'));
    const to = load<f64>(changetype<usize>(node) + axis, offsetof<Node>('highXY'));
    if (!(to - from > high - low)) continue;
    node.axis = axis;
    low = from;
    high = to;
  }
  if (low === high) {
    makePile(node);
    return;
  }
  const middle = low / 2 + high / 2;
  node.cut = middle > low ? middle : high;
  const border = partition(node.start, node.end, node.axis, node.cut);
  node.below = nodeOf(node.start, border);
  node.above = nodeOf(border, node.end);
  node.kind = Kind.Branch;
}

/** Swaps every point, since a branch would be mispredicted half of the time. */
export function partition(start: usize, end: usize, axis: usize, value: f64): usize {
  let border = start;
  for (let at = start; at < end; at += POINT_BYTES) {
    const isBelow = load<f64>(at + axis) < value;
    swap(at, border);
    border += usize(isBelow) * POINT_BYTES;
  }
  return border;
}

function makePile(node: Node): void {
  for (let at = node.start; at < node.end; at += POINT_BYTES) {
    if (changetype<Point>(at).index < changetype<Point>(node.start).index) swap(at, node.start);
  }
  node.kind = Kind.Pile;
}

function swap(a: usize, b: usize): void {
  const front = v128.load(a);
  const back = v128.load(a, 16);
  v128.store(a, v128.load(b));
  v128.store(a, v128.load(b, 16), 16);
  v128.store(b, front);
  v128.store(b, back, 16);
}
