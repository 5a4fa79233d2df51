// From a block's running state or its log to the values of its bands. Only the cells that have points cost anything.

import type { EachStretch } from '../base/spill/entries.ts';
import { withRoom } from '../points/part-buffers.ts';
import { accumulate, newState, type OrderedPart, type Output, type Recipe, type RunningState } from './recipe.ts';
import { Sample } from './statistics/sample.ts';
import type { RunningStatistic } from './statistics/table.ts';

/** The cells of a block that have points, in ascending order, and their values band after band. */
export interface CellValues {
  readonly cells: Uint16Array;
  readonly values: Float64Array;
}

export function countCells(cells: Uint16Array, start: number, end: number, counts: Uint32Array): void {
  for (let i = start; i < end; i++) counts[cells[i]]++;
}

/** Its results last until its next call. */
export class Finisher {
  readonly #recipe: Recipe;
  readonly #counts: Uint32Array;
  readonly #cursors: Uint32Array;
  readonly #occupied: Uint16Array;
  readonly #values: Float64Array;
  readonly #sample = new Sample();
  #state: RunningState | undefined;
  #byCell = new Float64Array(0);

  constructor(recipe: Recipe, cells: number) {
    this.#recipe = recipe;
    this.#counts = new Uint32Array(cells);
    this.#cursors = new Uint32Array(cells);
    this.#occupied = new Uint16Array(cells);
    this.#values = new Float64Array(cells * recipe.bands.length);
  }

  fromState(state: RunningState): CellValues {
    const counts = this.#counts.fill(0);
    for (const [part, { accumulator }] of this.#recipe.running.entries())
      markOccupied(state[part], accumulator.width, counts);
    return this.#finishRunning(state);
  }

  /** The running statistics go through the same accumulators, so they equal `fromState`'s to the bit. */
  fromLog(eachStretch: EachStretch): CellValues {
    const counts = this.#counts.fill(0);
    const state = this.#state ?? newState(this.#recipe, counts.length);
    this.#state = state;
    eachStretch((entries, start, end) => {
      countCells(entries.cells, start, end, counts);
      accumulate(this.#recipe, state, entries, start, end);
    });
    const result = this.#finishRunning(state);
    for (const [part, { accumulator }] of this.#recipe.running.entries())
      clearCells(state[part], accumulator.width, result.cells);
    for (const part of this.#recipe.ordered) this.#finishOrdered(part, eachStretch, result);
    return result;
  }

  #finishRunning(state: RunningState): CellValues {
    const cells = this.#occupied.subarray(0, listOccupied(this.#counts, this.#occupied));
    const values = this.#values.subarray(0, cells.length * this.#recipe.bands.length);
    for (const [part, { accumulator, outputs }] of this.#recipe.running.entries()) {
      for (const output of outputs) finishCells(state[part], accumulator.width, cells, output, values);
    }
    return { cells, values };
  }

  #finishOrdered({ channel, outputs }: OrderedPart, eachStretch: EachStretch, { cells, values }: CellValues): void {
    const counts = this.#counts;
    const cursors = this.#cursors;
    let total = 0;
    for (let k = 0; k < cells.length; k++) {
      cursors[cells[k]] = total;
      total += counts[cells[k]];
    }
    if (this.#byCell.length < total) this.#byCell = new Float64Array(withRoom(total));
    const byCell = this.#byCell;
    eachStretch((entries, start, end) =>
      scatter(entries.cells, entries.channels[channel], start, end, cursors, byCell),
    );

    const sample = this.#sample;
    const unordered = outputs.filter(({ statistic }) => statistic.needs === 'input order').length;
    // One sort serves any number of ranks; a single rank is quicker to select.
    const sorts = outputs.length - unordered > 1;
    for (let k = 0, start = 0; k < cells.length; start += counts[cells[k++]]) {
      sample.reset(byCell, start, cursors[cells[k]] - start);
      for (let at = 0; at < outputs.length; at++) {
        if (sorts && at === unordered) sample.sort();
        const { band, statistic, parameter } = outputs[at];
        values[band * cells.length + k] =
          sample.count > 0 ? statistic.finish(sample, parameter) : (statistic.empty ?? Number.NaN);
      }
    }
  }
}

function markOccupied(numbers: Float64Array, width: number, counts: Uint32Array): void {
  for (let cell = 0; cell < counts.length; cell++) counts[cell] |= +(numbers[cell * width] > 0);
}

function finishCells(
  numbers: Float64Array,
  width: number,
  cells: Uint16Array,
  output: Output<RunningStatistic>,
  values: Float64Array,
): void {
  const { finish, empty = Number.NaN } = output.statistic;
  const { parameter } = output;
  for (let k = 0, to = output.band * cells.length; k < cells.length; k++, to++) {
    const at = cells[k] * width;
    if (numbers[at] > 0) values[to] = finish(numbers, at, parameter);
    else values[to] = empty;
  }
}

function listOccupied(counts: Uint32Array, into: Uint16Array): number {
  let found = 0;
  for (let cell = 0; cell < counts.length; cell++) if (counts[cell] > 0) into[found++] = cell;
  return found;
}

function clearCells(numbers: Float64Array, width: number, cells: Uint16Array): void {
  if (8 * width * cells.length > numbers.length) numbers.fill(0);
  else for (const cell of cells) numbers.fill(0, cell * width, (cell + 1) * width);
}

function scatter(
  cells: Uint16Array,
  values: Float64Array,
  start: number,
  end: number,
  cursors: Uint32Array,
  byCell: Float64Array,
): void {
  for (let i = start; i < end; i++) if (Number.isFinite(values[i])) byCell[cursors[cells[i]]++] = values[i];
}
