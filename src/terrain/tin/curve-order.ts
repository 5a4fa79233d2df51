import { type Coordinates, extentOfPoints, positionsAt } from '../../neighbours/search/point-list.ts';

const BITS = 12;
const MOST_AT_A_PLACE = 64;
/** Each round inserts this many times the points of the round before. */
const GROWTH = 16;

/** By orientation and by four bits each of x and y: eight bits of the place on a Hilbert curve, and the next orientation. */
const STEPS = Uint16Array.from({ length: 1024 }, (_, entry) => {
  let [isSwapped, isMirrored, place] = [(entry >> 8) & 1, entry >> 9, 0];
  for (let bit = 3; bit >= 0; bit--) {
    const across = ((entry >> (bit + (isSwapped ? 0 : 4))) & 1) ^ isMirrored;
    const up = ((entry >> (bit + (isSwapped ? 4 : 0))) & 1) ^ isMirrored;
    place = (place << 2) | ((3 * across) ^ up);
    if (up === 0) [isSwapped, isMirrored] = [isSwapped ^ 1, isMirrored ^ across];
  }
  return place | (isSwapped << 8) | (isMirrored << 9);
});

/**
 * Ever denser samples, each along a Hilbert curve (Amenta, Choi and Rote, 2003): the curve keeps the walk to the next
 * point short, and the samples keep rows of points from making long triangles that are flipped again and again.
 */
export function insertionOrder(points: Coordinates): Uint32Array {
  const { count } = points;
  const along = alongCurve(points);
  const order = new Uint32Array(count);
  let stride = 1;
  while (stride * GROWTH < count) stride *= GROWTH;
  for (let at = 1; stride >= 1; stride /= GROWTH) {
    for (let i = stride, nth = 1; i < count; i += stride, nth++) if (nth % GROWTH !== 0) order[at++] = along[i];
  }
  return order.fill(along[0], 0, 1);
}

/** The indexes of points along a Hilbert curve. A crowd at one place on it, as beside a stray, gets a curve of its own. */
export function alongCurve(points: Coordinates): Uint32Array {
  const places = curvePlaces(points);
  const along = sortedBy(places);
  for (let from = 0, to = 0; from < along.length; from = to) {
    while (to < along.length && places[along[to]] === places[along[from]]) to++;
    if (to - from <= MOST_AT_A_PLACE || to - from === along.length) continue;
    const crowd = along.slice(from, to);
    along.set(
      alongCurve(positionsAt(points, crowd)).map((at) => crowd[at]),
      from,
    );
  }
  return along;
}

function curvePlaces(points: Coordinates): Uint32Array {
  const { count, x, y } = points;
  const { west, south, east, north } = extentOfPoints(points);
  const scale = ((1 << BITS) - 1) / Math.max(east - west, north - south);
  const places = new Uint32Array(count);
  for (let i = 0; i < count; i++) {
    const col = ((x[i] - west) * scale) | 0;
    const row = ((y[i] - south) * scale) | 0;
    let place = 0;
    for (let shift = BITS - 4, step = 0; shift >= 0; shift -= 4) {
      step = STEPS[(step & 0x300) | (((col >> shift) & 15) << 4) | ((row >> shift) & 15)];
      place = (place << 8) | (step & 255);
    }
    places[i] = place;
  }
  return places;
}

const digitStarts = new Uint32Array((1 << BITS) + 1);

/** The indexes of `keys` in ascending order, by radix sort. */
function sortedBy(keys: Uint32Array): Uint32Array {
  let [from, to] = [new Uint32Array(keys.length), new Uint32Array(keys.length)];
  for (let i = 0; i < keys.length; i++) from[i] = i;
  const mask = (1 << BITS) - 1;
  for (let shift = 0; shift < 2 * BITS; shift += BITS) {
    digitStarts.fill(0);
    for (let i = 0; i < keys.length; i++) digitStarts[((keys[i] >>> shift) & mask) + 1]++;
    for (let digit = 1; digit <= mask; digit++) digitStarts[digit] += digitStarts[digit - 1];
    for (let i = 0; i < keys.length; i++) to[digitStarts[(keys[from[i]] >>> shift) & mask]++] = from[i];
    [from, to] = [to, from];
  }
  return from;
}
