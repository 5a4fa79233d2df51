import { formatNumber } from '../base/format.ts';

/** The extent of some points, edges included, as [x, y, z]. An axis that is not bounded runs between infinities. */
export interface Box {
  readonly min: readonly [number, number, number];
  readonly max: readonly [number, number, number];
}

export const NOWHERE: Box = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };

export function flatBox(west: number, south: number, east: number, north: number): Box {
  return { min: [west, south, -Infinity], max: [east, north, Infinity] };
}

export function boxOf({
  west,
  south,
  east,
  north,
}: Readonly<Record<'west' | 'south' | 'east' | 'north', number>>): Box {
  return flatBox(west, south, east, north);
}

export function isEmptyBox({ min, max }: Box): boolean {
  return !(min[0] <= max[0] && min[1] <= max[1]);
}

function combine(a: Box, b: Box, low: typeof Math.min, high: typeof Math.max): Box {
  return {
    min: [low(a.min[0], b.min[0]), low(a.min[1], b.min[1]), low(a.min[2], b.min[2])],
    max: [high(a.max[0], b.max[0]), high(a.max[1], b.max[1]), high(a.max[2], b.max[2])],
  };
}

export function unionOf(a: Box, b: Box): Box {
  return combine(a, b, Math.min, Math.max);
}

export function intersectionOf(a: Box, b: Box): Box {
  return combine(a, b, Math.max, Math.min);
}

/** Wider by `margin` on each side, seen from above. */
export function grownBox(box: Box, margin: number): Box {
  const { min, max } = box;
  if (isEmptyBox(box)) return box;
  return { min: [min[0] - margin, min[1] - margin, min[2]], max: [max[0] + margin, max[1] + margin, max[2]] };
}

/** Whether the boxes meet when seen from above. */
export function overlaps(a: Box, b: Box): boolean {
  return !isEmptyBox(intersectionOf(a, b));
}

export function describeBox({ min, max }: Box): string {
  const span = (axis: number): string => `${formatNumber(min[axis])} to ${formatNumber(max[axis])}`;
  return `x ${span(0)}, y ${span(1)}`;
}
