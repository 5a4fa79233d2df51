// An even sample of bounded size, from batches whose number is not known.
import { scramble } from './memory-tree.ts';
import { joinColumns, pickRows } from './tree.ts';

/** What is left of a sample that has outgrown its room. */
const SHRINK = 0.8;

export class Sampler {
  /** How many points it has been shown. */
  seen = 0;
  readonly #room: number;
  readonly #width: number;
  /** Each piece ends with a column of lots. A point is kept while its lot is under `#share`. */
  #pieces: Float64Array[][] = [];
  #share = 1;
  #kept = 0;

  constructor(room: number, width: number) {
    this.#room = room;
    this.#width = width;
  }

  get isWhole(): boolean {
    return this.#kept === this.seen;
  }

  add(columns: readonly Float64Array[]): void {
    const lots = new Float64Array(columns[0].length);
    for (let i = 0; i < lots.length; i++) lots[i] = scramble(this.seen + i);
    this.seen += lots.length;
    this.#keep([...columns, lots]);
    while (this.#kept > this.#room) {
      this.#share *= SHRINK;
      this.#kept = 0;
      for (const piece of this.#pieces.splice(0)) this.#keep(piece);
    }
  }

  /** The sample so far, in input order. */
  columns(): Float64Array[] {
    return joinColumns(this.#pieces, this.#width);
  }

  #keep(piece: Float64Array[]): void {
    const lots = piece[this.#width];
    const rows: number[] = [];
    for (let i = 0; i < lots.length; i++) if (lots[i] < this.#share) rows.push(i);
    if (rows.length > 0) this.#pieces.push(piece.map((values) => pickRows(values, rows)));
    this.#kept += rows.length;
  }
}
