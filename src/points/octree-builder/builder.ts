// Builds an octree of any number of LAS records, for COPC and EPT. Points are dealt into piles as they come. The cube is
// then halved until a part fits a thread's memory; subtree.ts builds each part, and then the nodes that join them.
import { MEGABYTE } from '../../base/format.ts';
import type { Run } from '../../base/run.ts';
import { type Spilled, SpillReader, SpillStore } from '../../base/spill/store.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import type { Job } from '../../base/threads/pool.ts';
import { type LasPlan, shapeOfPlan } from '../las/write/plan.ts';
import { Totals } from '../las/write/totals.ts';
import type { RecordShape } from '../laz/compression.ts';
import {
  childCube,
  cubeAround,
  cubeMeets,
  type NodeCube,
  octantOf,
  type PlaceScale,
  placeScaleOf,
  placesOf,
} from './cube.ts';
import { byOctant, cutGrafts, type Graft, type StoredTree } from './grafts.ts';
import { Dealer, type Pile } from './piles.ts';
import { finestLevel, MOST_IN_LEAF } from './subtree.ts';
import { type BuiltSubtree, lengthOf, type StoredNode, type SubtreeOrder, type SubtreeTask } from './task.ts';

const LARGEST_BATCH = 32 * MEGABYTE;
const LARGEST_SUBTREE = 24 * MEGABYTE;
/** More subtrees than threads keep all of them busy to the end. */
const SUBTREES_PER_THREAD = 8;

interface Walk {
  readonly job: Job<SubtreeOrder, BuiltSubtree>;
  readonly finest: number;
  /** The most bytes of records that one call takes. */
  readonly allowance: number;
}

/** The work under way, in the order of its nodes; and at the end, what the cube offers to its parent. */
type Steps = AsyncGenerator<{ built: Promise<BuiltSubtree> }, { offer: Promise<readonly Spilled[]> }>;

export class OctreeBuilder {
  readonly placeScale: PlaceScale;
  /** Of all points. The caller adds those of the trees that it adopts. */
  readonly totals = new Totals();
  readonly #shape: RecordShape;
  readonly #run: Run;
  readonly #store: SpillStore;
  readonly #dealer: Dealer;
  readonly #reader: SpillReader;
  #piles: Pile[] = [];
  #grafts: Graft[] = [];

  constructor(plan: LasPlan, run: Run) {
    this.placeScale = placeScaleOf(plan.layout);
    this.#shape = shapeOfPlan(plan);
    this.#run = run;
    this.#store = new SpillStore(run.memory / 4, run.tmp);
    this.#reader = new SpillReader(this.#store.handle);
    const batch = Math.min(Math.max(run.memory / 32, MEGABYTE), LARGEST_BATCH);
    this.#dealer = new Dealer(this.#store.handle, this.placeScale, plan.layout.recordLength, batch);
  }

  /** The smallest root for the points so far. */
  get root(): NodeCube {
    const origin = [0, 0, 0];
    return cubeAround(placesOf(this.placeScale, this.totals.count > 0 ? this.totals : { min: origin, max: origin }));
  }

  async add(chunks: AsyncIterable<Uint8Array>): Promise<void> {
    for await (const records of chunks) {
      this.totals.add(records, this.#shape);
      this.#dealer.add(records);
    }
    this.#piles = this.#piles.concat(this.#dealer.take());
  }

  /** Whether a point that was added may lie in the cube. */
  reaches(cube: NodeCube): boolean {
    return this.#piles.some((pile) => cubeMeets(cube, pile));
  }

  /** Takes in the points of a tree. No other point may ever lie in a cube that `isFinal`. */
  async adopt(tree: StoredTree, isFinal: (cube: NodeCube) => boolean): Promise<void> {
    const { grafts, loose } = cutGrafts(tree, isFinal);
    this.#grafts = this.#grafts.concat(grafts);
    for (const node of loose) {
      this.#dealer.add(await tree.decode(node));
      await this.#run.checkpoint();
    }
  }

  /** The nodes that have points, children before parents. Call it once. */
  async *nodes<Format>(root: NodeCube, task: SubtreeTask<Format>, format: Format): AsyncGenerator<StoredNode> {
    const { pool, memory, progress } = this.#run;
    const piles = this.#piles.splice(0).concat(this.#dealer.take());
    const leaf = MOST_IN_LEAF * this.#shape.recordLength;
    const share = Math.min(memory, lengthOf(piles)) / (SUBTREES_PER_THREAD * pool.size);
    if (lengthOf(piles) > 2 * leaf) await pool.spread();
    const job = pool.open(task, {
      store: this.#store.handle,
      root,
      factors: this.placeScale.factors,
      shape: this.#shape,
      format,
    });
    const walk = { job, finest: finestLevel(root), allowance: Math.max(leaf, Math.min(share, LARGEST_SUBTREE)) };
    const steps = this.#steps(root, piles, this.#grafts, walk);
    let done = 0;
    try {
      for await (const { nodes } of mapInOrder(
        steps,
        ({ built }) => built,
        () => 2 * pool.depth,
      )) {
        for (const node of nodes) done += node.count;
        yield* nodes;
        progress({ stage: 'indexing', fraction: done / (this.totals.count || 1) });
        await this.#run.checkpoint();
      }
    } finally {
      await job.close();
    }
  }

  close(): void {
    this.#store.close();
  }

  async *#steps(cube: NodeCube, piles: Pile[], grafts: readonly Graft[], walk: Walk): Steps {
    const { job, finest, allowance } = walk;
    const pieces = piles.map(({ position, length }) => ({ position, length }));
    let built: Promise<BuiltSubtree>;
    if (grafts[0]?.cube.level === cube.level) built = Promise.resolve({ nodes: grafts[0].nodes, offer: pieces });
    else if (grafts.length > 0 || (lengthOf(piles) > allowance && cube.level > finest)) {
      const offers: Promise<readonly Spilled[]>[] = [];
      const graftsIn = byOctant(cube, grafts);
      for (const [octant, part] of (await this.#split(cube, piles)).entries()) {
        if (part.length + graftsIn[octant].length === 0) continue;
        offers.push((yield* this.#steps(childCube(cube, octant), part, graftsIn[octant], walk)).offer);
      }
      built = Promise.all(offers).then((offered) => job.run({ cube, pieces: offered.flat(), isJoin: true }));
    } else built = job.run({ cube, pieces, isJoin: false });
    const offer = built.then((subtree) => subtree.offer);
    // A failure is reported through `built`, perhaps before the parent waits for this.
    offer.catch(() => undefined);
    yield { built };
    return { offer };
  }

  /** The piles of each octant. Those that reach into several are dealt again. */
  async #split(cube: NodeCube, piles: readonly Pile[]): Promise<Pile[][]> {
    const parts = Array.from({ length: 8 }, (): Pile[] => []);
    this.#dealer.anchor = cube.origin;
    for (const pile of piles) {
      const octant = octantOf(cube, pile.min);
      if (octant === octantOf(cube, pile.max)) parts[octant].push(pile);
      else {
        this.#dealer.add(this.#reader.bytes(pile));
        await this.#run.checkpoint();
      }
    }
    for (const pile of this.#dealer.take()) parts[octantOf(cube, pile.min)].push(pile);
    return parts;
  }
}

export async function withOctreeBuilder<T>(
  plan: LasPlan,
  run: Run,
  job: (builder: OctreeBuilder) => Promise<T>,
): Promise<T> {
  const builder = new OctreeBuilder(plan, run);
  try {
    return await job(builder);
  } finally {
    builder.close();
  }
}
