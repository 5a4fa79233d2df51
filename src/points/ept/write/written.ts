// An EPT of ours, as the builder takes it in.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileSource } from '../../../base/bytes/local.ts';
import { PointbinError, type Warn } from '../../../base/errors.ts';
import { readLasCrs } from '../../las/crs.ts';
import { readLasHeader } from '../../las/header.ts';
import { cubeOfExtent, cubeOfKey, placeScaleOf } from '../../octree-builder/cube.ts';
import { checkedTree, type WrittenNode } from '../../octree-builder/grafts.ts';
import type { WrittenTree } from '../../octree-builder/writer.ts';
import { readJsonObject } from '../files.ts';
import { keyName, walkNodes } from '../hierarchy.ts';
import { parseMetadata, TILE_ENDINGS } from '../metadata.ts';
import { HEAD_FILE } from './folder.ts';
import { type EptSource, readSources } from './sources.ts';
import { type EptType, tileDecoder } from './tiles.ts';

export interface WrittenEpt extends WrittenTree {
  readonly type: EptType;
  readonly sources: readonly EptSource[];
}

export async function openWrittenEpt(path: string, warn: Warn): Promise<WrittenEpt> {
  const beside = (name: string): string => join(dirname(path), name);
  const { dataType: type, cube, count } = parseMetadata(await readJsonObject(fileSource(path)), path);
  const head = existsSync(beside(HEAD_FILE)) ? fileSource(beside(HEAD_FILE)) : undefined;
  const header = head && (await readLasHeader(head, warn));
  if (!head || header?.count !== count) {
    const remedy = 'convert it, with any other inputs, into a new one';
    throw new PointbinError('UNSUPPORTED', `${path}: another program wrote or changed this EPT; ${remedy}`);
  }
  return {
    name: path,
    header,
    read: head.read,
    type,
    crs: await readLasCrs(head, header, warn),
    sources: readSources(path),
    async open() {
      const root = cubeOfExtent(placeScaleOf(header.layout), cube);
      const nodes: WrittenNode[] = [];
      const walk = walkNodes({
        openPage: async (key) => fileSource(beside(`ept-hierarchy/${keyName(key)}.json`)),
        wanted: () => true,
      });
      for await (const node of walk) {
        const { name, size } = fileSource(beside(`ept-data/${keyName(node)}.${TILE_ENDINGS[type]}`));
        nodes.push({
          cube: cubeOfKey(root, node),
          count: node.count,
          bytes: { path: name, offset: 0, length: size ?? 0 },
        });
      }
      const decode = tileDecoder(type, header);
      return checkedTree(path, header.count, {
        root,
        nodes,
        decode: async ({ count: points, bytes }) =>
          decode(await fileSource(bytes.path).read(0, bytes.length), points, bytes.path),
      });
    },
  };
}
