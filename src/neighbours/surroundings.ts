// What an algorithm that needs neighbours sees of a cloud. It knows nothing of threads, files or options.

/** A part of the plane. It owns its west and south edges, so squares side by side share no point. */
export interface Rect {
  readonly west: number;
  readonly south: number;
  readonly east: number;
  readonly north: number;
}

/** The bits of `PointSet.returns`. A point without return numbers is a first and a last return. */
export const FIRST_RETURN = 1;
export const LAST_RETURN = 2;

/** Points as columns, which may be longer than `count`. */
export interface PointSet {
  readonly count: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly returns: Uint8Array;
}

/** The points that take part in an algorithm. The cost of a call follows the number of points that it finds. */
export interface Surroundings {
  /** No point is outside it. A share of a job may know less of the cloud, so no answer may depend on it. */
  readonly bounds: Rect;
  /** Shows the points in `rect` in input order, in pieces of any size that last until `visit` returns. */
  scan(rect: Rect, visit: (piece: PointSet) => void): void;
  /** The points in `rect`, in input order, in arrays that are the caller's. */
  gather(rect: Rect): PointSet;
}

export function grown({ west, south, east, north }: Rect, by: number): Rect {
  return { west: west - by, south: south - by, east: east + by, north: north + by };
}
