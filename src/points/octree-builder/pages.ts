// The hierarchy of a new octree, cut into pages so that a reader fetches only the part that it looks at.
import type { NodeKey } from '../octree.ts';

const DEPTHS_IN_PAGE = 4;
/** A subtree with no more nodes than this is not worth a request of its own. */
const MOST_INLINED = 16;

export interface PageEntry<Node> {
  readonly key: NodeKey;
  /** Absent where a node has no points, or leads to a page. */
  readonly node?: Node;
  /** The page that starts with this node. */
  readonly page?: HierarchyPage<Node>;
}

export type HierarchyPage<Node> = readonly PageEntry<Node>[];

/** The root's page. A node without points is listed if it leads to others, and the root always. */
export function hierarchyPages<Node extends { readonly key: NodeKey }>(all: readonly Node[]): HierarchyPage<Node> {
  const list = (key: NodeKey, nodes: readonly Node[]): PageEntry<Node>[] => {
    const { depth, x, y, z } = key;
    const parts = Array.from({ length: 8 }, (): Node[] => []);
    for (const node of nodes) {
      const half = (index: number): number => Math.floor(index / 2 ** (node.key.depth - depth - 1)) % 2;
      if (node.key.depth > depth) parts[half(node.key.x) + 2 * half(node.key.y) + 4 * half(node.key.z)].push(node);
    }
    const below = parts.flatMap((part, octant) => {
      if (part.length === 0) return [];
      const child = {
        depth: depth + 1,
        x: 2 * x + (octant & 1),
        y: 2 * y + ((octant >> 1) & 1),
        z: 2 * z + (octant >> 2),
      };
      const entries = list(child, part);
      return child.depth % DEPTHS_IN_PAGE === 0 && entries.length > MOST_INLINED
        ? [{ key: child, page: entries }]
        : entries;
    });
    return [{ key, node: nodes.find((node) => node.key.depth === depth) }, ...below];
  };
  return list({ depth: 0, x: 0, y: 0, z: 0 }, all);
}
