import { instantiate, type WasmMemory } from '../../base/wasm.ts';
import type { Coordinates } from './point-list.ts';

interface Exports {
  readonly memory: WasmMemory;
  readonly SQUARES: { value: number };
  readonly INDEXES: { value: number };
  reserve(count: number): number;
  setPoints(count: number): void;
  find(x: number, y: number, z: number, count: number, squaredRadius: number, anyWillDo: boolean): number;
}

/** The longest list of neighbours. */
export const MOST_NEAREST = 1024;

/** Finds the nearest of some points. Of those equally near, the least in x, y, z and index comes first. */
export class PointTree {
  /** What `find` found, nearest first: squared distances, and indexes of points. Each call may replace the arrays. */
  squares = new Float64Array(0);
  indexes = new Int32Array(0);
  readonly #wasm = instantiate<Exports>('search');

  /** Heights count `stretch` times. */
  setPoints({ count, x, y, z }: Coordinates, stretch: number): void {
    const start = this.#wasm.reserve(count);
    const numbers = new Float64Array(this.#wasm.memory.buffer, start, 4 * count);
    const integers = new Int32Array(this.#wasm.memory.buffer, start, 8 * count);
    for (let i = 0; i < count; i++) {
      numbers[4 * i] = x[i];
      numbers[4 * i + 1] = y[i];
      numbers[4 * i + 2] = z[i] * stretch;
      integers[8 * i + 6] = i;
    }
    this.#wasm.setPoints(count);
  }

  /** Returns how many it found, at most `count`. With `anyWillDo` they are within the radius, but not the nearest. */
  find(x: number, y: number, z: number, count: number, squaredRadius: number, anyWillDo: boolean): number {
    if (count > MOST_NEAREST) throw new RangeError(`cannot find more than ${MOST_NEAREST} points`);
    const found = this.#wasm.find(x, y, z, count, squaredRadius, anyWillDo);
    if (this.squares.length === 0) {
      const { memory, SQUARES, INDEXES } = this.#wasm;
      this.squares = new Float64Array(memory.buffer, SQUARES.value, MOST_NEAREST);
      this.indexes = new Int32Array(memory.buffer, INDEXES.value, MOST_NEAREST);
    }
    return found;
  }
}
