import type { PointSet, Rect } from '../surroundings.ts';

export type Coordinates = Pick<PointSet, 'count' | 'x' | 'y' | 'z'>;

/** The least and greatest x and y. Unlike in other rects, points lie on its east and north edges. */
export function extentOfPoints({ count, x, y }: Coordinates): Rect {
  let west = Infinity;
  let south = Infinity;
  let east = -Infinity;
  let north = -Infinity;
  for (let i = 0; i < count; i++) {
    if (x[i] < west) west = x[i];
    if (x[i] > east) east = x[i];
    if (y[i] < south) south = y[i];
    if (y[i] > north) north = y[i];
  }
  return { west, south, east, north };
}

/** Points that are collected one by one. Lowering `count` forgets the latest. */
export class PointList {
  count = 0;
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;

  constructor(room = 16) {
    [this.x, this.y, this.z] = [0, 1, 2].map(() => new Float64Array(Math.max(room, 1)));
  }

  push(x: number, y: number, z: number): void {
    if (this.count === this.x.length) [this.x, this.y, this.z] = [this.x, this.y, this.z].map(doubled);
    this.x[this.count] = x;
    this.y[this.count] = y;
    this.z[this.count++] = z;
  }
}

function doubled(column: Float64Array): Float64Array<ArrayBuffer> {
  const longer = new Float64Array(2 * column.length);
  longer.set(column);
  return longer;
}

/** The positions of the points with these indexes. */
export function positionsAt({ x, y, z }: Coordinates, indexes: Iterable<number>): Coordinates {
  const list = new PointList();
  for (const i of indexes) list.push(x[i], y[i], z[i]);
  return list;
}
