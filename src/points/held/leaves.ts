// Sorts the points of a part into leaves of nearby ones, so that a tile reads little more than it needs, whatever the
// order of the input. It is a counting sort by cell, repeated within crowded cells: several times as quick as a k-d tree.

/** The numbers of a place: x, y, z and the point's position in its part. */
export const PLACE = 4;
/** The numbers of a leaf: west, south, east, north, and where its places end. */
export const LEAF = 5;

const USUAL_LEAF = 256;
const LARGEST_LEAF = 2048;
const MOST_ROUNDS = 24;

/** Points without a position come last in `places`, and are in no leaf. */
export function sortIntoLeaves(
  xs: Float64Array,
  ys: Float64Array,
  zs: Float64Array,
  count: number,
  places: Float64Array,
): Float64Array {
  const order = new Uint32Array(count);
  let placed = 0;
  for (let i = 0, last = count; i < count; i++) order[Number.isFinite(xs[i] + ys[i] + zs[i]) ? placed++ : --last] = i;
  const leaves: number[] = [];
  const sorted = new Uint32Array(placed);
  const cells = new Uint32Array(placed);

  function split(start: number, end: number, round: number): void {
    const [west, south, east, north] = boxOfSome(xs, ys, order, start, end);
    const longer = Math.max(east - west, north - south);
    if (end - start <= LARGEST_LEAF || !(longer > 1e-9 && longer < Infinity) || round === MOST_ROUNDS) {
      leaves.push(west, south, east, north, end);
      return;
    }
    const wanted = (end - start) / USUAL_LEAF;
    const perUnit = 1 / Math.max(Math.sqrt((east - west) / wanted) * Math.sqrt(north - south), longer / wanted);
    const [cols, rows] = [east - west, north - south].map((length) => Math.floor(length * perUnit) + 1);
    const ends = new Uint32Array(cols * rows + 1);
    for (let i = start; i < end; i++) {
      cells[i] = (((ys[order[i]] - south) * perUnit) | 0) * cols + (((xs[order[i]] - west) * perUnit) | 0);
      ends[cells[i] + 1]++;
    }
    for (let cell = 1; cell < ends.length; cell++) ends[cell] += ends[cell - 1];
    for (let i = start; i < end; i++) sorted[start + ends[cells[i]]++] = order[i];
    order.set(sorted.subarray(start, end), start);
    for (let cell = 0, from = 0; cell < cols * rows; from = ends[cell++]) {
      if (ends[cell] > from) split(start + from, start + ends[cell], round + 1);
    }
  }

  if (placed > 0) split(0, placed, 0);
  for (let i = 0, at = 0; i < count; i++, at += PLACE) {
    const position = order[i];
    places[at] = xs[position];
    places[at + 1] = ys[position];
    places[at + 2] = zs[position];
    places[at + 3] = position;
  }
  return Float64Array.from(leaves);
}

function boxOfSome(xs: Float64Array, ys: Float64Array, order: Uint32Array, start: number, end: number): number[] {
  let west = Infinity;
  let south = Infinity;
  let east = -Infinity;
  let north = -Infinity;
  for (let i = start; i < end; i++) {
    const x = xs[order[i]];
    const y = ys[order[i]];
    if (x < west) west = x;
    if (x > east) east = x;
    if (y < south) south = y;
    if (y > north) north = y;
  }
  return [west, south, east, north];
}
