// Answers what a page asks of a cloud.
import { csvHeader } from '../../base/csv.ts';
import { PointbinError } from '../../base/errors.ts';
import type { Ground } from '../../picture/look/ground.ts';
import { type Box, intersectionOf } from '../../region/box.ts';
import { type NodeEntry, type Packet, toPacket, vertexDimensions } from './packet.ts';
import { Sampler } from './sampler.ts';
import { readStrip, type Strip } from './strip.ts';
import { boxAround, type Forest, joinColumns, type TreeNode } from './tree.ts';

/** A section is drawn from at most this many of its points. Its CSV has them all. */
const MOST_IN_SECTION = 1_000_000;

export interface CloudFacts {
  readonly roots: readonly NodeEntry[];
  readonly dimensions: readonly string[];
  readonly ground: Ground;
  /** Where nearly all the points are. */
  readonly body: Box;
  /** No point is outside it. Null if that is not known. */
  readonly bounds: Box | null;
  readonly hasColour: boolean;
}

/** The place of a node: its root's number, then that of a child at each depth. */
export type NodePath = readonly number[];

export interface CloudService {
  readonly facts: CloudFacts;
  /** `value` is the dimension that the packet has besides position, colour and class. */
  node(path: NodePath, value: string, signal?: AbortSignal): Promise<Packet>;
  /** The values of one point as text, in the order of `facts.dimensions`. */
  point(path: NodePath, index: number): Promise<string[]>;
  /** The packet's x is the distance along the line. */
  section(strip: Strip, value: string, signal?: AbortSignal): Promise<Packet>;
  /** The text in pieces, or the address from which a browser can save it. */
  csv(strip: Strip, signal?: AbortSignal): AsyncIterable<string> | string;
}

/** Scaling a stored integer can leave an error in the last place: 12.340000000000002 is the file's 12.34. */
export function exactText(value: number): string {
  if (Number.isInteger(value)) return String(value);
  const short = Number(value.toPrecision(13));
  return Number.isNaN(value) ? '' : String(Math.abs(short - value) <= Math.abs(value) * 2 ** -52 ? short : value);
}

/** Points to a unit of area, where a surface is taken to cross each occupied cell of a coarse grid once. */
function densityOf([x, y, z]: readonly Float64Array[], { min, max }: Box, { perY }: Ground): number {
  const side = x.length < 5000 ? 8 : 32;
  const cell = (max[1] - min[1]) / side;
  const indexOf = (offset: number): number => Math.max(0, Math.min(side - 1, (offset / cell) | 0));
  const occupied = new Uint8Array(side ** 3);
  for (let i = 0; i < x.length; i++) {
    occupied[(indexOf(z[i] - min[2]) * side + indexOf(y[i] - min[1])) * side + indexOf(x[i] - min[0])] = 1;
  }
  return x.length / (occupied.reduce((sum, flag) => sum + flag, 0) * (cell * perY) ** 2 || 1);
}

/** Without the farthest thousandth at each end, so that a stray point does not shrink the picture. */
function bodyOf(axes: readonly Float64Array[]): Box {
  const tail = Math.floor(axes[0].length / 1000);
  return boxAround(axes.map((values) => values.toSorted().subarray(tail, values.length - tail)));
}

/** The topmost nodes that have points. */
async function crownOf(nodes: readonly TreeNode[]): Promise<TreeNode[]> {
  const crowns = nodes.map(async (node) => (node.count > 0 ? [node] : crownOf(await node.children())));
  return (await Promise.all(crowns)).flat();
}

function trusted(claimed: Box | null, seen: Box): Box | null {
  if (!claimed) return null;
  const slack = 0.01 * Math.max(...seen.min.map((low, axis) => seen.max[axis] - low), 1e-6);
  const moved = ([x, y, z]: Box['min'], by: number): Box['min'] => [x + by, y + by, z + by];
  const wide = { min: moved(claimed.min, -slack), max: moved(claimed.max, slack) };
  return JSON.stringify(intersectionOf(wide, seen)) === JSON.stringify(seen) ? wide : null;
}

const entryOf = ({ box, count }: TreeNode): NodeEntry => ({ box, count });

/** The forest must have points. `groundAt` gives the lengths of the CRS's units at a y. */
export async function serviceOf(forest: Forest, groundAt: (y: number) => Ground): Promise<CloudService> {
  const { roots } = forest;
  const dimensions = [...new Set([...'xyz', ...forest.dimensions])];
  const crown = await Promise.all((await crownOf(roots)).map((node) => node.read(vertexDimensions('z').slice(0, 6))));
  const overview = joinColumns(crown, 6);
  const body = bodyOf(overview.slice(0, 3));
  const ground = groundAt((body.min[1] + body.max[1]) / 2);
  // Colours are of 8 bits or of 16, and many cameras fill only 11 or 12 of those.
  const brightest = Math.max(...boxAround(overview.slice(3)).max);
  const white = Math.max(255, brightest);
  const bounds = trusted(forest.bounds, boxAround(overview));

  async function nodeAt([root, ...steps]: NodePath): Promise<TreeNode> {
    let node: TreeNode | undefined = roots[root];
    for (const step of steps) node = (await node?.children())?.[step];
    if (!node) throw new PointbinError('NOT_FOUND', 'the cloud has no such node');
    return node;
  }

  return {
    facts: { roots: roots.map(entryOf), dimensions, ground, body, bounds, hasColour: brightest > 0 },
    async node(path, value, signal) {
      const node = await nodeAt(path);
      const [columns, children] = await Promise.all([node.read(vertexDimensions(value), signal), node.children()]);
      const packet = toPacket(columns, node.count > 0 ? boxAround(columns).min : node.box.min, white);
      return { ...packet, density: densityOf(columns, node.box, ground), children: children.map(entryOf) };
    },
    async point(path, index) {
      const node = await nodeAt(path);
      if (!(index < node.count)) throw new PointbinError('NOT_FOUND', 'the node has no such point');
      return (await node.read(dimensions)).map((values) => exactText(values[index]));
    },
    async section(strip, value, signal) {
      const names = vertexDimensions(value);
      const sampler = new Sampler(MOST_IN_SECTION, names.length);
      for await (const [distance, , , ...rest] of readStrip(roots, { strip, ground, dimensions: names }, signal)) {
        sampler.add([distance, new Float64Array(distance.length), ...rest]);
      }
      return { ...toPacket(sampler.columns(), [0, 0, body.min[2]], white), total: sampler.seen };
    },
    async *csv(strip, signal) {
      yield csvHeader([...dimensions, 'distance_along']);
      for await (const [distance, ...columns] of readStrip(roots, { strip, ground, dimensions }, signal)) {
        const rowOf = (along: number, i: number): string =>
          `${columns.map((values) => exactText(values[i])).join()},${Math.abs(along).toFixed(4)}\n`;
        yield Array.from(distance, rowOf).join('');
      }
    },
  };
}
