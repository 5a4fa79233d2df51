import type { Rect, Surroundings } from '../../neighbours/surroundings.ts';
import type { TinSettings } from './settings.ts';
import { TileSurface } from './tile-surface.ts';

/** Writes the heights of the Delaunay surface at `xs` by `ys`, which lie in the tile, row by row. */
export function tinAtCentres(
  tile: Rect,
  around: Surroundings,
  settings: TinSettings,
  xs: Float64Array,
  ys: Float64Array,
  out: Float64Array,
): void {
  if (xs.length === 0 || ys.length === 0) return;
  const surface = new TileSurface(tile, around, settings);
  const { mesh } = surface.whole;
  let triangle = 0;
  for (let row = 0; row < ys.length; row++) {
    // To and fro, so that each cell is next to the one before.
    for (let step = 0; step < xs.length; step++) {
      const col = row % 2 === 0 ? step : xs.length - 1 - step;
      const cell = row * xs.length + col;
      triangle = mesh.locate(xs[col], ys[row], triangle);
      out[cell] = surface.heightAt(triangle, xs[col], ys[row], cell);
    }
  }
  surface.settle(out);
}
