// Exact quantiles in bounded memory. A reading counts a dimension's values into buckets; the next looks only at the
// buckets that hold a wanted rank, and either sorts their values or counts them into finer buckets.
import type { Run } from '../../base/run.ts';
import { readColumnsOf } from '../../points/batch-task.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { type BinRange, Histogram } from './histogram.ts';

export const PERCENTS = [1, 5, 25, 50, 75, 95, 99];

/** The value at each of `PERCENTS`. */
export type PercentValues = Readonly<Record<number, number>>;

const MOST_BUCKETS = 2 ** 14;
const FEWEST_BUCKETS = 2 ** 6;
/** A count, a least and a greatest value. */
const BUCKET_BYTES = 24;

/** What one reading does with the values of a stretch. */
interface Look {
  readonly stretch: BinRange;
  add(values: Float64Array): void;
  /** The narrower stretch that holds a rank. */
  around(rank: number): BinRange;
}

function sortingLook(stretch: BinRange): Look {
  const kept = new Float64Array(stretch.count);
  let size = 0;
  return {
    stretch,
    add(values) {
      kept.set(values.subarray(0, kept.length - size), size);
      size = Math.min(kept.length, size + values.length);
    },
    around(rank) {
      const value = kept.sort()[rank - stretch.below];
      return { min: value, max: value, below: rank, count: 1 };
    },
  };
}

function countingLook(stretch: BinRange, buckets: number): Look {
  const histogram = new Histogram(buckets, stretch.below);
  return { stretch, add: (values) => histogram.add(values, stretch), around: (rank) => histogram.around(rank) };
}

function valuesIn({ min, max }: BinRange, values: Float64Array, into: Float64Array): Float64Array {
  let size = 0;
  for (let i = 0; i < values.length; i++) if (values[i] >= min && values[i] <= max) into[size++] = values[i];
  return into.subarray(0, size);
}

export class QuantileFinder {
  readonly #names: readonly string[];
  readonly #buckets: number;
  readonly #histograms: Histogram[];

  constructor(names: readonly string[], memory: number) {
    const affordable = memory / 4 / BUCKET_BYTES / (2 * PERCENTS.length * names.length);
    this.#names = names;
    this.#buckets = Math.max(FEWEST_BUCKETS, Math.min(MOST_BUCKETS, Math.floor(affordable)));
    this.#histograms = names.map(() => new Histogram(this.#buckets, 0));
  }

  /** Takes some values of a dimension during the first reading, with the range of the finite ones. */
  add(dimension: number, values: Float64Array, [min, max]: readonly [number, number]): void {
    if (min <= max) this.#histograms[dimension].add(values, { min, max });
  }

  /** Reads the cloud again, for as long as a rank is in doubt. It interpolates between ranks as NumPy does. */
  async finish(cloud: Cloud, run: Run): Promise<Record<string, PercentValues | null>> {
    const positions = this.#histograms.map(({ count }) =>
      count > 0 ? PERCENTS.map((percent) => (percent * (count - 1)) / 100) : [],
    );
    const searches = this.#histograms.splice(0).map((histogram, at) => {
      const ranks = positions[at].flatMap((position) => [Math.floor(position), Math.ceil(position)]);
      return new Map(ranks.map((rank) => [rank, histogram.around(rank)]));
    });
    while (await this.#narrow(searches, cloud, run));
    const valuesOf = (at: number): PercentValues => {
      const values = positions[at].map((position) => {
        const [low, high] = [Math.floor, Math.ceil].map((round) => (searches[at].get(round(position)) as BinRange).min);
        return low === high ? low : low + (position % 1) * (high - low);
      });
      return Object.fromEntries(PERCENTS.map((percent, place) => [percent, values[place]]));
    };
    return Object.fromEntries(this.#names.map((name, at) => [name, positions[at].length > 0 ? valuesOf(at) : null]));
  }

  /** Returns false if there was nothing left to narrow. */
  async #narrow(searches: readonly Map<number, BinRange>[], cloud: Cloud, run: Run): Promise<boolean> {
    const lookAt = (stretch: BinRange): Look =>
      8 * stretch.count <= BUCKET_BYTES * this.#buckets ? sortingLook(stretch) : countingLook(stretch, this.#buckets);
    const open = searches.flatMap((search, at) => {
      const stretches = [...search.values()].filter(({ min, max }) => min < max);
      const looks = [...new Map(stretches.map((stretch) => [stretch.min, stretch])).values()].map(lookAt);
      return looks.length > 0 ? [{ name: this.#names[at], search, looks }] : [];
    });
    if (open.length === 0) return false;
    const names = open.map(({ name }) => name);
    for await (const { count, columns } of readColumnsOf({ cloud, selection: {} }, names, 'ranking', run)) {
      const inside = new Float64Array(count);
      for (const [at, { looks }] of open.entries())
        for (const look of looks) look.add(valuesIn(look.stretch, columns[at], inside));
    }
    for (const { search, looks } of open) {
      for (const [rank, { min }] of search) {
        const look = looks.find(({ stretch }) => stretch.min === min);
        if (look) search.set(rank, look.around(rank));
      }
    }
    return true;
  }
}
