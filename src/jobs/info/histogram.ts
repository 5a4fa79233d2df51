import { PointbinError } from '../../base/errors.ts';

/** The `count` values that lie from `min` to `max`, and how many are lower. */
export interface BinRange {
  readonly min: number;
  readonly max: number;
  readonly count: number;
  readonly below: number;
}

/** Buckets that widen to hold whatever comes. Their width is a power of two, so old ones fall whole into new ones. */
export class Histogram {
  count = 0;
  readonly #below: number;
  #counts: Float64Array;
  #lows: Float64Array;
  #highs: Float64Array;
  #min = Infinity;
  #max = -Infinity;
  #width = Number.MIN_VALUE;
  /** The start of the first bucket, in widths. */
  #first = Number.NaN;

  constructor(buckets: number, below: number) {
    [this.#counts, this.#lows, this.#highs] = emptyBuckets(buckets);
    this.#below = below;
  }

  /** Counts those of `values` that are in the range. */
  add(values: Float64Array, { min, max }: Pick<BinRange, 'min' | 'max'>): void {
    this.#cover(min, max);
    const [counts, lows, highs, width, first] = [this.#counts, this.#lows, this.#highs, this.#width, this.#first];
    let added = 0;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!(value >= min && value <= max)) continue;
      const bucket = (Math.floor(value / width) - first) | 0;
      counts[bucket]++;
      if (value < lows[bucket]) lows[bucket] = value;
      if (value > highs[bucket]) highs[bucket] = value;
      added++;
    }
    this.count += added;
  }

  /** The bucket that holds a rank, which counts from 0. */
  around(rank: number): BinRange {
    const counts = this.#counts;
    for (let at = 0, below = this.#below; at < counts.length; below += counts[at++])
      if (rank < below + counts[at]) return { min: this.#lows[at], max: this.#highs[at], count: counts[at], below };
    throw new PointbinError('BAD_DATA', 'the input changed between two readings; run it again');
  }

  #cover(min: number, max: number): void {
    const [counts, lows, highs] = [this.#counts, this.#lows, this.#highs];
    [this.#min, this.#max] = [Math.min(this.#min, min), Math.max(this.#max, max)];
    let width = this.#width;
    // The span is NaN while the quotients overflow.
    while (!(Math.floor(this.#max / width) - Math.floor(this.#min / width) < counts.length)) width *= 2;
    const first = Math.floor(this.#min / width);
    if (width === this.#width && first === this.#first) return;
    [this.#width, this.#first] = [width, first];
    [this.#counts, this.#lows, this.#highs] = emptyBuckets(counts.length);
    for (let at = 0; at < counts.length; at++) {
      if (counts[at] === 0) continue;
      const bucket = Math.floor(lows[at] / width) - first;
      this.#counts[bucket] += counts[at];
      this.#lows[bucket] = Math.min(this.#lows[bucket], lows[at]);
      this.#highs[bucket] = highs[at];
    }
  }
}

function emptyBuckets(count: number): Float64Array[] {
  return [0, Infinity, -Infinity].map((value) => new Float64Array(count).fill(value));
}
