import type { Raster } from '../../raster/raster.ts';
import { rasterWith } from '../../raster/raster-with.ts';
import { cropRaster } from '../../raster/views.ts';
import { grownWindow, wholeWindow } from '../../raster/windows.ts';
import { PlaneFit } from '../fill/plane-fit.ts';

/** How many cells away the points that give a cell its slope may be. */
export const SLOPE_RIM = 4;
const CELLS_FOR_SLOPE = 5;

/**
 * The height at each cell's centre, from bands of the mean z, x and y of its points. A cell's few points are seldom
 * around its centre, and on a slope their mean z would be off by decimetres.
 */
export function centreHeights(means: Raster): Raster {
  const { west, north, xresolution, yresolution } = means.region;
  const fit = new PlaneFit();
  return rasterWith(means, {
    bands: [{ name: 'ground', type: 'float64' }],
    async read(_, level, window, into) {
      const grown = grownWindow(window, SLOPE_RIM);
      const source = cropRaster(means, grown);
      const [zs, xs, ys] = [0, 1, 2].map(() => new Float64Array(grown.rows * grown.cols));
      await Promise.all([zs, xs, ys].map((values, band) => source.read(band, level, wholeWindow(grown), values)));
      const fitAround = (at: number, radius: number): boolean => {
        fit.clear();
        for (let down = -radius; down <= radius; down++) {
          for (let other = at + down * grown.cols - radius, end = other + 2 * radius; other <= end; other++) {
            if (!Number.isNaN(zs[other])) fit.add(xs[other] - xs[at], ys[other] - ys[at], zs[other] - zs[at]);
          }
        }
        return fit.solve() && fit.count >= CELLS_FOR_SLOPE;
      };
      for (let row = 0; row < window.rows; row++) {
        for (let col = 0; col < window.cols; col++) {
          const at = (row + SLOPE_RIM) * grown.cols + col + SLOPE_RIM;
          for (let radius = 1; radius <= SLOPE_RIM && !Number.isNaN(zs[at]); radius++) if (fitAround(at, radius)) break;
          const toCentreX = west + (window.col + col + 0.5) * xresolution - xs[at];
          const toCentreY = north - (window.row + row + 0.5) * yresolution - ys[at];
          into[row * window.cols + col] = zs[at] + fit.slopeX * toCentreX + fit.slopeY * toCentreY;
        }
      }
    },
  });
}
