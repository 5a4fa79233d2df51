// The grid of a job: what the user gave, and the rest from the extent of the data.
import { PointbinError, type Warn } from '../../base/errors.ts';
import { formatNumber } from '../../base/format.ts';
import { suggestResolution } from '../../binning/resolution.ts';
import type { Selection } from '../../points/select/selection.ts';
import { type Box, describeBox, flatBox, intersectionOf, isEmptyBox } from '../../region/box.ts';
import { coverDown, coverUp } from '../../region/cover.ts';
import { Region, type Window } from '../../region/region.ts';
import type { GivenGrid } from './given-grid.ts';

/** What is known or claimed of the points, before any selection. */
export interface Survey {
  readonly count: number;
  readonly bounds: Box;
}

function spanning(
  box: Box,
  [across, down]: readonly [number, number],
  isCentred: boolean,
): NonNullable<GivenGrid['edges']> {
  const { min, max } = box;
  if (isCentred)
    return { west: min[0] - across / 2, east: max[0] + across / 2, south: min[1] - down / 2, north: max[1] + down / 2 };
  const [[west, east], [south, north]] = [coverUp(min[0], max[0], across), coverDown(min[1], max[1], down)];
  return { west, east, south, north };
}

/** A grid of one level. `survey` is needed unless the edges and the cell size are given. */
export function fitPlan(
  given: GivenGrid,
  survey: Survey | undefined,
  { polygon }: Selection,
  isCentred: boolean,
): Region {
  if (given.template) return withLevels(given.template, [0, 1], 1);
  const { count = 0, bounds = flatBox(0, 0, 0, 0) } = survey ?? {};
  const size = suggestResolution(count, bounds);
  const cell = given.cell ?? [size, size];
  const box = polygon && !isCentred ? intersectionOf(bounds, polygon.box) : bounds;
  if (!given.edges && polygon && isEmptyBox(box)) {
    const problem = `the polygon (${describeBox(polygon.box)}) misses the points (${describeBox(bounds)})`;
    throw new PointbinError('NO_POINTS', `${problem}; give it in the CRS of the points`);
  }
  const { west, south, east, north } = given.edges ?? spanning(box, cell, isCentred);
  return new Region({ west, south, east, north, xresolution: cell[0], yresolution: cell[1] });
}

function withLevels(plan: Region, [bottom, top]: readonly [number, number], zresolution: number): Region {
  const { xresolution, yresolution } = plan;
  return Object.assign(new Region({ ...plan, bottom, top, zresolution, levels: undefined }), {
    xresolution,
    yresolution,
  });
}

/** `range` is that of the heights to bin, and is needed unless the levels' are given. */
export function fitLevels(
  plan: Region,
  given: GivenGrid,
  range: readonly [number, number],
  { zrange }: Selection,
): Region {
  const size = given.zresolution ?? given.cell?.[0] ?? plan.xresolution;
  const [low, high] = [Math.max(range[0], zrange?.[0] ?? -Infinity), Math.min(range[1], zrange?.[1] ?? Infinity)];
  return withLevels(plan, given.heights ?? (low <= high ? coverUp(low, high, size) : [0, size]), size);
}

/** The cells of `region` that `part` is, if it is some of them. */
export function windowIn(region: Region, part: Region): Window | undefined {
  const keys = ['xresolution', 'yresolution', 'zresolution', 'bottom', 'top'] as const;
  const [row, col] = [(region.north - part.north) / region.yresolution, (part.west - region.west) / region.xresolution];
  const window = { row: Math.round(row) + 0, col: Math.round(col) + 0, rows: part.rows, cols: part.cols };
  const isAligned =
    keys.every((key) => region[key] === part[key]) && Math.abs(row - window.row) + Math.abs(col - window.col) < 1e-6;
  const isInside =
    window.row >= 0 &&
    window.col >= 0 &&
    window.row + part.rows <= region.rows &&
    window.col + part.cols <= region.cols;
  return isAligned && isInside ? window : undefined;
}

/** Says where given edges have made a given cell size yield. */
export function warnOfAdjustment(
  { cell, zresolution }: GivenGrid,
  region: Region,
  isVolume: boolean,
  warn: Warn,
): void {
  const differs = (wanted: number | undefined, got: number): boolean => Math.abs((wanted ?? got) / got - 1) > 1e-9;
  if (differs(cell?.[0], region.xresolution) || differs(cell?.[1], region.yresolution)) {
    const size = `${formatNumber(region.xresolution)} x ${formatNumber(region.yresolution)}`;
    warn(`the resolution does not divide the extent, so cells are ${size}; change the bounds to keep it`);
  }
  if (isVolume && differs(zresolution, region.zresolution)) {
    warn(`the z resolution does not divide the z bounds, so levels are ${formatNumber(region.zresolution)} high`);
  }
}
