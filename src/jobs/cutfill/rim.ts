// The base of a pile or the lid of a pit: triangles between the heights along a polygon's outline.

import { PointList } from '../../neighbours/search/point-list.ts';
import type { RasterSampler } from '../../raster/sampler.ts';
import type { Shape } from '../../region/features/shape.ts';
import { emptyMesh, type Mesh } from '../../terrain/tin/mesh.ts';

export interface Rim {
  /** NaN where the part of the outline that has heights does not reach around the position. */
  heightAt(x: number, y: number): number;
  /** The share of the outline that has no height. */
  readonly gap: number;
}

/** The triangles are long and thin, and a cell is found by crossing them, so more would only be slower. */
const MOST_STEPS = 4096;

/** One mesh serves rim after rim. Making it again costs less than the cells of a window do. */
let latest: { readonly points: PointList; readonly mesh: Mesh; triangle: number } | undefined;

/** The vertices of the outer rings, and positions between them. */
function stepsAlong({ polygons }: Shape, cellSize: number): [x: Float64Array, y: Float64Array] {
  const edges = polygons.flatMap(([ring]) =>
    Array.from({ length: ring.length / 2 }, (_, vertex) => {
      const [at, next] = [2 * vertex, (2 * vertex + 2) % ring.length];
      return { x: ring[at], y: ring[at + 1], dx: ring[next] - ring[at], dy: ring[next + 1] - ring[at + 1] };
    }),
  );
  const step = Math.max(cellSize, edges.reduce((sum, { dx, dy }) => sum + Math.hypot(dx, dy), 0) / MOST_STEPS);
  const positions = edges.flatMap(({ x, y, dx, dy }) => {
    const length = Math.ceil(Math.hypot(dx, dy) / step);
    return Array.from({ length }, (_, at) => [x + (dx * at) / length, y + (dy * at) / length]);
  });
  return [Float64Array.from(positions, ([x]) => x), Float64Array.from(positions, ([, y]) => y)];
}

export async function rimOf(shape: Shape, surface: RasterSampler, cellSize: number): Promise<Rim> {
  const [x, y] = stepsAlong(shape, cellSize);
  const z = new Float64Array(x.length);
  await surface.sample(x, y, x.length, z);
  const points = new PointList();
  for (let i = 0; i < z.length; i++) if (Number.isFinite(z[i])) points.push(x[i], y[i], z[i]);
  return {
    gap: 1 - points.count / x.length,
    heightAt(across, down) {
      if (latest?.points !== points) {
        latest = { points, mesh: emptyMesh('rim'), triangle: 0 };
        latest.mesh.add(points);
      }
      const { geometry } = latest.mesh;
      latest.triangle = geometry.locate(across, down, latest.triangle);
      return geometry.heightIn(latest.triangle, across, down, Infinity);
    },
  };
}
