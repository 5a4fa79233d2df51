// Exact order statistics in bounded memory. While too many values could be the one sought, a reading of the cells
// counts them into buckets and narrows the search to one bucket; then a last reading keeps them, and they are sorted.
import type { Run } from '../../base/run.ts';
import { type Population, visitCells } from './cell-runs.ts';

/** A search for some ranks among the `count` values of a zone that lie from `min` to `max`. */
export interface Search {
  readonly zone: number;
  readonly min: number;
  readonly max: number;
  readonly count: number;
  /** How many of the zone's values are below `min`. */
  readonly below: number;
  /** Counted from 0 in the whole zone. */
  readonly ranks: readonly number[];
  /** Receives the value at each rank. */
  readonly found: Map<number, number>;
}

/** What a search does during one reading. */
interface Step {
  readonly search: Search;
  take(value: number): void;
  /** Returns the searches that remain. */
  finish(): Search[];
}

const BUCKETS = 4096;
/** A count, a minimum and a maximum for each bucket. */
const HISTOGRAM_NUMBERS = 3 * BUCKETS;
/** Beyond this, another reading is quicker than the sort. */
const MOST_SORTED = 2 ** 20;

function sortingStep(search: Search): Step {
  const values = new Float64Array(search.count);
  let size = 0;
  return {
    search,
    take(value) {
      values[size++] = value;
    },
    finish() {
      values.sort();
      for (const rank of search.ranks) search.found.set(rank, values[rank - search.below]);
      return [];
    },
  };
}

function narrowingStep(search: Search): Step {
  const { min, max } = search;
  const counts = new Float64Array(BUCKETS);
  const lows = new Float64Array(BUCKETS).fill(Infinity);
  const highs = new Float64Array(BUCKETS).fill(-Infinity);
  return {
    search,
    take(value) {
      // The ends have buckets of their own, so that every step narrows, even between infinities.
      let bucket = 1 + ((((value / 2 - min / 2) / (max / 2 - min / 2)) * (BUCKETS - 3)) | 0);
      if (value === min) bucket = 0;
      if (value === max) bucket = BUCKETS - 1;
      counts[bucket]++;
      if (value < lows[bucket]) lows[bucket] = value;
      if (value > highs[bucket]) highs[bucket] = value;
    },
    finish() {
      const narrower: Search[] = [];
      for (let bucket = 0, below = search.below; bucket < BUCKETS; below += counts[bucket++]) {
        const count = counts[bucket];
        const ranks = search.ranks.filter((rank) => rank >= below && rank < below + count);
        if (ranks.length > 0) narrower.push({ ...search, min: lows[bucket], max: highs[bucket], count, below, ranks });
      }
      return narrower;
    },
  };
}

/** Starts as many searches as fit in `room` numbers, and at least one. */
function planReading(searches: readonly Search[], room: number): { steps: Map<number, Step[]>; waiting: Search[] } {
  const steps = new Map<number, Step[]>();
  const waiting: Search[] = [];
  for (const search of searches) {
    const sorts = search.count <= Math.max(HISTOGRAM_NUMBERS, Math.min(room, MOST_SORTED));
    const size = sorts ? search.count : HISTOGRAM_NUMBERS;
    if (search.min === search.max) for (const rank of search.ranks) search.found.set(rank, search.min);
    else if (size > room && steps.size > 0) waiting.push(search);
    else {
      steps.set(search.zone, [...(steps.get(search.zone) ?? []), (sorts ? sortingStep : narrowingStep)(search)]);
      room -= size;
    }
  }
  return { steps, waiting };
}

/** Fills in each search's `found`, within half the memory budget. */
export async function findRanks(population: Population, searches: readonly Search[], run: Run): Promise<void> {
  const { steps, waiting } = planReading(searches, run.memory / 2 / Float64Array.BYTES_PER_ELEMENT);
  if (steps.size === 0) return;
  await visitCells(population, run, (zone, values, start, end) => {
    for (const { search, take } of steps.get(zone) ?? []) {
      const { min, max } = search;
      for (let i = start; i < end; i++) if (values[i] >= min && values[i] <= max) take(values[i]);
    }
  });
  const remaining = [...steps.values()].flat().flatMap((step) => step.finish());
  steps.clear();
  return findRanks(population, [...remaining, ...waiting], run);
}
