// Under foliage, a last return a little above the ground is likely a shrub; in the open it is likely the ground.
import type { CellRange } from './cells.ts';
import type { Seeds } from './seeds.ts';

const LEAFY_RADIUS = 4;
const LEAFY_SHARE = 0.2;

/** For each cell of `range`, from 0 in the open to 1 where many pulses nearby have several returns. */
export function findFoliage({ cols, points, split }: Seeds, range: CellRange): Float32Array {
  const foliage = new Float32Array(points.length);
  // Sums over the rows of the window, by column.
  const [all, several] = [new Float64Array(cols), new Float64Array(cols)];
  const addRow = (row: number, sign: number): void => {
    for (let col = 0; col < cols; col++) {
      all[col] += sign * points[row * cols + col];
      several[col] += sign * split[row * cols + col];
    }
  };
  for (let row = range.bottom - LEAFY_RADIUS; row < range.bottom + LEAFY_RADIUS; row++) addRow(row, 1);
  for (let row = range.bottom; row < range.top; row++) {
    addRow(row + LEAFY_RADIUS, 1);
    let total = 0;
    let leafy = 0;
    for (let col = range.left - 2 * LEAFY_RADIUS; col < range.right; col++) {
      total += all[col + LEAFY_RADIUS];
      leafy += several[col + LEAFY_RADIUS];
      if (col < range.left) continue;
      if (leafy > 0) foliage[row * cols + col] = Math.min(leafy / total / LEAFY_SHARE, 1);
      total -= all[col - LEAFY_RADIUS];
      leafy -= several[col - LEAFY_RADIUS];
    }
    addRow(row - LEAFY_RADIUS, -1);
  }
  return foliage;
}

/** A factor for a limit: 1 in the open, and `least` under full foliage. */
export function stricter(foliage: number, least: number): number {
  return 1 - foliage * (1 - least);
}
