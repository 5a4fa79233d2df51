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
  for (const cell of surface.whole.mesh.heightsInRows(xs, ys, settings.maxEdge, out))
    surface.reconsider(xs[cell % xs.length], ys[Math.floor(cell / xs.length)], cell);
  surface.settle(out);
}
