// The outputs of a calculation, computed block by block on all threads, a little ahead of whoever reads them.
import type { Run } from '../../base/run.ts';
import { cutWindow, offsetIn } from '../../raster/windows.ts';
import type { Region, Window } from '../../region/region.ts';
import type { BlockOrder } from './task.ts';

interface Computed {
  readonly window: Window;
  readonly cells: Float64Array;
  readonly done: Promise<unknown>;
  /** Reads that wait for it, and its computation. While there are any, its memory is not lent again. */
  users: number;
}

/** Whole tiles of our GeoTIFFs, and enough of them that a thread reads few tiles twice for their neighbours. */
const LARGEST_BLOCK = { rows: 256, cols: 1024 };

export class ComputedBlocks {
  readonly #order: (order: BlockOrder) => Promise<void>;
  readonly #region: Region;
  readonly #outputs: number;
  readonly #run: Run;
  readonly #shape: { rows: number; cols: number };
  readonly #across: number;
  readonly #perLevel: number;
  readonly #room: number;
  /** By number, level by level and row by row. The least recently wanted comes first. */
  readonly #blocks = new Map<number, Computed>();

  /** `bytes` is what it may hold. */
  constructor(order: (order: BlockOrder) => Promise<void>, region: Region, outputs: number, bytes: number, run: Run) {
    [this.#order, this.#region, this.#outputs, this.#run] = [order, region, outputs, run];
    const fitting = bytes / (8 * outputs * LARGEST_BLOCK.rows * (4 * run.pool.size + 2));
    const cols = Math.min(2 ** Math.floor(Math.log2(Math.max(fitting, 16))), LARGEST_BLOCK.cols, region.cols);
    this.#shape = { rows: Math.min(LARGEST_BLOCK.rows, region.rows), cols };
    this.#across = Math.ceil(region.cols / cols);
    this.#perLevel = this.#across * Math.ceil(region.rows / this.#shape.rows);
    this.#room = Math.max(Math.floor(bytes / (8 * outputs * this.#shape.rows * cols)), 2);
  }

  async read(output: number, level: number, window: Window, into: Float64Array): Promise<void> {
    for (const part of cutWindow(window, this.#shape)) {
      const { rows, cols } = this.#shape;
      const number = level * this.#perLevel + Math.floor(part.row / rows) * this.#across + Math.floor(part.col / cols);
      // A reader of whole rows comes back to every block across.
      const behind = window.cols > cols ? this.#across : 1;
      const ahead = Math.min(this.#run.pool.depth, Math.floor(this.#room / 2));
      const kept = Math.min(behind + 2 * ahead, this.#room);
      const block = this.#want(number, kept);
      block.users++;
      const end = Math.min(number + ahead, this.#perLevel * this.#region.levels);
      for (let next = number + 1; next < end; next++) this.#want(next, kept);
      await block.done;
      const start = output * block.window.rows * block.window.cols;
      for (let row = part.row; row < part.row + part.rows; row++) {
        const from = start + offsetIn(block.window, row, part.col);
        into.set(block.cells.subarray(from, from + part.cols), offsetIn(window, row, part.col));
      }
      block.users--;
    }
  }

  #want(number: number, kept: number): Computed {
    const block = this.#blocks.get(number) ?? this.#compute(number, this.#memory(kept));
    this.#blocks.delete(number);
    this.#blocks.set(number, block);
    return block;
  }

  #memory(kept: number): Float64Array {
    for (const [number, { users, cells }] of this.#blocks.size >= kept ? this.#blocks : []) {
      if (users === 0 && this.#blocks.delete(number)) return cells;
    }
    return new Float64Array(new SharedArrayBuffer(8 * this.#outputs * this.#shape.rows * this.#shape.cols));
  }

  #compute(number: number, cells: Float64Array): Computed {
    const { rows, cols } = this.#shape;
    const [row, col] = [Math.floor((number % this.#perLevel) / this.#across) * rows, (number % this.#across) * cols];
    const window = {
      row,
      col,
      rows: Math.min(rows, this.#region.rows - row),
      cols: Math.min(cols, this.#region.cols - col),
    };
    const done = this.#order({ level: Math.floor(number / this.#perLevel), window, into: cells });
    const block = { window, cells, done, users: 1 };
    // A failure reaches the read that waits for the block.
    done.then(
      () => block.users--,
      () => undefined,
    );
    return block;
  }
}
