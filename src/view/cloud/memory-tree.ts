// An octree over points in memory. A node takes a random share of what its ancestors left, and splits only when asked.
import type { Box } from '../../region/box.ts';
import { boxAround, type Forest, octantAt, pickRows, type TreeNode } from './tree.ts';

const NODE_POINTS = 40_000;
/** Points at one place cannot be parted. */
const DEEPEST = 20;

/** Columns of one length by name, x, y and z among them. */
export type NamedColumns = ReadonlyMap<string, Float64Array>;

/** A number from 0 to 1 that looks random, and is the same for the same whole number. */
export function scramble(index: number): number {
  let bits = Math.imul(index + 1, 0x9e3779b1) ^ (index / 2 ** 32);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits = Math.imul(bits ^ (bits >>> 13), 0x297a2d39);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

export function memoryForest(columns: NamedColumns): Forest {
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => columns.get(axis) as Float64Array);

  function nodeOf(box: Box, rows: Uint32Array, depth: number): TreeNode {
    const own = depth === DEEPEST ? rows : rows.subarray(0, NODE_POINTS);
    let children: TreeNode[] | undefined;
    const split = (): TreeNode[] => {
      const [midX, midY, midZ] = octantAt(box, 0).max;
      const octants = Array.from({ length: 8 }, (): number[] => []);
      for (const row of rows.subarray(own.length)) {
        octants[Number(x[row] >= midX) + 2 * Number(y[row] >= midY) + 4 * Number(z[row] >= midZ)].push(row);
      }
      return octants.flatMap((rest, octant) =>
        rest.length > 0 ? nodeOf(octantAt(box, octant), Uint32Array.from(rest), depth + 1) : [],
      );
    };
    return {
      box,
      count: own.length,
      children: async () => (children ??= split()),
      read: async (names) =>
        names.map((name) => {
          const values = columns.get(name);
          return values ? pickRows(values, own) : new Float64Array(own.length).fill(Number.NaN);
        }),
    };
  }

  const shuffled = new Uint32Array(x.length);
  for (let row = 0; row < x.length; row++) {
    const other = Math.floor(scramble(row) * (row + 1));
    shuffled[row] = shuffled[other];
    shuffled[other] = row;
  }
  const bounds = boxAround([x, y, z]);
  const { min, max } = bounds;
  const side = Math.max(...min.map((low, axis) => max[axis] - low)) || 1;
  const cube: Box = { min, max: [min[0] + side, min[1] + side, min[2] + side] };
  return { roots: x.length > 0 ? [nodeOf(cube, shuffled, 0)] : [], dimensions: [...columns.keys()], bounds };
}
