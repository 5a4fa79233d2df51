import type { Neighbourhood } from '../search/inquiry.ts';
import type { IsolationUnits } from './kinds.ts';

/** In metres. Points that are closer are one echo, and show no direction. */
const LEAST_STEP = 1;
/** How far a wire strays from a straight line, as a share of the way along it. */
const SAG = 0.08;

/** Whether a point is in a row, flatter than 45 degrees, with three neighbours. One is within `radius`. */
export function isOnWire(
  { count, squares, indexes, columns: [x, y, z] }: Neighbourhood,
  radius: number,
  { metresPerUnit, metresPerZUnit }: Required<IsolationUnits>,
): boolean {
  const own = indexes[0];
  const ways = Array.from(indexes.subarray(0, count), (i) => [
    (x[i] - x[own]) * metresPerUnit,
    (y[i] - y[own]) * metresPerUnit,
    (z[i] - z[own]) * metresPerZUnit,
  ]);
  return ways.some(([dx, dy, dz], rank) => {
    const length = Math.hypot(dx, dy, dz);
    if (squares[rank] > radius * radius || length < LEAST_STEP || Math.abs(dz) > Math.hypot(dx, dy)) return false;
    const stops = [0, length];
    for (const way of ways) {
      const along = (way[0] * dx + way[1] * dy + way[2] * dz) / length;
      const isInRow = Math.hypot(...way) ** 2 - along ** 2 <= (SAG * along) ** 2;
      if (isInRow && stops.every((stop) => Math.abs(along - stop) >= LEAST_STEP)) stops.push(along);
    }
    return stops.length >= 4;
  });
}
