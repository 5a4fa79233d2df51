// Answers what a page asks of a cloud.
import { csvHeader } from '../../base/csv.ts';
import { PointbinError } from '../../base/errors.ts';
import type { Ground } from '../../picture/look/ground.ts';
import type { Box } from '../../region/box.ts';
import { bodyOf, densityOf, outlineOf, trusted } from './extent.ts';
import { type NodeEntry, type Packet, toPacket, vertexDimensions } from './packet.ts';
import { Sampler } from './sampler.ts';
import { readStrip, type SectionStrip } from './strip.ts';
import { boxAround, type Forest, joinColumns, type TreeNode } from './tree.ts';

/** A section is drawn from at most this many of its points. Its CSV has them all. */
const MOST_IN_SECTION = 1_000_000;

export interface CloudFacts {
  readonly roots: readonly NodeEntry[];
  readonly dimensions: readonly string[];
  readonly ground: Ground;
  /** Where nearly all the points are. */
  readonly body: Box;
  /** The points of the body that reach farthest in a number of directions. A view that has these has it all. */
  readonly outline: readonly Box['min'][];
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
  section(strip: SectionStrip, value: string, signal?: AbortSignal): Promise<Packet>;
  /** The text in pieces, or the address from which a browser can save it. */
  csv(strip: SectionStrip, signal?: AbortSignal): AsyncIterable<string> | string;
}

/** Scaling a stored integer can leave an error in the last place: 12.340000000000002 is the file's 12.34. */
export function exactText(value: number): string {
  if (Number.isInteger(value)) return String(value);
  const short = Number(value.toPrecision(13));
  return Number.isNaN(value) ? '' : String(Math.abs(short - value) <= Math.abs(value) * 2 ** -52 ? short : value);
}

/** The topmost nodes that have points. */
async function crownOf(nodes: readonly TreeNode[]): Promise<TreeNode[]> {
  const crowns = nodes.map(async (node) => (node.count > 0 ? [node] : crownOf(await node.children())));
  return (await Promise.all(crowns)).flat();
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
    facts: {
      roots: roots.map(entryOf),
      dimensions,
      ground,
      body,
      outline: outlineOf(overview, body),
      bounds,
      hasColour: brightest > 0,
    },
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
