import type { Run } from '../../base/run.ts';
import type { Raster } from '../../raster/raster.ts';
import type { Window } from '../../region/region.ts';
import { blocksIn, type ReducedShape, sizeOf } from './blocks.ts';
import type { BandKind } from './style.ts';

/** The side of the windows that are read. Their edges fall on those of a GeoTIFF's tiles. */
const TILE = 256;
const WINDOWS_PER_CHECKPOINT = 32;

/** Merges the values that fall in each of a number of bins. */
export class Merger {
  readonly #values: Float64Array;
  readonly #weights: Float64Array;
  readonly #votes: boolean;

  constructor(bins: number, kind: BandKind) {
    this.#values = new Float64Array(bins);
    this.#weights = new Float64Array(bins);
    this.#votes = kind === 'classes';
  }

  add(bin: number, value: number, weight: number): void {
    const held = this.#weights[bin];
    if (held === 0 || value === this.#values[bin]) {
      this.#values[bin] = value;
      this.#weights[bin] = held + weight;
    } else if (this.#votes) {
      // Boyer and Moore's vote finds a majority without a tally per class. The least weight keeps a tie from being null.
      if (weight > held) this.#values[bin] = value;
      this.#weights[bin] = Math.abs(held - weight) || Number.MIN_VALUE;
    } else {
      this.#values[bin] += ((value - this.#values[bin]) * weight) / (held + weight);
      this.#weights[bin] = held + weight;
    }
  }

  /** The mean of each bin, or the class of its majority; NaN where nothing was added. */
  finish(): Float64Array {
    for (let bin = 0; bin < this.#values.length; bin++) if (this.#weights[bin] === 0) this.#values[bin] = NaN;
    return this.#values;
  }
}

/** A window in two, rows before columns, so that the tiles come in reading order. */
function halves({ row, col, rows, cols }: Window): Window[] {
  const half = (length: number): number => Math.ceil(length / TILE / 2) * TILE;
  if (rows > TILE) {
    const upper = half(rows);
    return [
      { row, col, rows: upper, cols },
      { row: row + upper, col, rows: rows - upper, cols },
    ];
  }
  const left = half(cols);
  return [
    { row, col, rows, cols: left },
    { row, col: col + left, rows, cols: cols - left },
  ];
}

/** How many of the cells `start` to `start + length` lie in block number `index`. */
function overlap(start: number, length: number, index: number, size: number): number {
  return Math.min(start + length, (index + 1) * size) - Math.max(start, index * size);
}

/**
 * One band with each `block` of cells merged into one value, nulls left out. The raster is read a tile at a time,
 * and not at all where it is known to be constant.
 */
export async function reduceBand(
  raster: Raster,
  band: number,
  { block, kind }: { block: ReducedShape; kind: BandKind },
  run: Run,
): Promise<ReducedShape & { values: Float64Array }> {
  const { region } = raster;
  const shape = blocksIn(region, block);
  const merger = new Merger(sizeOf(shape), kind);
  const cells = new Float64Array(TILE * TILE);
  const truncates = raster.bands[band].type === 'int32';

  function addConstant(first: number, { row, col, rows, cols }: Window, value: number): void {
    for (let y = Math.floor(row / block.rows); y * block.rows < row + rows; y++) {
      for (let x = Math.floor(col / block.cols); x * block.cols < col + cols; x++) {
        const weight = overlap(row, rows, y, block.rows) * overlap(col, cols, x, block.cols);
        merger.add(first + y * shape.cols + x, truncates ? Math.trunc(value) : value, weight);
      }
    }
  }

  function addCells(first: number, { row, col, rows, cols }: Window): void {
    for (let y = 0, i = 0; y < rows; y++) {
      const start = first + Math.floor((row + y) / block.rows) * shape.cols;
      for (let x = col; x < col + cols; x++, i++) {
        if (Number.isNaN(cells[i])) continue;
        merger.add(start + Math.floor(x / block.cols), truncates ? Math.trunc(cells[i]) : cells[i], 1);
      }
    }
  }

  for (let level = 0, visited = 0; level < region.levels; level++) {
    const first = Math.floor(level / block.levels) * shape.rows * shape.cols;
    const pending: Window[] = [{ row: 0, col: 0, rows: region.rows, cols: region.cols }];
    for (let window = pending.pop(); window; window = pending.pop()) {
      const constant = raster.constant?.(band, level, window);
      if (constant !== undefined) {
        if (!Number.isNaN(constant)) addConstant(first, window, constant);
      } else if (window.rows > TILE || window.cols > TILE) {
        pending.push(...halves(window).reverse());
      } else {
        await raster.read(band, level, window, cells.subarray(0, window.rows * window.cols));
        addCells(first, window);
      }
      if (visited++ % WINDOWS_PER_CHECKPOINT > 0) continue;
      const done = (level + window.row / region.rows) / region.levels;
      run.progress({ stage: 'drawing', fraction: (band + done) / raster.bands.length });
      await run.checkpoint();
    }
  }
  return { ...shape, values: merger.finish() };
}
