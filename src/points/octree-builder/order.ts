// The order of the points in a node. It depends on their bytes alone, so no way of splitting the work can change it.
import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { Workspace } from '../../base/workspace.ts';
import { RETURN_BYTE, timeOffset } from '../las/write/totals.ts';
import type { RecordShape } from '../laz/compression.ts';

/** Whether the highest bit of `a` is below that of `b`. */
const isFiner = (a: number, b: number): boolean => Math.clz32(a) > Math.clz32(b);

/** By GPS time, then by return, then along a Z curve, which compresses well where there are no times. */
export class RecordOrder {
  readonly #step: number;
  readonly #timeAt: number;
  readonly #work = new Workspace();
  #view = dataViewOf(new Uint8Array(0));

  constructor({ pointFormat, recordLength }: RecordShape) {
    this.#step = recordLength;
    this.#timeAt = timeOffset(pointFormat);
  }

  /** Numbers count these records from now on. */
  use(records: Uint8Array): void {
    this.#view = dataViewOf(records);
  }

  /** For records whose times are equal, or do not matter. */
  precedes(first: number, second: number): boolean {
    const view = this.#view;
    const a = first * this.#step;
    const b = second * this.#step;
    const returns = view.getUint8(a + RETURN_BYTE) - view.getUint8(b + RETURN_BYTE);
    if (returns !== 0) return returns < 0;
    let widest = 0;
    let widestAt = 0;
    for (let at = 0; at < 12; at += 4) {
      const difference = view.getInt32(a + at, true) ^ view.getInt32(b + at, true);
      if (isFiner(difference, widest)) continue;
      widest = difference;
      widestAt = at;
    }
    if (widest !== 0) return view.getInt32(a + widestAt, true) < view.getInt32(b + widestAt, true);
    for (let at = 12; at < this.#step; at++) {
      const difference = view.getUint8(a + at) - view.getUint8(b + at);
      if (difference !== 0) return difference < 0;
    }
    return false;
  }

  /** Sorts in place. Scanners deliver long runs that are in order, so this merges runs. */
  sort(numbers: Uint32Array): void {
    const { length } = numbers;
    let from: Keyed = { numbers, times: this.#work.array('times', Float64Array, length) };
    let to: Keyed = {
      numbers: this.#work.array('other numbers', Uint32Array, length),
      times: this.#work.array('other times', Float64Array, length),
    };
    const edges = this.#work.array('edges', Uint32Array, length + 2);
    for (let runs = this.#findRuns(from, edges); runs > 1; runs = (runs + 1) >> 1) {
      edges.fill(length, runs, runs + 2);
      for (let run = 0; run < runs; run += 2) {
        this.#merge(from, to, edges[run], edges[run + 1], edges[run + 2]);
        edges[run >> 1] = edges[run];
      }
      [from, to] = [to, from];
    }
    if (from.numbers !== numbers) numbers.set(from.numbers);
  }

  /** Fills in the times and where each run starts, and returns the number of runs. */
  #findRuns({ numbers, times }: Keyed, edges: Uint32Array): number {
    const [view, step, timeAt] = [this.#view, this.#step, this.#timeAt];
    let runs = 0;
    for (let i = 0; i < numbers.length; i++) {
      const stored = timeAt < 0 ? 0 : view.getFloat64(numbers[i] * step + timeAt, true);
      const time = Number.isNaN(stored) ? Infinity : stored;
      times[i] = time;
      if (i === 0 || time < times[i - 1] || (time === times[i - 1] && this.precedes(numbers[i], numbers[i - 1])))
        edges[runs++] = i;
    }
    return runs;
  }

  #merge({ numbers, times }: Keyed, to: Keyed, start: number, middle: number, end: number): void {
    const { numbers: merged, times: mergedTimes } = to;
    for (let at = start, left = start, right = middle; at < end; at++) {
      const takesRight =
        left === middle ||
        (right < end &&
          (times[right] < times[left] ||
            (times[right] === times[left] && this.precedes(numbers[right], numbers[left]))));
      const taken = takesRight ? right++ : left++;
      merged[at] = numbers[taken];
      mergedTimes[at] = times[taken];
    }
  }
}

interface Keyed {
  readonly numbers: Uint32Array;
  readonly times: Float64Array;
}
