import type { PointList } from '../../neighbours/search/point-list.ts';
import { justAbove } from '../../neighbours/search/rects.ts';
import type { Rect, Surroundings } from '../../neighbours/surroundings.ts';

const SIDE = 8;
/** What is kept of each of SIDE by SIDE cells: the extent of its points, and the lowest of them. */
const [WEST, SOUTH, EAST, NORTH, X, Y, Z, FIELDS] = [0, 1, 2, 3, 4, 5, 6, 7];

/**
 * Adds the points in `rect` to `found`. Of more than `most` it adds an even sample, and returns smaller rects that
 * hold the rest.
 */
export function sampleBlock(around: Surroundings, rect: Rect, most: number, found: PointList): Rect[] {
  const before = found.count;
  let cells: Float64Array | undefined;
  around.scan(rect, ({ count, x, y, z }) => {
    if (!cells && found.count - before + count <= most) {
      for (let i = 0; i < count; i++) found.push(x[i], y[i], z[i]);
      return;
    }
    cells ??= new Float64Array(SIDE * SIDE * FIELDS).fill(Number.NaN);
    summarise(cells, rect, found.x, found.y, found.z, before, found.count);
    summarise(cells, rect, x, y, z, 0, count);
    found.count = before;
  });
  const rest: Rect[] = [];
  for (let at = 0; cells && at < cells.length; at += FIELDS) {
    const [west, south, east, north, x, y, z] = cells.subarray(at, at + FIELDS);
    if (!Number.isNaN(x)) found.push(x, y, z);
    if (west < east || south < north) rest.push({ west, south, east: justAbove(east), north: justAbove(north) });
  }
  return rest;
}

function summarise(
  cells: Float64Array,
  { west, south, east, north }: Rect,
  x: Float64Array,
  y: Float64Array,
  z: Float64Array,
  from: number,
  to: number,
): void {
  const [perX, perY] = [SIDE / (east - west), SIDE / (north - south)];
  for (let i = from; i < to; i++) {
    const col = Math.min(((x[i] - west) * perX) | 0, SIDE - 1);
    const at = (Math.min(((y[i] - south) * perY) | 0, SIDE - 1) * SIDE + col) * FIELDS;
    // Negated, so that the NaN of an empty cell gives way.
    if (!(x[i] >= cells[at + WEST])) cells[at + WEST] = x[i];
    if (!(y[i] >= cells[at + SOUTH])) cells[at + SOUTH] = y[i];
    if (!(x[i] <= cells[at + EAST])) cells[at + EAST] = x[i];
    if (!(y[i] <= cells[at + NORTH])) cells[at + NORTH] = y[i];
    if (z[i] >= cells[at + Z]) continue;
    cells[at + X] = x[i];
    cells[at + Y] = y[i];
    cells[at + Z] = z[i];
  }
}
