// Where points are, and how closely they lie.
import type { Ground } from '../../picture/look/ground.ts';
import { type Box, intersectionOf } from '../../region/box.ts';
import { boxAround } from './tree.ts';

/** An outline is found among about this many points. */
const OUTLINE_POINTS = 20_000;

/** Points to a unit of area, where a surface is taken to cross each occupied cell of a coarse grid once. */
export function densityOf([x, y, z]: readonly Float64Array[], { min, max }: Box, { perY }: Ground): number {
  const side = x.length < 5000 ? 8 : 32;
  const cell = (max[1] - min[1]) / side;
  const indexOf = (offset: number): number => Math.max(0, Math.min(side - 1, (offset / cell) | 0));
  const occupied = new Uint8Array(side ** 3);
  for (let i = 0; i < x.length; i++) {
    occupied[(indexOf(z[i] - min[2]) * side + indexOf(y[i] - min[1])) * side + indexOf(x[i] - min[0])] = 1;
  }
  return x.length / (occupied.reduce((sum, flag) => sum + flag, 0) * (cell * perY) ** 2 || 1);
}

/** Without the farthest thousandth at each end, so that a stray point does not shrink the picture. */
export function bodyOf(axes: readonly Float64Array[]): Box {
  const tail = Math.floor(axes[0].length / 1000);
  return boxAround(axes.map((values) => values.toSorted().subarray(tail, values.length - tail)));
}

/** The bounds that a cloud claims, a little widened, if they hold the points seen. */
export function trusted(claimed: Box | null, seen: Box): Box | null {
  if (!claimed) return null;
  const slack = 0.01 * Math.max(...seen.min.map((low, axis) => seen.max[axis] - low), 1e-6);
  const moved = ([x, y, z]: Box['min'], by: number): Box['min'] => [x + by, y + by, z + by];
  const wide = { min: moved(claimed.min, -slack), max: moved(claimed.max, slack) };
  return JSON.stringify(intersectionOf(wide, seen)) === JSON.stringify(seen) ? wide : null;
}

/** The farthest point of `body` towards each corner, edge and face of that box. */
export function outlineOf([x, y, z]: readonly Float64Array[], { min, max }: Box): Box['min'][] {
  const points: Box['min'][] = [];
  for (let i = 0; i < x.length; i += Math.ceil(x.length / OUTLINE_POINTS)) {
    const point = [x[i], y[i], z[i]] as const;
    if (point.every((at, axis) => at >= min[axis] && at <= max[axis])) points.push(point);
  }
  const farthest = (towards: number): Box['min'] => {
    const [dx, dy, dz] = [1, 3, 9].map(
      (unit, axis) => ((Math.floor(towards / unit) % 3) - 1) / (max[axis] - min[axis] || 1),
    );
    const reach = (point: Box['min']): number => dx * point[0] + dy * point[1] + dz * point[2];
    return points.reduce((best, point) => (reach(point) > reach(best) ? point : best), points[0] ?? min);
  };
  return [...new Set(Array.from({ length: 27 }, (_, towards) => farthest(towards)))];
}
