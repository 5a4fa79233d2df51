import { instantiate, type WasmMemory } from '../../base/wasm.ts';
import type { Coordinates } from './point-list.ts';

interface Exports {
  readonly memory: WasmMemory;
  readonly SQUARES: { value: number };
  readonly INDEXES: { value: number };
  reserve(count: number): number;
  begin(points: number, queries: number, count: number, squaredRadius: number, anyWillDo: boolean): void;
  findNext(squaredRadius: number): number;
}

export interface TreeSearch {
  /** How many points to find. A query that is a point of the cloud finds itself too. */
  readonly count: number;
  /** None is further away. */
  readonly radius?: number;
  /** Differences in height count this many times: 0 searches in plan. */
  readonly stretch?: number;
  /** Any `count` points within the radius will do. */
  readonly anyWillDo?: boolean;
}

/** The longest list of neighbours. */
export const MOST_NEAREST = 1024;

/** Finds the nearest of some points. Of those equally near, the least in x, y, z and index comes first. */
export class PointTree {
  /** What `findNext` found, nearest first: squared distances, and indexes of points. Each call may replace the arrays. */
  squares = new Float64Array(0);
  indexes = new Int32Array(0);
  readonly #wasm = instantiate<Exports>('search');

  /** Reorders `open`, which are indexes of `queries`, to the order in which `findNext` answers them. */
  begin(points: Coordinates, queries: Coordinates, open: Int32Array, search: TreeSearch): void {
    const { count, radius = Infinity, stretch = 1, anyWillDo = false } = search;
    if (count > MOST_NEAREST) throw new RangeError(`cannot find more than ${MOST_NEAREST} points`);
    const { memory, reserve, begin } = this.#wasm;
    const start = reserve(points.count + open.length);
    const queriesAt = start + 32 * points.count;
    writePoints(memory.buffer, start, points, undefined, stretch);
    writePoints(memory.buffer, queriesAt, queries, open, stretch);
    begin(points.count, open.length, count, radius ** 2, anyWillDo);
    readIndexes(new Int32Array(memory.buffer, queriesAt), open);
  }

  /** Returns how many it found. The radius may be less than that of the search. */
  findNext(squaredRadius: number): number {
    const found = this.#wasm.findNext(squaredRadius);
    if (this.squares.length === 0) {
      const { memory, SQUARES, INDEXES } = this.#wasm;
      this.squares = new Float64Array(memory.buffer, SQUARES.value, MOST_NEAREST);
      this.indexes = new Int32Array(memory.buffer, INDEXES.value, MOST_NEAREST);
    }
    return found;
  }
}

/** A point is x, y and z, and its index in the 4 bytes after. `chosen` picks some. */
function writePoints(
  buffer: ArrayBuffer,
  start: number,
  { count, x, y, z }: Coordinates,
  chosen: Int32Array | undefined,
  stretch: number,
): void {
  const [numbers, integers] = [new Float64Array(buffer, start), new Int32Array(buffer, start)];
  for (let at = 0, end = chosen ? chosen.length : count; at < end; at++) {
    const i = chosen ? chosen[at] : at;
    numbers[4 * at] = x[i];
    numbers[4 * at + 1] = y[i];
    numbers[4 * at + 2] = z[i] * stretch;
    integers[8 * at + 6] = i;
  }
}

function readIndexes(integers: Int32Array, indexes: Int32Array): void {
  for (let at = 0; at < indexes.length; at++) indexes[at] = integers[8 * at + 6];
}
