const KEY = 3;
const FIRST_SLOTS = 1024;

export function hashOfCell(col: number, row: number, level: number): number {
  const mixed = Math.imul(col, 0x9e3779b1) ^ Math.imul(row, 0x85ebca6b) ^ Math.imul(level, 0xc2b2ae35);
  const spread = Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d);
  return (spread ^ (spread >>> 13)) >>> 0;
}

/** A few numbers for each occupied cell. A Map would take four times the memory, and holds only 2^24 entries. */
export class CellTable {
  /** `width` for each slot, all zero at first. The first must not stay zero: it marks the slot as taken. */
  values: Float64Array;
  readonly width: number;
  #keys: Int32Array;
  #taken = 0;

  constructor(width: number) {
    this.width = width;
    this.values = new Float64Array(FIRST_SLOTS * width);
    this.#keys = new Int32Array(FIRST_SLOTS * KEY);
  }

  /** Where a cell's numbers start, or would. */
  find(col: number, row: number, level: number): number {
    const { values, width } = this;
    const keys = this.#keys;
    const mask = keys.length / KEY - 1;
    let slot = hashOfCell(level, col, row) & mask;
    while (
      values[slot * width] !== 0 &&
      (keys[slot * KEY] !== col || keys[slot * KEY + 1] !== row || keys[slot * KEY + 2] !== level)
    ) {
      slot = (slot + 1) & mask;
    }
    return slot * width;
  }

  /** The same, making room for a new cell. That may replace `values`. */
  claim(col: number, row: number, level: number): number {
    if (this.#taken > (0.7 * this.#keys.length) / KEY) this.#grow();
    const at = this.find(col, row, level);
    if (this.values[at] !== 0) return at;
    const key = (at / this.width) * KEY;
    this.#keys[key] = col;
    this.#keys[key + 1] = row;
    this.#keys[key + 2] = level;
    this.#taken++;
    return at;
  }

  #grow(): void {
    const [{ values, width }, keys] = [this, this.#keys];
    [this.values, this.#keys, this.#taken] = [new Float64Array(2 * values.length), new Int32Array(2 * keys.length), 0];
    for (let from = 0, key = 0; from < values.length; from += width, key += KEY) {
      if (values[from] === 0) continue;
      const to = this.claim(keys[key], keys[key + 1], keys[key + 2]);
      for (let i = 0; i < width; i++) this.values[to + i] = values[from + i];
    }
  }
}
