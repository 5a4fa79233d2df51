/** A slot holds a column, a row, a level, and the cell's number, which is 0 while the slot is free. */
const SLOT = 4;
const FIRST_SLOTS = 1024;

export function hashOfCell(col: number, row: number, level: number): number {
  const mixed = Math.imul(col, 0x9e3779b1) ^ Math.imul(row, 0x85ebca6b) ^ Math.imul(level, 0xc2b2ae35);
  const spread = Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d);
  return (spread ^ (spread >>> 13)) >>> 0;
}

/** The cell of each of some points. */
export interface PointCells {
  readonly cols: Int32Array;
  readonly rows: Int32Array;
  readonly levels: Int32Array;
  /** As a `CellTable` gives them. */
  readonly numbers: Int32Array;
}

/** Numbers the occupied cells, from 1. A Map would take four times the memory, and holds only 2^24 entries. */
export class CellTable {
  count = 0;
  #slots = new Int32Array(FIRST_SLOTS * SLOT);

  /** 0 for a cell without points. */
  numberOf(col: number, row: number, level: number): number {
    return this.#slots[slotOf(this.#slots, col, row, level) + 3];
  }

  /** Fills in the numbers of the first `count` cells. */
  number({ cols, rows, levels, numbers }: PointCells, count: number): void {
    for (let i = 0; i < count; i++) {
      const slots = this.#slots;
      const at = slotOf(slots, cols[i], rows[i], levels[i]);
      numbers[i] = slots[at + 3];
      if (numbers[i] > 0) continue;
      numbers[i] = ++this.count;
      fill(slots, at, cols[i], rows[i], levels[i], numbers[i]);
      if (2 * SLOT * this.count > slots.length) this.#slots = enlarged(slots);
    }
  }

  clear(): void {
    this.#slots.fill(0);
    this.count = 0;
  }
}

/** Where a cell is, or would be. */
function slotOf(slots: Int32Array, col: number, row: number, level: number): number {
  const mask = slots.length - SLOT;
  let at = (hashOfCell(level, col, row) << 2) & mask;
  while (((slots[at] ^ col) | (slots[at + 1] ^ row) | (slots[at + 2] ^ level)) !== 0 && slots[at + 3] !== 0)
    at = (at + SLOT) & mask;
  return at;
}

function fill(slots: Int32Array, at: number, col: number, row: number, level: number, number: number): void {
  slots[at] = col;
  slots[at + 1] = row;
  slots[at + 2] = level;
  slots[at + 3] = number;
}

function enlarged(old: Int32Array): Int32Array<ArrayBuffer> {
  const slots = new Int32Array(2 * old.length);
  for (let at = 0; at < old.length; at += SLOT) {
    if (old[at + 3] > 0)
      fill(slots, slotOf(slots, old[at], old[at + 1], old[at + 2]), old[at], old[at + 1], old[at + 2], old[at + 3]);
  }
  return slots;
}
