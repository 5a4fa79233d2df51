import type { Rect } from '../surroundings.ts';

export function hasArea({ west, south, east, north }: Rect): boolean {
  return west < east && south < north;
}

export function longerSide({ west, south, east, north }: Rect): number {
  return Math.max(east - west, north - south);
}

export function sharedRect(a: Rect, b: Rect): Rect {
  return {
    west: Math.max(a.west, b.west),
    south: Math.max(a.south, b.south),
    east: Math.min(a.east, b.east),
    north: Math.min(a.north, b.north),
  };
}

/** How far `a` must grow to touch `b`. */
export function gapBetween(a: Rect, b: Rect): number {
  return Math.max(a.west - b.east, b.west - a.east, a.south - b.north, b.south - a.north, 0);
}

/** Up to four rects that make up what `outer` has and `inner` has not. */
export function rectsAround(inner: Rect, outer: Rect): Rect[] {
  const { west, south, east, north } = inner;
  return [
    { west: -Infinity, south: -Infinity, east: Infinity, north: south },
    { west: -Infinity, south: north, east: Infinity, north: Infinity },
    { west: -Infinity, south, east: west, north },
    { west: east, south, east: Infinity, north },
  ]
    .map((side) => sharedRect(side, outer))
    .filter(hasArea);
}

/** Cuts across the longer side. */
export function halvesOf({ west, south, east, north }: Rect): Rect[] {
  const [x, y] = [(west + east) / 2, (south + north) / 2];
  const isWide = east - west > north - south;
  return [
    { west, south, east: isWide ? x : east, north: isWide ? north : y },
    { west: isWide ? x : west, south: isWide ? south : y, east, north },
  ];
}

/** A number a rounding error above `value`: the east or north edge of a rect that must hold it. */
export function justAbove(value: number): number {
  return value + Math.max(Math.abs(value) * Number.EPSILON, Number.MIN_VALUE);
}

export function hullOfRects(a: Rect, b: Rect): Rect {
  return {
    west: Math.min(a.west, b.west),
    south: Math.min(a.south, b.south),
    east: Math.max(a.east, b.east),
    north: Math.max(a.north, b.north),
  };
}

/** A little more than `radius`, even after it is added to a coordinate and taken off again. */
export function paddedRadius(radius: number, x: number, y: number): number {
  return radius + 4 * Number.EPSILON * (radius + Math.abs(x) + Math.abs(y) + 1);
}
