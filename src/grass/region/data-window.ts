import type { Run } from '../../base/run.ts';
import type { Raster } from '../../raster/raster.ts';
import { tiles } from '../../raster/windows.ts';
import type { Window } from '../../region/region.ts';

const TILE = 256;

/** The smallest window that holds every non-null cell of the first band; undefined if there is none. */
export async function dataWindow(raster: Raster, run: Run): Promise<Window | undefined> {
  const values = new Float64Array(TILE * TILE);
  let [top, bottom, left, right] = [Infinity, -1, Infinity, -1];
  for (const window of tiles(raster.region, TILE)) {
    const { row, col, rows, cols } = window;
    const isEnclosed = row >= top && row + rows - 1 <= bottom && col >= left && col + cols - 1 <= right;
    await run.checkpoint();
    if (isEnclosed || Number.isNaN(raster.constant?.(0, 0, window))) continue;
    await raster.read(0, 0, window, values.subarray(0, rows * cols));
    for (let i = 0; i < rows * cols; i++) {
      if (Number.isNaN(values[i])) continue;
      top = Math.min(top, row + Math.floor(i / cols));
      bottom = Math.max(bottom, row + Math.floor(i / cols));
      left = Math.min(left, col + (i % cols));
      right = Math.max(right, col + (i % cols));
    }
  }
  return bottom < 0 ? undefined : { row: top, col: left, rows: bottom - top + 1, cols: right - left + 1 };
}
