// Finds the nearest points to each of some queries. ../point-tree.ts copies both in, and reads the lists.
import { isCertain, LANES, MOST_IN_PACKET, nearestAt, searchPacket } from './packet';
import { addToList, endList, searchAlone, startList } from './single';
import { cut, Kind, Node, POINT_BYTES, Point, partition, plant, reserveUpTo } from './tree';

export { INDEXES, SQUARES } from './single';

const POINTS = (__heap_base + 63) & ~63;

let root = changetype<Node>(0);
let wanted: usize = 0;
let widest: f64 = 0;
let takesAny = false;
/** The addresses of the next query, and of those of the latest packet. */
let next: usize = 0;
let packetStart: usize = 0;
let packetEnd: usize = 0;
let isPacketDone = false;

/** Returns the address at which to write the points, and after them the queries. */
export function reserve(count: usize): usize {
  reserveUpTo(POINTS + count * POINT_BYTES);
  return POINTS;
}

/** Puts the queries into the order in which they are answered. With `anyWillDo`, a search ends when its list is full. */
export function begin(points: usize, queries: usize, count: usize, squaredRadius: f64, anyWillDo: bool): void {
  next = packetEnd = POINTS + points * POINT_BYTES;
  wanted = count;
  widest = squaredRadius;
  takesAny = anyWillDo;
  root = plant(POINTS, next, next + queries * POINT_BYTES);
  groupByLeaf(root, next, next + queries * POINT_BYTES);
}

function groupByLeaf(node: Node, start: usize, end: usize): void {
  if (end - start > POINT_BYTES && node.kind === Kind.Uncut) cut(node);
  if (end - start <= POINT_BYTES || node.kind !== Kind.Branch) {
    for (let at = start; at < end; at += POINT_BYTES) changetype<Point>(at).groupEnd = end;
    return;
  }
  const border = partition(start, end, node.axis, node.cut);
  groupByLeaf(node.below, start, border);
  groupByLeaf(node.above, border, end);
}

/** Lists the points for the next query, and returns how many those are. The radius is at most that of `begin`. */
export function findNext(squaredRadius: f64): usize {
  const query = changetype<Point>(next);
  if (next === packetEnd) {
    const count = min(LANES, (query.groupEnd - next) / POINT_BYTES);
    packetStart = next;
    packetEnd = next + count * POINT_BYTES;
    isPacketDone =
      count > 1 && !takesAny && wanted <= MOST_IN_PACKET && searchPacket(root, next, count, wanted, widest);
  }
  const lane = (next - packetStart) / POINT_BYTES;
  next += POINT_BYTES;
  startList(query, wanted, squaredRadius);
  if (!isPacketDone || !isCertain(lane)) searchAlone(root, takesAny);
  else for (let rank: usize = 0; rank < wanted && nearestAt(lane, rank); rank++) addToList(nearestAt(lane, rank));
  return endList();
}
