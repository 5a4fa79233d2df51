// A share is an ordinary COPC or EPT of one rectangle of a job's points. The rectangles' edges are edges of nodes, so a
// merge keeps the lower nodes of each share as they are. See docs/publishing.md.
import { PointbinError } from '../../base/errors.ts';
import { isObject } from '../../base/text-file.ts';
import { type Box, flatBox } from '../../region/box.ts';
import type { LasHeader } from '../las/header.ts';
import { hasId, type Vlr } from '../las/vlrs.ts';
import { SHARE_VLR } from '../las/write/metadata.ts';
import type { RecordLayout } from '../records/layout.ts';
import { copyRecordsAt } from '../records/loops.ts';
import { columnsOf, type RecordStream } from '../records/pack.ts';
import type { PointShare } from '../write/writer.ts';
import {
  ALIGNED_DEPTH,
  coordinateOf,
  type NodeCube,
  type PlaceScale,
  placeOf,
  placeScaleOf,
  SPAN_LEVELS,
} from './cube.ts';

/** What a share's file says of it. */
export interface ShareMark extends Omit<PointShare, 'bounds'> {
  /** No cube of this level that starts at a multiple of its side lies in two shares. */
  readonly level: number;
  /** The edges of all shares follow from these places. */
  readonly edges: readonly number[];
}

/** Edges snap to a grid this much finer than the shares, so they differ little in size. */
const STEPS_IN_SIDE = 8;

function markOf({ index, count, job, bounds }: PointShare, scale: PlaceScale): ShareMark {
  const places = [bounds.min, bounds.max].flatMap((corner) => [0, 1].map((axis) => placeOf(scale, axis, corner[axis])));
  const edges = places.map((place) => (Number.isFinite(place) ? Math.floor(place) : 0));
  const [width, height] = [edges[2] - edges[0] + 1, edges[3] - edges[1] + 1];
  const side = Math.max(Math.sqrt((width * height) / count), Math.max(width, height) / count);
  return { index, count, job, edges, level: Math.max(SPAN_LEVELS, Math.floor(Math.log2(side / STEPS_IN_SIDE))) };
}

/** Shares lie in rows, and are about square. The outer ones have no outer edge, in case the bounds are wrong. */
function windowOf({ index, count, level, edges: [west, south, east, north] }: ShareMark, scale: PlaceScale): Box {
  const rows = Math.min(count, Math.max(1, Math.round(Math.sqrt((count * (north - south + 1)) / (east - west + 1)))));
  const row = Math.ceil((index * rows) / count) - 1;
  const [first, next] = [row, row + 1].map((any) => Math.floor((any * count) / rows));
  const edge = (axis: number, low: number, high: number, share: number): number => {
    if (share === 0 || share === 1) return share === 0 ? -Infinity : Infinity;
    return coordinateOf(scale, axis, Math.round((low + (high - low) * share) / 2 ** level) * 2 ** level);
  };
  const [left, right] = [index - 1, index].map((any) => edge(0, west, east, (any - first) / (next - first)));
  return flatBox(left, edge(1, south, north, first / count), right, edge(1, south, north, next / count));
}

/** The points of a share. None that is stored lies on its edge. */
export function shareArea(share: PointShare, layout: RecordLayout): Box {
  const scale = placeScaleOf(layout);
  return windowOf(markOf(share, scale), scale);
}

export async function* pointsWithin({ layout, chunks }: RecordStream, { min, max }: Box): AsyncGenerator<Uint8Array> {
  for await (const records of chunks) {
    const [xs, ys] = columnsOf(records, layout, ['x', 'y']);
    const kept = new Uint32Array(xs.length);
    let count = 0;
    for (let i = 0; i < xs.length; i++)
      if (xs[i] > min[0] && xs[i] < max[0] && ys[i] > min[1] && ys[i] < max[1]) kept[count++] = i;
    const own = new Uint8Array(count * layout.recordLength);
    copyRecordsAt(records, layout.recordLength, kept, count, own);
    yield own;
  }
}

export function shareVlrs(share: PointShare | undefined, layout: RecordLayout): Vlr[] {
  if (!share) return [];
  const data = Buffer.from(JSON.stringify(markOf(share, placeScaleOf(layout))));
  return [{ ...SHARE_VLR, description: 'a share, for pointbin merge', data }];
}

export function readShareMark({ vlrs }: LasHeader, name: string): ShareMark {
  let mark: unknown;
  try {
    mark = JSON.parse(Buffer.from(vlrs.find((vlr) => hasId(vlr, SHARE_VLR))?.data ?? []).toString());
  } catch {
    mark = undefined;
  }
  if (isObject(mark) && isObject(mark.job) && Array.isArray(mark.edges)) {
    const found = mark as unknown as ShareMark;
    const { index, count, level } = found;
    if ([index, count, level].every(Number.isSafeInteger) && index >= 1 && index <= count) return found;
  }
  throw new PointbinError('BAD_DATA', `${name}: is not a share; merge takes only what \`subset\` wrote`);
}

/** Whether a node of the share with this root is a node of the whole too, and has no points of another share. */
export function isOwnedBy({ level }: ShareMark, root: NodeCube, cube: NodeCube): boolean {
  return cube.level <= Math.min(level, root.level - ALIGNED_DEPTH);
}
