// Cuts the plane into squares anchored at the origin, by halving those that have too many points.

import { PointbinError } from '../../base/errors.ts';
import type { Run } from '../../base/run.ts';
import { type Box, boxOf, describeBox, intersectionOf, isEmptyBox, overlaps } from '../../region/box.ts';
import type { Rect } from '../surroundings.ts';
import type { Atlas } from './atlas.ts';

/** With its buffer, what an algorithm builds on them, and its garbage, a tile's point takes about this much. */
const BYTES_PER_POINT = 1000;

/** Small tiles read their buffers more often, and large ones outgrow the processor's cache. No answer depends on it. */
export function mostPointsInTile({ memory, pool }: Run): number {
  return Math.min(Math.max(memory / pool.size / BYTES_PER_POINT, 60_000), 200_000);
}
const LEAST_SIDE = 2 ** -20;

/** By default, tiles are as large as their points allow. */
export interface TileRule {
  /** All are squares from `i * size` to `(i + 1) * size`. */
  readonly size?: number;
  /** None is smaller than this, so that its buffer does not outweigh it. */
  readonly least?: number;
}

export interface PlannedTile {
  readonly rect: Rect;
  /** About how many points it has. */
  readonly points: number;
}

/** The tiles that have points and meet `window`, with neighbours mostly next to each other. */
export function planTiles(
  atlas: Atlas,
  { size, least = LEAST_SIDE }: TileRule,
  most: number,
  window?: Box,
): PlannedTile[] {
  const all = boxOf(atlas.data.bounds);
  const box = window ? intersectionOf(all, window) : all;
  if (isEmptyBox(box)) return [];
  const unit = size ?? 1;
  const [west, south, east, north] = [box.min[0], box.min[1], box.max[0], box.max[1]].map((edge) => edge / unit);
  const furthest = Math.max(-west, -south, east, north);
  if (furthest > (size ? 2 ** 48 : 1e300)) {
    throw new PointbinError(
      'LIMIT',
      `the points reach too far (${describeBox(box)}); leave the stray ones out with \`bounds\``,
    );
  }
  const tiles: PlannedTile[] = [];

  function visit(left: number, bottom: number, side: number): void {
    const rect = { west: left * unit, south: bottom * unit, east: (left + side) * unit, north: (bottom + side) * unit };
    const points = overlaps(boxOf(rect), box) ? atlas.estimate(rect) : 0;
    if (points === 0) return;
    const half = side / 2;
    const canSplit = half >= least && half > 2 ** -48 * Math.max(Math.abs(left), Math.abs(bottom));
    if (size ? side === 1 : points <= most || !canSplit) tiles.push({ rect, points });
    else for (const [right, up] of CORNERS) visit(left + right * half, bottom + up * half, half);
  }

  // Wide enough that the squares around one corner hold everything, even after rounding.
  const side = 2 ** Math.ceil(Math.log2(4 * Math.max(east - west, north - south, least, 1, furthest * 2 ** -40)));
  const [left, bottom] = [west, south].map((edge) => (Math.round(edge / side) - 1) * side);
  visit(left, bottom, 2 * side);
  return tiles;
}

const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
