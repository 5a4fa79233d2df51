// The ground that a cloud covers. Its bounds overstate that for a corridor, a diagonal strip or one stray point.

export interface Occupied {
  /** The side of the cells, a power of two. */
  readonly cell: number;
  /** Of those that have a point. */
  readonly area: number;
  /** Points per unit of that area, and the distance between them if they were even. */
  readonly density: number;
  readonly spacing: number;
}

/** Under a centimetre, even in degrees. */
const FINEST_CELL = 2 ** -24;
const MOST_CELLS = 2 ** 18;
/** With this many places to a cell on average, hardly a cell among the data is empty by chance. */
const PLACES_IN_CELL = 8;
/** Keeps a cell's numbers whole and apart, whatever nonsense a file holds. */
const FARTHEST = 2 ** 80;

/** A set of cells, which double in size whenever there are too many. The order of the points does not matter. */
export class OccupiedCells {
  #cell = FINEST_CELL;
  #points = 0;
  #size = 0;
  /** A column and a row each, or NaN. At most half are taken. */
  #slots = new Float64Array(64).fill(Number.NaN);
  readonly #key = new Float64Array(2);
  readonly #words = new Int32Array(this.#key.buffer);

  add(xs: Float64Array, ys: Float64Array): void {
    let [lastCol, lastRow] = [Number.NaN, Number.NaN];
    for (let i = 0; i < xs.length; i++) {
      if (!(Math.abs(xs[i]) + Math.abs(ys[i]) < FARTHEST)) continue;
      this.#points++;
      const col = Math.floor(xs[i] / this.#cell);
      const row = Math.floor(ys[i] / this.#cell);
      if (col === lastCol && row === lastRow) continue;
      this.#insert(col, row);
      lastCol = col;
      lastRow = row;
      if (4 * this.#size <= this.#slots.length) continue;
      lastCol = Number.NaN;
      if (this.#size <= MOST_CELLS) this.#rebuild(1, 2 * this.#slots.length);
      while (this.#size > MOST_CELLS) this.#rebuild(2, this.#slots.length);
    }
  }

  /** Null if the points are too few, or stand in too few places, to speak of an area. */
  finish(): Occupied | null {
    // Points above each other are one place, which shows as long as the cells are the finest.
    const most = (this.#cell === FINEST_CELL ? this.#size : this.#points) / PLACES_IN_CELL;
    // Cells never join across an axis, so four may be left however large they get.
    if (most < 4) return null;
    while (this.#size > most) this.#rebuild(2, this.#slots.length);
    const area = this.#size * this.#cell ** 2;
    return { cell: this.#cell, area, density: this.#points / area, spacing: Math.sqrt(area / this.#points) };
  }

  #insert(col: number, row: number): void {
    const slots = this.#slots;
    const words = this.#words;
    // Adding 0 leaves one zero of the two.
    this.#key[0] = col + 0;
    this.#key[1] = row + 0;
    let hash = 0;
    for (let at = 0; at < 4; at++) {
      hash = Math.imul(hash ^ words[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = slots.length - 2;
    let at = (Math.imul(hash, 0x2c1b3c6d) >>> 8) & mask;
    for (; !Number.isNaN(slots[at]); at = (at + 2) & mask) if (slots[at] === col && slots[at + 1] === row) return;
    slots[at] = col;
    slots[at + 1] = row;
    this.#size++;
  }

  #rebuild(growth: number, length: number): void {
    const old = this.#slots;
    this.#slots = new Float64Array(length).fill(Number.NaN);
    this.#size = 0;
    this.#cell *= growth;
    for (let at = 0; at < old.length; at += 2)
      if (!Number.isNaN(old[at])) this.#insert(Math.floor(old[at] / growth), Math.floor(old[at + 1] / growth));
  }
}
