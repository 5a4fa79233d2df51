// What COPC and EPT share: a hierarchy in pages, which are read when the view first needs them.
import { throwIfAborted } from '../../base/errors.ts';
import { createDecoder } from '../../points/decode.ts';
import { keyName } from '../../points/ept/hierarchy.ts';
import type { NodeKey } from '../../points/octree.ts';
import type { Part } from '../../points/source.ts';
import type { Box } from '../../region/box.ts';
import { joinColumns, octantAt, type TreeNode } from '../cloud/tree.ts';

/** A node with points, or a pointer to the page that has the node and what is below it. */
export type ListedNode =
  | { readonly key: NodeKey; readonly count: number; parts(): Promise<AsyncIterable<Part>> }
  | { readonly key: NodeKey; page(): Promise<readonly ListedNode[]> };

/** A click or a new colour reads a node again, and should not fetch it again. */
const RECENT_NODES = 32;

/** Keeps a result but not a failure, so that a node can be tried again. */
function once<T>(make: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () =>
    (result ??= make().catch((error) => {
      result = undefined;
      throw error;
    }));
}

const parentOf = ({ depth, x, y, z }: NodeKey): NodeKey => {
  const half = (index: number): number => Math.floor(index / 2);
  return { depth: depth - 1, x: half(x), y: half(y), z: half(z) };
};

/** Decodes one node at a time, as a decoder reuses its arrays. A node that is no longer wanted loses its turn. */
function nodeReader(available: readonly string[]) {
  const decode = createDecoder();
  const recent = new Map<ListedNode, Part[]>();
  let turn: Promise<unknown> = Promise.resolve();
  return async (listed: Extract<ListedNode, { count: number }>, names: readonly string[], signal?: AbortSignal) => {
    const parts = recent.get(listed) ?? [];
    if (!recent.delete(listed)) for await (const part of await listed.parts()) parts.push(part);
    recent.set(listed, parts);
    if (recent.size > RECENT_NODES) recent.delete(recent.keys().next().value as ListedNode);
    const dimensions = [...new Set(names)].filter((name) => available.includes(name));
    const result = turn.then(async () => {
      await new Promise(setImmediate);
      const pieces: Float64Array[][] = [];
      for (const part of parts) {
        throwIfAborted(signal);
        const { count, columns } = await decode(part, { dimensions });
        const missing = new Float64Array(count).fill(Number.NaN);
        pieces.push(names.map((name) => columns[dimensions.indexOf(name)]?.slice(0, count) ?? missing));
      }
      return pieces.length === 1 ? pieces[0] : joinColumns(pieces, names.length);
    });
    turn = result.catch(() => recent.delete(listed));
    return result;
  };
}

export async function pagedTree(
  cube: Box,
  firstPage: readonly ListedNode[],
  dimensions: readonly string[],
): Promise<TreeNode> {
  const read = nodeReader(dimensions);
  /** Null for a node without points on the way to one with. */
  const known = new Map<string, ListedNode | null>();
  const learn = (page: readonly ListedNode[]): void => {
    for (const listed of page) {
      known.set(keyName(listed.key), listed);
      for (let key = parentOf(listed.key); key.depth >= 0 && !known.has(keyName(key)); key = parentOf(key)) {
        known.set(keyName(key), null);
      }
    }
  };

  async function nodeOf(key: NodeKey, box: Box): Promise<TreeNode> {
    const pointer = known.get(keyName(key));
    if (pointer && 'page' in pointer) learn(await pointer.page());
    const found = known.get(keyName(key));
    const listed = found && 'count' in found ? found : undefined;
    const children = (): Promise<TreeNode>[] =>
      [0, 1, 2, 3, 4, 5, 6, 7].flatMap((octant) => {
        const [x, y, z] = [key.x, key.y, key.z].map((index, axis) => 2 * index + ((octant >> axis) & 1));
        const child = { depth: key.depth + 1, x, y, z };
        return known.has(keyName(child)) ? nodeOf(child, octantAt(box, octant)) : [];
      });
    return {
      box,
      count: listed?.count ?? 0,
      children: once(() => Promise.all(children())),
      read: async (names, signal) => (listed ? read(listed, names, signal) : joinColumns([], names.length)),
    };
  }

  learn(firstPage);
  return nodeOf({ depth: 0, x: 0, y: 0, z: 0 }, cube);
}
