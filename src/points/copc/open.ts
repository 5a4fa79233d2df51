import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import type { Box } from '../../region/box.ts';
import type { LasHeader } from '../las/header.ts';
import type { LasSource } from '../las/source.ts';
import { COPC_HIERARCHY, COPC_INFO, hasId, readUint64 } from '../las/vlrs.ts';
import type { Chunk } from '../laz/chunk-decoder.ts';
import { lazChunkParts } from '../laz/parts.ts';
import { estimateCount, nodeTest, type Octree } from '../octree.ts';
import type { Part, SourceContext } from '../source.ts';
import { findNodes, type Page } from './hierarchy.ts';

const INFO_BYTES = 160;

interface CopcInfo extends Octree {
  readonly root: Page;
}

/** A LAZ file that has a COPC record, read through its octree when a job needs only some of it. */
export function asCopc(laz: LasSource, context: SourceContext): LasSource {
  const { name, bytes, las } = laz;
  const info = readInfo(las);
  if (!info) {
    context.warn(`${name}: its COPC index does not fit the file, which was rewritten or cut; reading it as plain LAZ`);
    return laz;
  }
  const { options } = context;

  const nodesIn = async (window: Box | undefined): Promise<Chunk[] | undefined> => {
    try {
      return await findNodes(bytes, info.root, nodeTest(info, options.lod, window));
    } catch (error) {
      if (!(options.ignoreBroken && error instanceof PointbinError && error.code === 'BAD_DATA')) throw error;
      context.warn(`${name}: the COPC hierarchy is damaged; reading the file whole`);
      return undefined;
    }
  };
  return {
    ...laz,
    header: { ...laz.header, format: 'copc' },
    estimatedCount: estimateCount(info, { ...laz.header, count: laz.estimatedCount }, options.lod),
    async *parts(window): AsyncGenerator<Part> {
      const nodes = window || options.lod !== undefined ? await nodesIn(window) : undefined;
      yield* nodes ? lazChunkParts(bytes, las, nodes, context) : laz.parts();
    },
  };
}

/** Undefined if the record does not describe this file: software that knows only LAZ copies it blindly. */
export function readInfo(las: LasHeader): CopcInfo | undefined {
  const data = las.vlrs.find((vlr) => hasId(vlr, COPC_INFO))?.data;
  if (!data || data.length < INFO_BYTES) return undefined;
  const view = dataViewOf(data);
  const [x, y, z, half, spacing] = [0, 8, 16, 24, 32].map((at) => view.getFloat64(at, true));
  const root = { offset: readUint64(view, 40), size: readUint64(view, 48) };
  const cube: Box = { min: [x - half, y - half, z - half], max: [x + half, y + half, z + half] };
  const isCube = Number.isFinite(x + y + z + half) && half >= 0 && spacing >= 0;
  return isCube && isInHierarchy(root, las) ? { cube, spacing, slack: slackOf(cube, las), root } : undefined;
}

function isInHierarchy({ offset, size }: Page, { vlrs, evlrs, pointOffset }: LasHeader): boolean {
  if (offset + size <= pointOffset) return vlrs.some((vlr) => hasId(vlr, COPC_HIERARCHY));
  return evlrs.some(
    (evlr) => hasId(evlr, COPC_HIERARCHY) && offset >= evlr.offset && offset + size <= evlr.offset + evlr.length,
  );
}

/** One step of the coordinates, and as much again as the points are said to stick out of the cube. */
function slackOf(cube: Box, { scale, bounds }: LasHeader): number {
  const { min, max } = bounds ?? cube;
  const excess = [0, 1].flatMap((axis) => [cube.min[axis] - min[axis], max[axis] - cube.max[axis]]);
  return Math.max(Math.abs(scale[0]), Math.abs(scale[1])) + Math.max(0, ...excess);
}
