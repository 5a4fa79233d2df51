// COPC and EPT inputs as octrees whose nodes are read one at a time.
import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { memorySource } from '../../base/bytes/local.ts';
import { openBytes } from '../../base/bytes/open.ts';
import type { Run } from '../../base/run.ts';
import { type CloudOptions, openCloud } from '../../points/cloud.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { type Page, readCopcPage } from '../../points/copc/hierarchy.ts';
import { readInfo } from '../../points/copc/open.ts';
import { inStandardOrder } from '../../points/dimensions.ts';
import { filesBeside, readJsonObject } from '../../points/ept/files.ts';
import { keyName, readEptPage } from '../../points/ept/hierarchy.ts';
import { parseMetadata, TILE_ENDINGS } from '../../points/ept/metadata.ts';
import { tileParts } from '../../points/ept/tiles.ts';
import type { InputEntry } from '../../points/inputs/entry.ts';
import { isLasSource, type LasSource } from '../../points/las/source.ts';
import { lazChunkParts } from '../../points/laz/parts.ts';
import { type NodeKey, nodeTest } from '../../points/octree.ts';
import type { PointSource, SourceContext } from '../../points/source.ts';
import type { Forest, TreeNode } from '../cloud/tree.ts';
import { isRereadable } from '../inputs.ts';
import { digestOf, type NodeCache } from './node-cache.ts';
import { type ListedNode, pagedTree } from './paged-tree.ts';

async function copcTree(source: LasSource, context: SourceContext, cache?: NodeCache): Promise<TreeNode | undefined> {
  const { las, header, bytes: file } = source;
  const info = readInfo(las);
  if (!info) return undefined;
  // The first page has the place and size of the nodes, so it differs in any other version of the file.
  const first = await file.read(info.root.offset, info.root.size);
  const version = `${file.name} ${file.size} ${digestOf(first)}`;
  const bytes: ByteSource = {
    ...file,
    async read(offset, length) {
      if (offset === info.root.offset && length === info.root.size) return first;
      const fetch = (): Promise<Uint8Array> => file.read(offset, length);
      return cache && file.url ? cache(`${version} ${offset} ${length}`, fetch) : fetch();
    },
  };
  const wanted = nodeTest(info, context.options.lod, undefined);
  const list = async ({ offset, size }: Page): Promise<ListedNode[]> =>
    (await readCopcPage(bytes, offset, size))
      .filter(({ key, count }) => count !== 0 && wanted(key))
      .map(({ key, ...chunk }) =>
        chunk.count < 0
          ? { key, page: () => list(chunk) }
          : { key, count: chunk.count, parts: async () => lazChunkParts(bytes, las, [chunk], context) },
      );
  return pagedTree(info.cube, await list(info.root), header.dimensions);
}

async function eptTree(
  source: PointSource,
  file: ByteSource,
  context: SourceContext,
  cache?: NodeCache,
): Promise<TreeNode> {
  const json = await readJsonObject(file).finally(() => file.close());
  const ept = parseMetadata(json, file.name);
  const openFile = filesBeside(file, context);
  const openTile = async (path: string): Promise<ByteSource> => {
    if (!cache || !file.url) return openFile(path);
    const fetch = async (): Promise<Uint8Array> => (await openFile(path)).read(0, Number.MAX_SAFE_INTEGER);
    return memorySource(path, await cache(`${file.name} ${JSON.stringify(json)} ${path}`, fetch));
  };
  const walk = {
    openPage: (key: NodeKey) => openFile(`ept-hierarchy/${keyName(key)}.json${ept.gzipsHierarchy ? '.gz' : ''}`),
    wanted: nodeTest(ept, context.options.lod, undefined),
  };
  const list = async (root: NodeKey): Promise<ListedNode[]> =>
    (await readEptPage(walk, root)).map(({ count, ...key }) => {
      const path = `ept-data/${keyName(key)}.${TILE_ENDINGS[ept.dataType]}`;
      const parts = async () => tileParts(await openTile(path), count, ept, context);
      return count < 0 ? { key, page: () => list(key) } : { key, count, parts };
    });
  return pagedTree(ept.cube, await list({ depth: 0, x: 0, y: 0, z: 0 }), source.header.dimensions);
}

/** More roots than this would not fit the page's budget together. */
const MOST_TREES = 16;

export interface StoredCloud {
  readonly cloud: Cloud;
  readonly forest: Forest;
}

/** Undefined unless the inputs are a few COPC or EPT clouds that need no reprojection. The caller closes the cloud. */
export async function openStored(
  entries: readonly InputEntry[],
  options: CloudOptions,
  run: Run,
  cache?: NodeCache,
): Promise<StoredCloud | undefined> {
  if (entries.length > MOST_TREES || !entries.every(isRereadable)) return undefined;
  const context = { ...run, options };
  const cloud = await openCloud(
    entries.map(({ input }) => input),
    options,
    run,
  );
  const roots: TreeNode[] = [];
  const dimensions: string[] = [];
  try {
    for (const [at, { open, transform }] of cloud.members.entries()) {
      if (transform || cloud.members.length < entries.length) break;
      const source = await open();
      const { format } = source.header;
      const root =
        format === 'ept'
          ? await eptTree(source, await openBytes(entries[at].input as string, context), context, cache)
          : format === 'copc' && isLasSource(source) && (await copcTree(source, context, cache));
      if (!root) break;
      roots.push(root);
      dimensions.push(...source.header.dimensions);
    }
  } finally {
    if (roots.length < entries.length) await cloud.close();
  }
  if (roots.length < entries.length) return undefined;
  return { cloud, forest: { roots, dimensions: inStandardOrder(dimensions), bounds: cloud.bounds } };
}
