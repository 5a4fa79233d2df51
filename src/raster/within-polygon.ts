import { compilePolygon, type Polygon } from '../region/polygon/polygon.ts';
import type { Raster } from './raster.ts';
import { rasterWith } from './raster-with.ts';

/** `inside` at the cells whose centres are in the polygon, and `outside`, which has the same grid, at the others. */
export function withinPolygon(inside: Raster, outside: Raster, polygon: Polygon): Raster {
  const keepInside = compilePolygon(polygon);
  const { west, north, xresolution, yresolution } = inside.region;
  return rasterWith(inside, {
    async read(band, level, window, into) {
      const { row, col, rows, cols } = window;
      const x = Float64Array.from({ length: cols }, (_, i) => west + (col + i + 0.5) * xresolution);
      const [y, isInside] = [new Float64Array(cols), new Uint8Array(rows * cols).fill(1)];
      for (let line = 0; line < rows; line++) {
        keepInside(x, y.fill(north - (row + line + 0.5) * yresolution), cols, isInside.subarray(line * cols));
      }
      if (!isInside.includes(1)) return outside.read(band, level, window, into);
      await inside.read(band, level, window, into);
      if (!isInside.includes(0)) return;
      const others = new Float64Array(isInside.length);
      await outside.read(band, level, window, others);
      for (let i = 0; i < others.length; i++) if (!isInside[i]) into[i] = others[i];
    },
    constant(band, level, window) {
      const value = inside.constant?.(band, level, window);
      return Object.is(value, outside.constant?.(band, level, window)) ? value : undefined;
    },
  });
}
