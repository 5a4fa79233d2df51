// Fills a patch in three steps, each of which keeps a plane a plane and costs the same per cell whatever the reach:
// lines across each hole in four directions; the slope of the rim carried on where no line crosses; a little smoothing.
// A cell's value depends on its surroundings alone, so patches meet without seams.

import type { Workspace } from '../../base/workspace.ts';
import { nearestData } from './nearest.ts';
import type { Patch } from './patch.ts';
import { PlaneFit } from './plane-fit.ts';
import { smooth, smoothingRim } from './smooth.ts';

/** How far from a cell of the rim its slope is looked for, and how many cells make one. */
const MOST_SLOPE_RADIUS = 12;
const CELLS_FOR_SLOPE = 12;
/** A slope that leaves this share of the rim's variance unexplained is carried on for one cell; a better one, further. */
const MISFIT_FOR_ONE_CELL = 0.02;

/** The surroundings that a fill of this reach looks at. */
export function rimFor(reach: number): number {
  return 2 * reach + MOST_SLOPE_RADIUS + smoothingRim(reach);
}

/** Returns a smaller patch around the same wanted cells. */
export function fillPatch(given: Patch, reach: number, workspace: Workspace): Patch {
  const patch = { ...given, rim: given.rim - smoothingRim(reach) };
  const [rows, cols] = [patch.rows - 2 * patch.rim, patch.cols - 2 * patch.rim];
  const values = new Float64Array(rows * cols);
  const weights = workspace.array('weights', Float64Array, values.length).fill(0);
  for (const [down, across] of [
    [0, 1],
    [1, 0],
    [1, 1],
    [1, -1],
  ])
    addLines(patch, down, across, 2 * reach, values, weights);

  const nearest = nearestData(patch, reach, workspace);
  const extend = slopeExtender(patch);
  const clearances = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++) {
    const [row, col] = [Math.floor(at / cols), at % cols];
    const own = (row + patch.rim) * patch.cols + col + patch.rim;
    const source = nearest[at];
    if (source === own || source < 0) values[at] = patch.values[own];
    else {
      values[at] = weights[at] > 0 ? values[at] / weights[at] : extend(source, own);
      const [down, across] = [
        Math.floor(source / patch.cols) - row - patch.rim,
        (source % patch.cols) - col - patch.rim,
      ];
      const distance = Math.sqrt(down * down + across * across);
      clearances[at] = Math.min(distance, row, col, rows - 1 - row, cols - 1 - col, 255);
    }
  }
  smooth(values, cols, clearances, reach, weights);
  return { values, rows, cols, rim: smoothingRim(reach) };
}

/** Along one direction, adds the straight line over each gap of at most `longest` cells. Near ends weigh most. */
function addLines(
  patch: Patch,
  down: number,
  across: number,
  longest: number,
  sums: Float64Array,
  weights: Float64Array,
): void {
  const { values, rows, cols, rim } = patch;
  const [height, width] = [rows - 2 * rim, cols - 2 * rim];
  const [step, stepInside] = [down * cols + across, down * width + across];
  const squaredStep = down * down + across * across;
  const stepsToData = (from: number, by: number): number => {
    let steps = 1;
    while (steps <= longest && Number.isNaN(values[from + steps * by])) steps++;
    return steps;
  };
  // Each gap is taken up at its first wanted cell, so the rim is looked at only where a gap reaches into it.
  for (let row = 0; row < height; row++) {
    for (let col = 0, at = (row + rim) * cols + rim; col < width; col++, at++) {
      if (!Number.isNaN(values[at])) continue;
      const hasCellBefore = row >= down && col >= across && col - across < width;
      if (hasCellBefore && Number.isNaN(values[at - step])) continue;
      const ahead = stepsToData(at, step);
      const span = ahead + stepsToData(at, -step);
      if (span > longest + 1) continue;
      const end = values[at + ahead * step];
      const rise = (values[at + (ahead - span) * step] - end) / span;
      const room = Math.min(down ? height - row : width, across > 0 ? width - col : across < 0 ? col + 1 : height);
      for (let back = ahead, to = row * width + col; back > Math.max(ahead - room, 0); back--, to += stepInside) {
        const weight = 1 / (squaredStep * back * (span - back));
        sums[to] += weight * (end + back * rise);
        weights[to] += weight;
      }
    }
  }
}

/** Gives the value at cell `to` of the slope at cell `from`. A rim that is no plane, such as a bank, soon levels off. */
function slopeExtender({ values, cols }: Patch): (from: number, to: number) => number {
  const fit = new PlaneFit();
  const slopes = new Map<number, readonly [x: number, y: number, cells: number]>();
  const slopeAt = (cell: number): readonly [x: number, y: number, cells: number] => {
    fit.clear();
    fit.add(0, 0, 0);
    for (let radius = 1; radius <= MOST_SLOPE_RADIUS && !(fit.solve() && fit.count >= CELLS_FOR_SLOPE); radius++) {
      for (let y = -radius; y <= radius; y++) {
        for (let x = -radius; x <= radius; x += Math.abs(y) === radius ? 1 : 2 * radius) {
          const rise = values[cell + y * cols + x] - values[cell];
          if (!Number.isNaN(rise)) fit.add(x, y, rise);
        }
      }
    }
    const isPlane = fit.solve() && fit.count > 3;
    return [fit.slopeX, fit.slopeY, isPlane ? MISFIT_FOR_ONE_CELL / fit.misfit : 0];
  };
  return (from, to) => {
    const slope = slopes.get(from) ?? slopeAt(from);
    slopes.set(from, slope);
    const [x, y] = [(to % cols) - (from % cols), Math.floor(to / cols) - Math.floor(from / cols)];
    return values[from] + (slope[0] * x + slope[1] * y) * Math.min(slope[2] / Math.hypot(x, y), 1);
  };
}
