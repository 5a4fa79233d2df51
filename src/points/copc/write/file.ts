// A COPC 1.0 file is LAZ 1.4 with a chunk for each node. Its first VLR describes the cube, and an EVLR lists the nodes.
import { PointbinError } from '../../../base/errors.ts';
import { bytesOf } from '../../../base/io.ts';
import { COPC_HIERARCHY, COPC_INFO, EVLR_HEADER_BYTES, type Vlr } from '../../las/vlrs.ts';
import { copyEvlrs, encodeHead, type LasHead } from '../../las/write/head.ts';
import { encodeEvlrHeader } from '../../las/write/metadata.ts';
import { shapeOfPlan } from '../../las/write/plan.ts';
import { usualCompression } from '../../laz/compression.ts';
import { laszipVlr } from '../../laz/encode.ts';
import { endChunks, startChunks } from '../../laz/write.ts';
import type { OctreeBuilder } from '../../octree-builder/builder.ts';
import { coordinateOf, eachAxis, type NodeCube, nodeKey, SPAN_LEVELS } from '../../octree-builder/cube.ts';
import { type HierarchyPage, hierarchyPages } from '../../octree-builder/pages.ts';
import { DEEPEST_NODE } from '../../octree-builder/subtree.ts';
import { PartBuffers } from '../../part-buffers.ts';
import type { Target } from '../../write/writer.ts';
import { CHILD_PAGE, type CopcEntry, ENTRY_BYTES, type Page } from '../hierarchy.ts';
import { INFO_BYTES } from '../open.ts';
import { copcTask } from './task.ts';

function infoVlr({ placeScale: scale, totals }: OctreeBuilder, { origin, level }: NodeCube, root: Page): Vlr {
  const data = Buffer.alloc(INFO_BYTES);
  const centre = eachAxis((axis) => coordinateOf(scale, axis, origin[axis] + 2 ** (level - 1)));
  const sizes = [level - 1, level - SPAN_LEVELS].map((power) => scale.unit * 2 ** power);
  data.set(bytesOf(Float64Array.of(...centre, ...sizes)));
  data.set(bytesOf(BigUint64Array.of(BigInt(root.offset), BigInt(root.size))), 40);
  if (totals.times[0] <= totals.times[1]) data.set(bytesOf(totals.times), 56);
  return { ...COPC_INFO, description: 'COPC info', data };
}

/** A page that will lie at `start`, and after it the pages that it leads to. */
function encodePages(page: HierarchyPage<CopcEntry>, start: number): Uint8Array {
  const own = Buffer.alloc(page.length * ENTRY_BYTES);
  const parts: Uint8Array[] = [own];
  let end = start + own.length;
  for (const [index, { key, node, page: child }] of page.entries()) {
    const link = child && { offset: end, size: child.length * ENTRY_BYTES, count: CHILD_PAGE };
    const { offset, size, count } = link ?? node ?? { offset: 0, size: 0, count: 0 };
    own.set(bytesOf(Int32Array.of(key.depth, key.x, key.y, key.z, 0, 0, size, count)), index * ENTRY_BYTES);
    own.writeBigUInt64LE(BigInt(offset), index * ENTRY_BYTES + 16);
    if (!child) continue;
    parts.push(encodePages(child, end));
    end += parts[parts.length - 1].length;
  }
  return Buffer.concat(parts);
}

export async function writeCopcFile(builder: OctreeBuilder, head: LasHead, target: Target): Promise<void> {
  const { root, totals } = builder;
  const shape = shapeOfPlan(head.plan);
  const headWith = (page: Page): LasHead => ({
    ...head,
    vlrs: [infoVlr(builder, root, page), ...head.vlrs, laszipVlr(usualCompression(shape, 'variable'))],
  });
  target.write(encodeHead(headWith({ offset: 0, size: 0 }), totals));

  const pointer = startChunks(target);
  const entries: CopcEntry[] = [];
  const buffers = new PartBuffers();
  for await (const { cube, count, bytes } of builder.nodes(root, copcTask, shape)) {
    const key = nodeKey(root, cube);
    if (key.depth > DEEPEST_NODE)
      throw new PointbinError('LIMIT', `the shares' nodes lie too deep for COPC; write it without \`subset\``);
    entries.push({ key, offset: target.size, size: bytes.length, count });
    target.write(buffers.bytes(bytes));
  }
  endChunks(target, pointer, entries, true);

  const [start, rootPage] = [target.size, hierarchyPages(entries)];
  const page = { offset: start + EVLR_HEADER_BYTES, size: rootPage.length * ENTRY_BYTES };
  const hierarchy = encodePages(rootPage, page.offset);
  target.write(encodeEvlrHeader({ ...COPC_HIERARCHY, description: 'COPC hierarchy', length: hierarchy.length }));
  target.write(hierarchy);
  const others = await copyEvlrs(head, target);
  target.write(encodeHead(headWith(page), totals, { ...others, start, count: others.count + 1 }), 0);
}
