// Rasters that are stored in another order than from the north-west, row by row.
import type { Window } from '../region/region.ts';
import type { Raster } from './raster.ts';
import { rasterWith } from './raster-with.ts';

export interface Orientation {
  readonly southFirst: boolean;
  readonly eastFirst: boolean;
  /** A stored row is a column of the map. */
  readonly isTransposed: boolean;
}

/** `stored` has the map's region, but its windows are those of the stored rows and columns. */
export function northUp(stored: Raster, { southFirst, eastFirst, isTransposed }: Orientation): Raster {
  if (!southFirst && !eastFirst && !isTransposed) return stored;
  const { region } = stored;
  function storedWindow({ rows, cols, ...corner }: Window): Window {
    const row = southFirst ? region.rows - corner.row - rows : corner.row;
    const col = eastFirst ? region.cols - corner.col - cols : corner.col;
    return isTransposed ? { row: col, col: row, rows: cols, cols: rows } : { row, col, rows, cols };
  }
  return rasterWith(stored, {
    async read(band, level, window, into) {
      const { rows, cols } = window;
      const values = new Float64Array(rows * cols);
      await stored.read(band, level, storedWindow(window), values);
      const [perRow, perCol] = isTransposed ? [1, rows] : [cols, 1];
      for (let row = 0, at = 0; row < rows; row++) {
        const start = (southFirst ? rows - 1 - row : row) * perRow;
        for (let col = 0; col < cols; col++) into[at++] = values[start + (eastFirst ? cols - 1 - col : col) * perCol];
      }
    },
    constant: (band, level, window) => stored.constant?.(band, level, storedWindow(window)),
  });
}
