import { type ByteSource, dataViewOf, readsAhead } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/format.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import { readUint64 } from '../las/vlrs.ts';
import type { Chunk } from '../laz/chunk-decoder.ts';
import { isValidKey, type NodeKey } from '../octree.ts';

export const ENTRY_BYTES = 32;
/** An entry with this count points to a further page. */
export const CHILD_PAGE = -1;
/** Two million nodes, which is tens of billions of points. */
const MOST_HIERARCHY_BYTES = 64 * MEGABYTE;

export interface Page {
  readonly offset: number;
  readonly size: number;
}

export interface CopcEntry extends Chunk {
  readonly key: NodeKey;
}

/** The nodes that have points and are `wanted`, in file order. Only the pages that lead to them are read. */
export async function findNodes(
  bytes: ByteSource,
  root: Page,
  wanted: (key: NodeKey) => boolean,
): Promise<CopcEntry[]> {
  const seen = new Set<number>();
  let bytesRead = 0;
  const read = async ({ offset, size }: Page): Promise<CopcEntry[]> => {
    if (seen.has(offset)) throw damaged(bytes, offset, 'its pages form a loop');
    seen.add(offset);
    bytesRead += size;
    if (bytesRead > MOST_HIERARCHY_BYTES) throw damaged(bytes, offset, 'it is impossibly large');
    return readCopcPage(bytes, offset, size);
  };
  const nodes: CopcEntry[] = [];
  for (let pages = [root]; pages.length > 0; ) {
    const children: Page[] = [];
    for await (const entries of mapInOrder(pages, read, () => readsAhead(bytes))) {
      for (const { key, offset, size, count } of entries) {
        if (count === 0 || !wanted(key)) continue;
        if (count === CHILD_PAGE) children.push({ offset, size });
        else nodes.push({ key, offset, size, count });
      }
    }
    pages = children;
  }
  nodes.sort((a, b) => a.offset - b.offset);
  const clash = nodes.find(({ offset }, at) => at > 0 && offset < nodes[at - 1].offset + nodes[at - 1].size);
  if (clash) throw damaged(bytes, clash.offset, 'two nodes share their points');
  return nodes;
}

export async function readCopcPage(bytes: ByteSource, start: number, length: number): Promise<CopcEntry[]> {
  const view = dataViewOf(await bytes.read(start, length));
  if (view.byteLength < length || length % ENTRY_BYTES !== 0) throw damaged(bytes, start, 'a page is cut short');
  return Array.from({ length: length / ENTRY_BYTES }, (_, index) => {
    const at = index * ENTRY_BYTES;
    const [depth, x, y, z, size, count] = [0, 4, 8, 12, 24, 28].map((field) => view.getInt32(at + field, true));
    const entry = { key: { depth, x, y, z }, offset: readUint64(view, at + 16), size, count };
    const isInFile = size > 0 && entry.offset + size <= (bytes.size as number);
    if (count !== 0 && !(isValidKey(entry.key) && count >= CHILD_PAGE && isInFile)) {
      throw damaged(bytes, start + at, 'a node lies outside the octree or the file');
    }
    return entry;
  });
}

function damaged({ name }: ByteSource, at: number, problem: string): PointbinError {
  const remedy = 'fetch the file again, or add `ignoreBroken` to read it whole';
  return new PointbinError('BAD_DATA', `${name}: byte ${at}: the COPC hierarchy is damaged (${problem}); ${remedy}`);
}
