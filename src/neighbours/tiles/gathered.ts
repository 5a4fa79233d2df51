import type { PointSet } from '../surroundings.ts';

type Arrays = Omit<PointSet, 'count'>;

export function pointArrays(room: number): Arrays {
  return {
    x: new Float64Array(room),
    y: new Float64Array(room),
    z: new Float64Array(room),
    returns: new Uint8Array(room),
  };
}

/** Pieces of points, joined into one set. */
export class Gathered {
  count = 0;
  #arrays = pointArrays(0);

  add(piece: PointSet): void {
    const end = this.count + piece.count;
    if (end > this.#arrays.x.length) {
      const larger = pointArrays(2 * end);
      copyPoints(this.#arrays, this.count, larger, 0);
      this.#arrays = larger;
    }
    copyPoints(piece, piece.count, this.#arrays, this.count);
    this.count = end;
  }

  all(): PointSet {
    const { x, y, z, returns } = this.#arrays;
    return { count: this.count, x, y, z, returns };
  }
}

function copyPoints(from: Arrays, count: number, to: Arrays, at: number): void {
  for (const key of ['x', 'y', 'z', 'returns'] as const) to[key].set(from[key].subarray(0, count), at);
}
