// A surface on another grid, which may be in another CRS.
import type { Warn } from '../base/errors.ts';
import type { Crs } from '../crs/crs.ts';
import type { Reprojector } from '../crs/moving/reprojector.ts';
import type { Region, Window } from '../region/region.ts';
import type { Raster } from './raster.ts';
import { rasterWith } from './raster-with.ts';
import { samplerOf } from './sampler.ts';
import { placeIn } from './views.ts';

/** A shift by this share of a cell is none. */
const NEGLIGIBLE = 1e-6;

/** Where the cells of `part` are among those of `region` or beyond its edges, if the two have one lattice. */
export function windowOnLattice(part: Region, region: Region): Window | undefined {
  const { west, north, xresolution, yresolution } = region;
  const [col, right] = [part.west, part.east].map((x) => (x - west) / xresolution);
  const [row, bottom] = [part.north, part.south].map((y) => (north - y) / yresolution);
  const window = { row: Math.round(row), col: Math.round(col), rows: part.rows, cols: part.cols };
  const shifts = [col - window.col, row - window.row, right - window.col - part.cols, bottom - window.row - part.rows];
  return shifts.every((shift) => Math.abs(shift) < NEGLIGIBLE) ? window : undefined;
}

async function wayBack(from: Crs, to: Crs, warn: Warn): Promise<Reprojector> {
  const { createReprojector, planReprojection } = await import('../crs/reproject.ts');
  return createReprojector(planReprojection(from, to, warn));
}

/** The first band, interpolated at the centres of the cells of `region`. `crs` is the region's, if that is another. */
export async function warp(
  raster: Raster,
  region: Region,
  crs: Crs | undefined,
  cacheBytes: number,
  warn: Warn,
): Promise<Raster> {
  const own = crs ? undefined : windowOnLattice(raster.region, region);
  if (own) return placeIn(raster, own, region);
  const move = crs && raster.crs ? await wayBack(crs, raster.crs, warn) : undefined;
  const sampler = samplerOf(raster, { interpolation: 'bilinear' }, cacheBytes);
  let turn: Promise<unknown> = Promise.resolve();
  return rasterWith(raster, {
    region,
    crs: crs ?? raster.crs,
    bands: [{ ...raster.bands[0], type: 'float64' }],
    constant: undefined,
    read(_band, _level, { row, col, rows, cols }, into) {
      const [x, y] = [new Float64Array(rows * cols), new Float64Array(rows * cols)];
      for (let i = 0; i < x.length; i++) {
        x[i] = region.west + (col + (i % cols) + 0.5) * region.xresolution;
        y[i] = region.north - (row + Math.floor(i / cols) + 0.5) * region.yresolution;
      }
      move?.(x, y, x.length);
      // Reads may overlap in time, and a sampler's calls may not.
      const sampled = turn.then(() => sampler.sample(x, y, x.length, into));
      turn = sampled.catch(() => undefined);
      return sampled;
    },
  });
}
