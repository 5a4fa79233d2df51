import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import { isValidKey, type NodeKey } from '../octree.ts';
import { readJsonObject } from './files.ts';

/** A node with this count has its subtree in a page of its own, which repeats the node with its real count. */
const CHILD_PAGE = -1;
const PAGES_AHEAD = 4;

export interface EptNode extends NodeKey {
  readonly count: number;
  /** The share of the whole walk that is done after this node, from 0 to 1. */
  readonly done: number;
}

type Entry = Omit<EptNode, 'done'>;

export interface Walk {
  openPage(key: NodeKey): Promise<ByteSource>;
  wanted(key: NodeKey): boolean;
}

export function keyName({ depth, x, y, z }: NodeKey): string {
  return `${depth}-${x}-${y}-${z}`;
}

/**
 * The wanted nodes that have points, depth first, so that neighbours come together. Pages are read as the walk meets
 * them: a national survey has more nodes than should be held at once.
 */
export async function* walkNodes(walk: Walk): AsyncGenerator<EptNode> {
  const root = { depth: 0, x: 0, y: 0, z: 0 };
  if (walk.wanted(root)) yield* walkPage(walk, await readEptPage(walk, root), 0, 1);
}

async function* walkPage(walk: Walk, entries: readonly Entry[], from: number, to: number): AsyncGenerator<EptNode> {
  const children = entries.filter(({ count }) => count === CHILD_PAGE);
  const pages = mapInOrder(
    children,
    (child) => readEptPage(walk, child),
    () => PAGES_AHEAD,
  );
  const share = (to - from) / entries.length;
  for (const [index, entry] of entries.entries()) {
    const done = from + (index + 1) * share;
    if (entry.count === CHILD_PAGE) yield* walkPage(walk, (await pages.next()).value, done - share, done);
    else yield { ...entry, done };
  }
}

export async function readEptPage({ openPage, wanted }: Walk, root: NodeKey): Promise<Entry[]> {
  const page = await openPage(root);
  const damaged = (key: string, problem: string): PointbinError =>
    new PointbinError(
      'BAD_DATA',
      `${page.name}: node ${key.slice(0, 64)} ${problem}; the EPT hierarchy is damaged, so fetch it again`,
    );
  const rootPath = pathOf(root);
  const entries = Object.entries(await readJsonObject(page)).map(([key, count]) => {
    const [depth, x, y, z] = key.split('-').map(Number);
    const entry = { depth, x, y, z, count: count as number };
    const isValid = /^\d+(-\d+){3}$/.test(key) && keyName(entry) === key && isValidKey(entry);
    if (!isValid || !Number.isSafeInteger(count) || entry.count < CHILD_PAGE) throw damaged(key, 'is not valid');
    const path = pathOf(entry);
    if (!path.startsWith(rootPath)) throw damaged(key, 'does not belong in this page');
    if (path === rootPath && count === CHILD_PAGE) throw damaged(key, 'leads back to this page');
    return { entry, path };
  });
  entries.sort((a, b) => (a.path < b.path ? -1 : 1));
  // What a child page covers is taken from that page alone, so that no node is read twice.
  let covered: string | undefined;
  const own = entries.filter(({ entry, path }) => {
    if (covered !== undefined && path.startsWith(covered)) return false;
    covered = entry.count === CHILD_PAGE ? path : undefined;
    return entry.count !== 0 && wanted(entry);
  });
  return own.map(({ entry }) => entry);
}

/** The octant taken at each depth on the way to a node, a digit each. */
function pathOf({ depth, x, y, z }: NodeKey): string {
  let path = '';
  for (let size = 2 ** depth / 2; size >= 1; size /= 2) {
    const half = (index: number): number => Math.floor(index / size) % 2;
    path += 4 * half(y) + 2 * half(x) + half(z);
  }
  return path;
}
