// The threads' share of building an octree: the points of a cube in, its subtree out, as the format stores it.
import type { PartBytes } from '../../base/bytes/byte-source.ts';
import { type Spilled, type SpillHandle, spill, unspill } from '../../base/spill/store.ts';
import type { Task } from '../../base/threads/task.ts';
import { Workspace } from '../../base/workspace.ts';
import type { RecordShape } from '../laz/compression.ts';
import type { Triple } from '../source.ts';
import type { NodeCube } from './cube.ts';
import { Subtree } from './subtree.ts';

/** A node that has points. */
export interface StoredNode {
  readonly cube: NodeCube;
  readonly count: number;
  readonly bytes: PartBytes;
}

export interface SubtreeSetup<Format> {
  readonly store: SpillHandle;
  readonly root: NodeCube;
  readonly factors: Triple;
  readonly shape: RecordShape;
  readonly format: Format;
}

export interface SubtreeOrder {
  readonly cube: NodeCube;
  readonly pieces: readonly Spilled[];
  readonly isJoin: boolean;
}

export interface BuiltSubtree {
  readonly nodes: readonly StoredNode[];
  readonly offer: readonly Spilled[];
}

export type SubtreeTask<Format> = Task<SubtreeSetup<Format>, SubtreeOrder, BuiltSubtree>;

/** Returns bytes of its own. */
export type EncodeNode = (records: Uint8Array) => Uint8Array;

export function lengthOf(pieces: readonly Spilled[]): number {
  return pieces.reduce((sum, { length }) => sum + length, 0);
}

export function subtreeTask<Format>(
  name: string,
  encoderFor: (format: Format) => EncodeNode | Promise<EncodeNode>,
): SubtreeTask<Format> {
  return {
    name,
    async start({ store, root, factors, shape, format }) {
      const encode = await encoderFor(format);
      const subtree = new Subtree(root, factors, shape);
      const work = new Workspace();
      return {
        run({ cube, pieces, isJoin }) {
          const records = work.array('records', Uint8Array, lengthOf(pieces));
          let at = 0;
          for (const { position, length } of pieces)
            at += unspill(store, position, records.subarray(at, at + length)).length;
          const nodes: StoredNode[] = [];
          const offer = subtree.build(records, cube, isJoin, (place, points) => {
            nodes.push({ cube: place, count: points.length / shape.recordLength, bytes: encode(points) });
          });
          return { nodes, offer: [spill(store, offer)] };
        },
      };
    },
  };
}
