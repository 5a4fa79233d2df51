// What COPC and EPT share: a cube that is halved at each depth, with points at every depth.
import { PointbinError } from '../base/errors.ts';
import { type Box, flatBox, overlaps } from '../region/box.ts';
import type { OutlinedBox } from '../region/polygon/outlined.ts';
import type { PointHeader } from './source.ts';

export interface Octree {
  readonly cube: Box;
  /** The distance between the points of the root. It halves at each depth. */
  readonly spacing: number;
  /** How far rounding can have moved a point out of its node. */
  readonly slack: number;
}

export interface NodeKey {
  readonly depth: number;
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** Beyond this, the indexes of nodes are not exact in a double. */
const DEEPEST = 52;

export function isValidKey({ depth, x, y, z }: NodeKey): boolean {
  return depth >= 0 && depth <= DEEPEST && [x, y, z].every((index) => index >= 0 && index < 2 ** depth);
}

/** The first depth whose spacing is `lod` or finer. */
function depthLimit({ spacing }: Octree, lod: number | undefined): number {
  if (lod === undefined) return DEEPEST;
  if (!(lod > 0)) throw new PointbinError('BAD_OPTION', `lod must be a point spacing above 0, not ${lod}`);
  let depth = 0;
  while (depth < DEEPEST && spacing / 2 ** depth > lod) depth++;
  return depth;
}

/** Whether a job needs a node. If it does not, it needs nothing below that node either. */
export function nodeTest(
  octree: Octree,
  lod: number | undefined,
  window: OutlinedBox | undefined,
): (key: NodeKey) => boolean {
  const { cube, slack } = octree;
  const limit = depthLimit(octree, lod);
  return ({ depth, x, y }) => {
    const edge = (axis: number, index: number): number =>
      cube.min[axis] + ((cube.max[axis] - cube.min[axis]) * index) / 2 ** depth;
    const node = flatBox(edge(0, x) - slack, edge(1, y) - slack, edge(0, x + 1) + slack, edge(1, y + 1) + slack);
    return depth <= limit && (!window || (overlaps(node, window) && (window.touches?.(node) ?? true)));
  };
}

/** About how many points lie no deeper than `lod`, for a cloud that is a surface. */
export function estimateCount(octree: Octree, { count, bounds }: PointHeader, lod: number | undefined): number | null {
  if (lod === undefined || count === null) return count;
  const { min, max } = bounds ?? octree.cube;
  const spacing = octree.spacing / 2 ** depthLimit(octree, lod);
  return Math.min(count, Math.ceil((1 + (max[0] - min[0]) / spacing) * (1 + (max[1] - min[1]) / spacing)));
}
