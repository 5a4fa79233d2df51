import { isWithin, REACH } from './values.ts';

/** Rows of `width` numbers, the last of which is the tag. */
export interface Rows {
  readonly values: Float64Array;
  readonly width: number;
}

/** A missing value sorts last. */
export function rowKey(value: number): number {
  return Number.isNaN(value) ? Infinity : value;
}

/** Some rows, sorted by a narrow band of their first field and then by the second, to be taken away one by one. */
export class RowIndex {
  /** Their numbers, in that order. */
  readonly order: Int32Array;
  readonly #rows: Rows;
  readonly #tolerance: number;
  readonly #bands: Float64Array;
  readonly #seconds: Float64Array;
  /** For each place: itself if its row is still there, or else a later place to look. */
  readonly #next: Int32Array;

  constructor(rows: Rows, members: Int32Array, tolerance: number) {
    this.#rows = rows;
    this.#tolerance = tolerance;
    const bands = new Float64Array(members).map((row) => this.#bandOf(this.#key(row, 0)));
    const seconds = new Float64Array(members).map((row) => this.#key(row, 1));
    const places = members.map((_, at) => at).sort((a, b) => bands[a] - bands[b] || seconds[a] - seconds[b] || a - b);
    this.order = places.map((at) => members[at]);
    this.#bands = bands.map((_, at) => bands[places[at]]);
    this.#seconds = seconds.map((_, at) => seconds[places[at]]);
    this.#next = new Int32Array(members.length + 1);
    this.restore(() => true);
  }

  /** Leaves just the rows that `isThere`. */
  restore(isThere: (row: number) => boolean): void {
    const { length } = this.order;
    for (let at = 0; at <= length; at++) this.#next[at] = at === length || isThere(this.order[at]) ? at : at + 1;
  }

  /** Takes away the first row that equals `row` within the tolerance, and returns it; -1 if there is none. */
  take(row: number): number {
    const reach = REACH * this.#tolerance;
    const first = this.#key(row, 0);
    const second = this.#key(row, 1);
    for (let step = -1, previous = Number.NaN; step <= 1; step++) {
      const band = this.#bandOf(first + step * reach);
      if (band === previous) continue;
      previous = band;
      let at = this.#present(this.#search(band, second - reach));
      for (; this.#bands[at] === band && this.#seconds[at] <= second + reach; at = this.#present(at + 1)) {
        if (!this.#areEqual(row, this.order[at])) continue;
        this.#next[at] = at + 1;
        return this.order[at];
      }
    }
    return -1;
  }

  #key(row: number, field: number): number {
    const { values, width } = this.#rows;
    return rowKey(values[row * width + Math.min(field, width - 2)]);
  }

  #bandOf(key: number): number {
    return Math.floor(key / (4 * REACH * this.#tolerance));
  }

  #search(band: number, second: number): number {
    let low = 0;
    for (let high = this.order.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.#bands[middle] < band || (this.#bands[middle] === band && this.#seconds[middle] < second))
        low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #present(at: number): number {
    const next = this.#next;
    for (; next[at] !== at; at = next[at]) next[at] = next[next[at]];
    return at;
  }

  #areEqual(one: number, other: number): boolean {
    const { values, width } = this.#rows;
    for (let at = 0; at < width - 1; at++)
      if (!isWithin(values[one * width + at], values[other * width + at], this.#tolerance)) return false;
    return true;
  }
}
