// The files of this folder run in the server, and in a page that holds its own points.
import type { Box } from '../../region/box.ts';

/** A cube of an octree. Its points and those of its ancestors together are an even sample of the cloud there. */
export interface TreeNode {
  readonly box: Box;
  readonly count: number;
  /** In the same order every time. */
  children(): Promise<readonly TreeNode[]>;
  /** A column of `count` values for each dimension; all NaN for one that the cloud lacks. */
  read(dimensions: readonly string[], signal?: AbortSignal): Promise<Float64Array[]>;
}

/** One octree, or several side by side. */
export interface Forest {
  readonly roots: readonly TreeNode[];
  readonly dimensions: readonly string[];
  /** What the cloud claims, which can be wrong. */
  readonly bounds: Box | null;
}

/** Bit 0 of `octant` is the upper half in x, bit 1 in y and bit 2 in z. */
export function octantAt({ min, max }: Box, octant: number): Box {
  const corner = (side: number): Box['min'] => {
    const along = (axis: number): number => min[axis] + ((max[axis] - min[axis]) * (((octant >> axis) & 1) + side)) / 2;
    return [along(0), along(1), along(2)];
  };
  return { min: corner(0), max: corner(1) };
}

/** The extent of the finite values of x, y and z. */
export function boxAround(axes: readonly ArrayLike<number>[]): Box {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let axis = 0; axis < 3; axis++) {
    const values = axes[axis];
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i])) continue;
      if (values[i] < min[axis]) min[axis] = values[i];
      if (values[i] > max[axis]) max[axis] = values[i];
    }
  }
  return { min, max };
}

/** Joins pieces that each have `width` columns. */
export function joinColumns(pieces: readonly (readonly Float64Array[])[], width: number): Float64Array[] {
  const count = pieces.reduce((sum, [first]) => sum + first.length, 0);
  return Array.from({ length: width }, (_, column) => {
    const joined = new Float64Array(count);
    let at = 0;
    for (const piece of pieces) {
      joined.set(piece[column], at);
      at += piece[column].length;
    }
    return joined;
  });
}

export function pickRows(values: Float64Array, rows: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}
