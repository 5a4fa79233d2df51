// Points wait in the spill store as piles of neighbours, so that a node's points can be fetched without the others.
import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { type Spilled, type SpillHandle, spill } from '../../base/spill/store.ts';
import { Workspace } from '../../base/workspace.ts';
import type { Box } from '../../region/box.ts';
import { gatherRecords } from '../records/gather.ts';
import type { Triple } from '../source.ts';
import { eachAxis, OFF_EDGE, type PlaceScale, placesOf } from './cube.ts';

/** Records, and the box of their places. */
export interface Pile extends Spilled, Box {}

/** A batch is cut into at most this many cells along each axis, which makes them no larger than nodes of depth 3. */
const ACROSS = 16;
const CELLS = ACROSS ** 3;

/** Sorts each batch of records by the cells of a grid that just covers the batch. */
export class Dealer {
  readonly #store: SpillHandle;
  readonly #scale: PlaceScale;
  readonly #step: number;
  readonly #batch: Uint8Array;
  readonly #work = new Workspace();
  #filled = 0;
  #piles: Pile[] = [];
  /** A corner of the grids. */
  anchor: Triple = [0, 0, 0];

  constructor(store: SpillHandle, scale: PlaceScale, recordLength: number, batchBytes: number) {
    this.#store = store;
    this.#scale = scale;
    this.#step = recordLength;
    this.#batch = new Uint8Array(Math.ceil(batchBytes / recordLength) * recordLength);
  }

  add(records: Uint8Array): void {
    for (let at = 0; at < records.length; ) {
      const piece = records.subarray(at, at + this.#batch.length - this.#filled);
      this.#batch.set(piece, this.#filled);
      at += piece.length;
      this.#filled += piece.length;
      if (this.#filled === this.#batch.length) this.#deal();
    }
  }

  /** All that was added since the last call. */
  take(): Pile[] {
    if (this.#filled > 0) this.#deal();
    return this.#piles.splice(0);
  }

  #deal(): void {
    const [step, records] = [this.#step, this.#batch.subarray(0, this.#filled)];
    const cells = this.#cellsOf(records);
    const ends = new Uint32Array(CELLS + 1);
    for (let i = 0; i < cells.length; i++) ends[cells[i] + 1]++;
    for (let cell = 1; cell <= CELLS; cell++) ends[cell] += ends[cell - 1];
    const order = this.#work.array('order', Uint32Array, cells.length);
    for (let i = 0; i < cells.length; i++) order[ends[cells[i]]++] = i;

    for (let cell = 0, start = 0; cell < CELLS; start = ends[cell++]) {
      if (ends[cell] === start) continue;
      const pile = this.#work.array('pile', Uint8Array, (ends[cell] - start) * step);
      gatherRecords(records, step, order.subarray(start, ends[cell]), pile);
      this.#piles.push({ ...spill(this.#store, pile), ...this.#boxOf(pile) });
    }
    this.#filled = 0;
  }

  #boxOf(records: Uint8Array): Box {
    const [view, step] = [dataViewOf(records), this.#step];
    let [x0, y0, z0] = eachAxis((axis) => view.getInt32(4 * axis, true));
    let [x1, y1, z1] = [x0, y0, z0];
    for (let at = step; at < records.length; at += step) {
      const x = view.getInt32(at, true);
      const y = view.getInt32(at + 4, true);
      const z = view.getInt32(at + 8, true);
      if (x < x0) x0 = x;
      else if (x > x1) x1 = x;
      if (y < y0) y0 = y;
      else if (y > y1) y1 = y;
      if (z < z0) z0 = z;
      else if (z > z1) z1 = z;
    }
    return placesOf(this.#scale, { min: [x0, y0, z0], max: [x1, y1, z1] });
  }

  #cellsOf(records: Uint8Array): Uint16Array {
    const { min, max } = this.#boxOf(records);
    const cellOf = (place: Triple, axis: number, perUnit: number): number =>
      Math.floor((place[axis] - this.anchor[axis]) * perUnit);
    const fitting = (perUnit: number): number =>
      [0, 1, 2].every((axis) => cellOf(max, axis, perUnit) - cellOf(min, axis, perUnit) < ACROSS)
        ? perUnit
        : fitting(perUnit / 2);
    const density = fitting(1);

    const [view, step] = [dataViewOf(records), this.#step];
    const cells = this.#work.array('cells', Uint16Array, records.length / step);
    const [fx, fy, fz] = this.#scale.factors;
    const [x0, y0, z0] = eachAxis((axis) => this.anchor[axis] + cellOf(min, axis, density) / density);
    for (let i = 0, at = 0; i < cells.length; i++, at += step) {
      const x = ((view.getInt32(at, true) * fx + OFF_EDGE - x0) * density) | 0;
      const y = ((view.getInt32(at + 4, true) * fy + OFF_EDGE - y0) * density) | 0;
      const z = ((view.getInt32(at + 8, true) * fz + OFF_EDGE - z0) * density) | 0;
      cells[i] = (x + ACROSS * (y + ACROSS * z)) & (CELLS - 1);
    }
    return cells;
  }
}
