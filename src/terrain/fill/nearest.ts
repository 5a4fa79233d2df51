// The exact Euclidean distance transform of Meijster, Roerdink and Hesselink (2000), in whole numbers.

import type { Workspace } from '../../base/workspace.ts';
import type { Patch } from './patch.ts';

/** For each wanted cell, the index of the nearest cell with data, or -1 if that is more than `reach` cells away. */
export function nearestData({ values, rows, cols, rim }: Patch, reach: number, workspace: Workspace): Int32Array {
  const far = reach + 1;
  // From each cell, the signed number of rows to the nearest data in its column.
  const steps = workspace.array('steps', Int32Array, values.length);
  for (let at = 0; at < values.length; at++) {
    steps[at] = Number.isNaN(values[at]) ? Math.max(at < cols ? -far : steps[at - cols] - 1, -far) : 0;
  }
  for (let at = values.length - cols - 1; at >= 0; at--) {
    if (steps[at + cols] >= 0 && steps[at + cols] + 1 < -steps[at]) steps[at] = steps[at + cols] + 1;
  }

  const width = cols - 2 * rim;
  const nearest = workspace.array('nearest', Int32Array, (rows - 2 * rim) * width);
  // The columns that are nearest to some cell of a row, and the first such cell of each.
  const [owners, starts] = [new Int32Array(cols), new Int32Array(cols)];
  for (let row = rim; row < rows - rim; row++) {
    const first = row * cols;
    const squared = (from: number, to: number): number =>
      (from - to) * (from - to) + steps[first + to] * steps[first + to];
    let last = -1;
    for (let col = Math.max(rim - far, 0), end = Math.min(cols - rim + far, cols); col < end; col++) {
      while (last >= 0 && squared(starts[last], owners[last]) > squared(starts[last], col)) last--;
      const owner = owners[last];
      const start = last < 0 ? 0 : 1 + Math.floor((squared(0, col) - squared(0, owner)) / (2 * (col - owner)));
      if (start >= cols) continue;
      owners[++last] = col;
      starts[last] = start;
    }
    for (let col = cols - rim - 1; col >= rim; col--) {
      while (starts[last] > col) last--;
      const owner = first + owners[last];
      // Distances are rounded, so that a reach of 1 takes in all eight neighbours.
      const isNear = squared(col, owners[last]) <= reach * (reach + 1);
      nearest[(row - rim) * width + col - rim] = isNear ? owner + steps[owner] * cols : -1;
    }
  }
  return nearest;
}
