// A tree that is already written can become part of a new one. Since a subtree depends only on the points in its cube,
// one whose cube gains none is kept as it is; only the nodes above it are built again.
import type { PartBytes } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { childCube, type NodeCube, octantOf } from './cube.ts';
import { finestLevel } from './subtree.ts';
import type { StoredNode } from './task.ts';

export interface WrittenNode extends StoredNode {
  readonly bytes: Exclude<PartBytes, Uint8Array>;
}

/** The finished nodes below a cube. The cube's own points go through the builder again. */
export interface Graft {
  readonly cube: NodeCube;
  readonly nodes: readonly StoredNode[];
}

export interface StoredTree {
  readonly root: NodeCube;
  readonly nodes: readonly WrittenNode[];
  decode(node: WrittenNode): Promise<Uint8Array>;
}

/** `count` is what the header of the file called `name` says. */
export function checkedTree(name: string, count: number, tree: StoredTree): StoredTree {
  const { level, origin } = tree.root;
  const isCube = [2 ** level, ...origin].every(Number.isSafeInteger);
  if (isCube && tree.nodes.reduce((sum, node) => sum + node.count, 0) === count) return tree;
  throw new PointbinError('BAD_DATA', `${name}: its octree does not fit its header; write it again`);
}

/** The highest subtrees whose cubes are `isFinal`, and the nodes that are in none of them. */
export function cutGrafts(
  { root, nodes: all }: StoredTree,
  isFinal: (cube: NodeCube) => boolean,
): { grafts: Graft[]; loose: WrittenNode[] } {
  const [grafts, loose]: [Graft[], WrittenNode[]] = [[], []];
  const visit = (cube: NodeCube, nodes: readonly WrittenNode[]): void => {
    const below = nodes.filter((node) => node.cube.level < cube.level);
    loose.push(...nodes.filter((node) => node.cube.level === cube.level));
    if (below.length === 0) return;
    if (cube !== root && cube.level > finestLevel(root) && isFinal(cube)) grafts.push({ cube, nodes: below });
    else for (const [octant, part] of byOctant(cube, below).entries()) visit(childCube(cube, octant), part);
  };
  visit(root, all);
  return { grafts, loose };
}

export function byOctant<Item extends { readonly cube: NodeCube }>(parent: NodeCube, items: readonly Item[]): Item[][] {
  const parts = Array.from({ length: 8 }, (): Item[] => []);
  for (const item of items) parts[octantOf(parent, item.cube.origin)].push(item);
  return parts;
}
