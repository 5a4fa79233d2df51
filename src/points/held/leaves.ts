// Sorts the points of a part into leaves of nearby ones, so that a tile reads little more than it needs, whatever the
// order of the input. It is a counting sort by cell, repeated within crowded cells: several times as quick as a k-d tree.
// Each loop is a function of its own, as V8 compiles a function with several long ones again and again.
import { Workspace } from '../../base/workspace.ts';

/** The numbers of a place: x, y, z and the point's position in its part. */
export const PLACE = 4;
/** The numbers of a leaf: west, south, east, north, and where its places end. */
export const LEAF = 5;

const USUAL_LEAF = 256;
const LARGEST_LEAF = 2048;
const MOST_ROUNDS = 24;

/** The west, south, east and north of the places at hand. */
const box = new Float64Array(4);
const work = new Workspace();

/** Points without a position come last in `places`, and are in no leaf. */
export function sortIntoLeaves(
  xs: Float64Array,
  ys: Float64Array,
  zs: Float64Array,
  count: number,
  places: Float64Array,
): Float64Array {
  const placed = listPlaces(xs, ys, zs, count, places);
  const leaves: number[] = [];
  if (placed > 0) split(places, 0, placed, 0, leaves);
  return Float64Array.from(leaves);
}

function listPlaces(xs: Float64Array, ys: Float64Array, zs: Float64Array, count: number, places: Float64Array): number {
  let placed = 0;
  for (let i = 0, last = count; i < count; i++) {
    const at = PLACE * (Number.isFinite(xs[i] + ys[i] + zs[i]) ? placed++ : --last);
    places[at] = xs[i];
    places[at + 1] = ys[i];
    places[at + 2] = zs[i];
    places[at + 3] = i;
  }
  return placed;
}

function split(places: Float64Array, start: number, end: number, round: number, leaves: number[]): void {
  measure(places, start, end);
  const longer = Math.max(box[2] - box[0], box[3] - box[1]);
  if (end - start <= LARGEST_LEAF || !(longer > 1e-9 && longer < Infinity) || round === MOST_ROUNDS) {
    leaves.push(box[0], box[1], box[2], box[3], end);
    return;
  }
  let from = start;
  for (const to of sortByCell(places, start, end)) {
    if (to > from) split(places, from, to, round + 1, leaves);
    from = to;
  }
}

function measure(places: Float64Array, start: number, end: number): void {
  box[0] = box[2] = places[PLACE * start];
  box[1] = box[3] = places[PLACE * start + 1];
  for (let at = PLACE * start; at < PLACE * end; at += PLACE) {
    if (places[at] < box[0]) box[0] = places[at];
    if (places[at] > box[2]) box[2] = places[at];
    if (places[at + 1] < box[1]) box[1] = places[at + 1];
    if (places[at + 1] > box[3]) box[3] = places[at + 1];
  }
}

/** Cuts the box into square cells, and returns where the places of each end. */
function sortByCell(places: Float64Array, start: number, end: number): Uint32Array {
  const [width, height, wanted] = [box[2] - box[0], box[3] - box[1], (end - start) / USUAL_LEAF];
  const perUnit = 1 / Math.max(Math.sqrt(width / wanted) * Math.sqrt(height), Math.max(width, height) / wanted);
  const [cols, rows] = [Math.floor(width * perUnit) + 1, Math.floor(height * perUnit) + 1];
  const ends = new Uint32Array(cols * rows);
  const unsorted = work.array('unsorted', Float64Array, PLACE * (end - start));
  const cells = work.array('cells', Uint32Array, end - start);
  unsorted.set(places.subarray(PLACE * start, PLACE * end));
  countCells(unsorted, perUnit, cols, cells, ends);
  for (let cell = 0, from = start; cell < ends.length; cell++) {
    from += ends[cell];
    ends[cell] = from - ends[cell];
  }
  deal(unsorted, cells, ends, places);
  return ends;
}

function countCells(from: Float64Array, perUnit: number, cols: number, into: Uint32Array, counts: Uint32Array): void {
  const [west, south] = box;
  for (let i = 0; i < into.length; i++) {
    into[i] = (((from[PLACE * i + 1] - south) * perUnit) | 0) * cols + (((from[PLACE * i] - west) * perUnit) | 0);
    counts[into[i]]++;
  }
}

function deal(from: Float64Array, cellOf: Uint32Array, next: Uint32Array, places: Float64Array): void {
  for (let i = 0; i < cellOf.length; i++) {
    const to = PLACE * next[cellOf[i]]++;
    places[to] = from[PLACE * i];
    places[to + 1] = from[PLACE * i + 1];
    places[to + 2] = from[PLACE * i + 2];
    places[to + 3] = from[PLACE * i + 3];
  }
}
