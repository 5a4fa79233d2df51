import type { Rect, Surroundings } from '../../neighbours/surroundings.ts';
import { heightIn } from './interpolate.ts';
import type { Mesh } from './mesh.ts';
import { triangulateTile } from './tile-mesh.ts';

/** Spans a large warehouse from corner to corner, but not the land between two surveys. */
export const DEFAULT_MAX_EDGE_METRES = 150;

export interface TinSettings {
  /** Triangles with a longer edge are left out. It may be Infinity. */
  readonly maxEdge: number;
}

/**
 * No point further from a tile is read. `maxEdge` alone finds every triangle that counts; the rest finds the points
 * that would turn a flat triangle on a shore into long ones, unless they are further off still.
 */
export function tinReach(maxEdge: number): number {
  return 2 * maxEdge;
}

/** Writes the heights of the Delaunay surface at `xs` by `ys`, which lie in the tile, row by row. */
export function tinAtCentres(
  tile: Rect,
  around: Surroundings,
  { maxEdge }: TinSettings,
  xs: Float64Array,
  ys: Float64Array,
  out: Float64Array,
): void {
  if (xs.length === 0 || ys.length === 0) return;
  const { mesh } = triangulateTile(tile, around, tinReach(maxEdge));
  meshAtCentres(mesh, maxEdge, xs, ys, out);
}

export function meshAtCentres(
  mesh: Mesh,
  maxEdge: number,
  xs: Float64Array,
  ys: Float64Array,
  out: Float64Array,
): void {
  let triangle = 0;
  for (let row = 0; row < ys.length; row++) {
    // To and fro, so that each cell is next to the one before.
    for (let step = 0; step < xs.length; step++) {
      const col = row % 2 === 0 ? step : xs.length - 1 - step;
      triangle = mesh.locate(xs[col], ys[row], triangle);
      out[row * xs.length + col] = heightIn(mesh, triangle, xs[col], ys[row], maxEdge);
    }
  }
}
