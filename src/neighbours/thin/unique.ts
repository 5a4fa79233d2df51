import { pointTask } from '../tiles/point-task.ts';
import { hashOfCell } from './cell-table.ts';

/** Answers for the first of the points at each place. */
export const uniqueTask = pointTask<undefined>('unique', {
  inPieces() {
    const seen = new Places();
    return ({ count, x, y, z }, [isFirst]) => {
      for (let i = 0; i < count; i++) if (seen.add(x[i], y[i], z[i])) isFirst[i] = 1;
    };
  },
});

const KEY = new Float64Array(3);
const KEY_WORDS = new Int32Array(KEY.buffer);

/** A set of places. A Set of strings would be ten times as slow. */
class Places {
  /** x, y and z for each slot; a free one has NaN for x. */
  #slots = new Float64Array(3 * 1024).fill(Number.NaN);
  #count = 0;

  /** Returns whether the place is new. */
  add(x: number, y: number, z: number): boolean {
    if (6 * this.#count > this.#slots.length) this.#grow();
    // Adding zero turns -0 into 0.
    KEY[0] = x + 0;
    KEY[1] = y + 0;
    KEY[2] = z + 0;
    const slots = this.#slots;
    const mask = slots.length / 3 - 1;
    const high = hashOfCell(KEY_WORDS[1], KEY_WORDS[3], KEY_WORDS[5]);
    for (
      let slot = hashOfCell(hashOfCell(KEY_WORDS[0], KEY_WORDS[2], high), KEY_WORDS[4], 0) & mask;
      ;
      slot = (slot + 1) & mask
    ) {
      if (slots[3 * slot] === x && slots[3 * slot + 1] === y && slots[3 * slot + 2] === z) return false;
      if (!Number.isNaN(slots[3 * slot])) continue;
      slots[3 * slot] = x;
      slots[3 * slot + 1] = y;
      slots[3 * slot + 2] = z;
      this.#count++;
      return true;
    }
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Float64Array(4 * old.length).fill(Number.NaN);
    this.#count = 0;
    for (let at = 0; at < old.length; at += 3) if (!Number.isNaN(old[at])) this.add(old[at], old[at + 1], old[at + 2]);
  }
}
