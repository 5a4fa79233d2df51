// Builds an octree of points that are in memory. A cube with too many points is split. Then, from the bottom up, each
// node takes from its children the point nearest the centre of each of its cells. So the points down to any depth are
// one for each occupied cell of that depth, and a subtree depends on no point outside its cube.
import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { Workspace } from '../../base/workspace.ts';
import type { RecordShape } from '../laz/compression.ts';
import { gatherRecords } from '../records/gather.ts';
import type { Triple } from '../source.ts';
import { childCube, type NodeCube, OFF_EDGE, SPAN_LEVELS } from './cube.ts';
import { RecordOrder } from './order.ts';

export const MOST_IN_LEAF = 100_000;
/** COPC's keys are signed 32-bit numbers. */
export const DEEPEST_NODE = 30;
/** At least this many depths are left for points too close together to be sampled. */
const CROWD_DEPTHS = 6;
/** A child has half of its parent's cells along each axis. */
const HALF_LEVELS = SPAN_LEVELS - 1;
const HALF = 2 ** HALF_LEVELS;

/** Cubes of this level are not split for sampling: their cells are one unit, or the keys are running out. */
export function finestLevel(root: NodeCube): number {
  return Math.max(SPAN_LEVELS, root.level - DEEPEST_NODE + CROWD_DEPTHS);
}

/** `records` last until the next call. */
export type EmitNode = (cube: NodeCube, records: Uint8Array) => void;

/** Points are known by their numbers, and each cube's numbers lie together in one array. */
export class Subtree {
  readonly #root: NodeCube;
  readonly #factors: Triple;
  readonly #step: number;
  readonly #order: RecordOrder;
  readonly #work = new Workspace();
  /** For each cell of a child: one more than the position of its best point so far. */
  readonly #best = new Uint32Array(HALF ** 3);
  #records: Uint8Array = new Uint8Array(0);
  #emit: EmitNode = () => undefined;

  constructor(root: NodeCube, factors: Triple, shape: RecordShape) {
    this.#root = root;
    this.#factors = factors;
    this.#step = shape.recordLength;
    this.#order = new RecordOrder(shape);
  }

  /**
   * Emits the nodes below `cube`, children before parents, and returns the points that it offers to its own parent; the
   * root is emitted too. With `isJoin`, the records are not all in the cube, but what its children offer.
   */
  build(records: Uint8Array, cube: NodeCube, isJoin: boolean, emit: EmitNode): Uint8Array {
    this.#records = records;
    this.#emit = emit;
    this.#order.use(records);
    const all = this.#work.array('all', Uint32Array, records.length / this.#step);
    for (let i = 0; i < all.length; i++) all[i] = i;
    const offer = isJoin ? this.#join(cube, all, this.#split(cube, all)) : this.#grow(cube, all);
    if (cube.level < this.#root.level) return this.#gather(offer);
    this.#settle(cube, offer);
    return new Uint8Array(0);
  }

  #grow(cube: NodeCube, numbers: Uint32Array): Uint32Array {
    if (numbers.length <= MOST_IN_LEAF || cube.level <= finestLevel(this.#root)) return numbers;
    const offers = this.#split(cube, numbers).map((part, octant) => this.#grow(childCube(cube, octant), part));
    return this.#join(cube, numbers, offers);
  }

  /** Moves a sample of the `offers`, which are parts of `numbers`, to its start, and emits the rest as the children. */
  #join(cube: NodeCube, numbers: Uint32Array, offers: readonly Uint32Array[]): Uint32Array {
    let count = 0;
    for (const [octant, offer] of offers.entries()) {
      const child = childCube(cube, octant);
      const taken = this.#sample(child, offer);
      this.#settle(child, offer.subarray(taken));
      numbers.set(offer.subarray(0, taken), count);
      count += taken;
    }
    return numbers.subarray(0, count);
  }

  /** Moves the point nearest the centre of each of the parent's cells to the front, and returns how many those are. */
  #sample({ origin: [x0, y0, z0], level }: NodeCube, numbers: Uint32Array): number {
    const [view, step, best, [fx, fy, fz]] = [dataViewOf(this.#records), this.#step, this.#best, this.#factors];
    const cells = this.#work.array('cells', Uint32Array, numbers.length);
    const distances = this.#work.array('distances', Float64Array, numbers.length);
    const density = HALF / 2 ** level;
    for (let i = 0; i < numbers.length; i++) {
      const at = numbers[i] * step;
      const x = (view.getInt32(at, true) * fx + OFF_EDGE - x0) * density;
      const y = (view.getInt32(at + 4, true) * fy + OFF_EDGE - y0) * density;
      const z = (view.getInt32(at + 8, true) * fz + OFF_EDGE - z0) * density;
      const cell = ((x | 0) + HALF * ((y | 0) + HALF * (z | 0))) & (HALF ** 3 - 1);
      const dx = x - (x | 0) - 0.5;
      const dy = y - (y | 0) - 0.5;
      const dz = z - (z | 0) - 0.5;
      const distance = dx * dx + dy * dy + dz * dz;
      const rival = best[cell] - 1;
      cells[i] = cell;
      distances[i] = distance;
      if (rival < 0 || distance < distances[rival]) best[cell] = i + 1;
      else if (distance === distances[rival] && this.#order.precedes(numbers[i], numbers[rival])) best[cell] = i + 1;
    }
    const groups = this.#work.array('groups', Uint8Array, numbers.length);
    for (let i = 0; i < numbers.length; i++) {
      groups[i] = Number(best[cells[i]] !== i + 1);
      if (groups[i] === 0) best[cells[i]] = 0;
    }
    return this.#regroup(numbers, groups)[0].length;
  }

  /** Emits a node. Of a crowd that no cells tell apart, it keeps an even share and passes the rest down. */
  #settle(cube: NodeCube, numbers: Uint32Array): void {
    const { length } = numbers;
    if (length === 0) return;
    this.#order.sort(numbers);
    const depthsLeft = DEEPEST_NODE - (this.#root.level - cube.level);
    const room = Math.max(MOST_IN_LEAF, Math.ceil(length / (depthsLeft + 1)));
    if (cube.level > finestLevel(this.#root) || length <= room) {
      this.#emit(cube, this.#gather(numbers));
      return;
    }
    const groups = this.#work.array('groups', Uint8Array, length).fill(1);
    for (let i = 0; i < room; i++) groups[Math.floor((i * length) / room)] = 0;
    const [kept, rest] = this.#regroup(numbers, groups);
    for (const [octant, part] of this.#split(cube, rest).entries()) this.#settle(childCube(cube, octant), part);
    this.#emit(cube, this.#gather(kept));
  }

  #split(cube: NodeCube, numbers: Uint32Array): Uint32Array[] {
    const [view, step, [fx, fy, fz]] = [dataViewOf(this.#records), this.#step, this.#factors];
    const [x, y, z] = childCube(cube, 7).origin;
    const octants = this.#work.array('groups', Uint8Array, numbers.length);
    for (let i = 0; i < numbers.length; i++) {
      const at = numbers[i] * step;
      octants[i] =
        Number(view.getInt32(at, true) * fx + OFF_EDGE >= x) |
        (Number(view.getInt32(at + 4, true) * fy + OFF_EDGE >= y) << 1) |
        (Number(view.getInt32(at + 8, true) * fz + OFF_EDGE >= z) << 2);
    }
    return this.#regroup(numbers, octants);
  }

  /** Puts the numbers in the order of their groups, from 0 to 7, and returns each group's part. */
  #regroup(numbers: Uint32Array, groups: Uint8Array): Uint32Array[] {
    const next = new Uint32Array(9);
    for (let i = 0; i < groups.length; i++) next[groups[i] + 1]++;
    for (let group = 1; group <= 8; group++) next[group] += next[group - 1];
    const parts = Array.from({ length: 8 }, (_, group) => numbers.subarray(next[group], next[group + 1]));
    const before = this.#work.array('before', Uint32Array, numbers.length);
    before.set(numbers);
    for (let i = 0; i < groups.length; i++) numbers[next[groups[i]]++] = before[i];
    return parts;
  }

  #gather(numbers: Uint32Array): Uint8Array {
    const records = this.#work.array('node', Uint8Array, numbers.length * this.#step);
    gatherRecords(this.#records, this.#step, numbers, records);
    return records;
  }
}
