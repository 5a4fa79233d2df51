import { MEGABYTE } from '../format.ts';
import { SpillStore, spill, unspill } from './store.ts';

/** Records of one length, dealt into numbered buckets that each keep their order. */
export class Buckets {
  readonly #store: SpillStore;
  readonly #step: number;
  readonly #waiting: Uint8Array;
  readonly #sorted: Uint8Array;
  readonly #keys: Uint32Array;
  #count = 0;
  /** For each bucket, the position and length of each of its pieces. */
  readonly #pieces: number[][] = [];

  constructor(recordLength: number, memory: number, tmp: string) {
    const room = Math.ceil(Math.min(memory / 4, LARGEST_BUFFER) / recordLength);
    this.#store = new SpillStore(memory / 2, tmp);
    this.#step = recordLength;
    this.#waiting = new Uint8Array(room * recordLength);
    this.#sorted = new Uint8Array(room * recordLength);
    this.#keys = new Uint32Array(room);
  }

  /** Adds the record that starts at `start`. Buckets are numbered from 0, without wide gaps. */
  add(bucket: number, records: Uint8Array, start: number): void {
    if (this.#count === this.#keys.length) this.#flush();
    while (this.#pieces.length <= bucket) this.#pieces.push([]);
    copyRecord(records, start, this.#waiting, this.#count * this.#step, this.#step);
    this.#keys[this.#count++] = bucket;
  }

  /** Yields whole records, in arrays that are the caller's. */
  *read(bucket: number): Generator<Uint8Array> {
    this.#flush();
    const pieces = this.#pieces[bucket] ?? [];
    const longest = Math.ceil(MEGABYTE / this.#step) * this.#step;
    for (let at = 0; at < pieces.length; at += 2) {
      for (let done = 0; done < pieces[at + 1]; done += longest) {
        yield unspill(this.#store.handle, pieces[at] + done, new Uint8Array(Math.min(longest, pieces[at + 1] - done)));
      }
    }
  }

  close(): void {
    this.#store.close();
  }

  #flush(): void {
    const [step, keys, count] = [this.#step, this.#keys, this.#count];
    if (count === 0) return;
    const starts = new Uint32Array(this.#pieces.length + 1);
    for (let i = 0; i < count; i++) starts[keys[i] + 1] += step;
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
    const ends = starts.slice();
    for (let i = 0; i < count; i++) {
      copyRecord(this.#waiting, i * step, this.#sorted, ends[keys[i]], step);
      ends[keys[i]] += step;
    }
    const { position } = spill(this.#store.handle, this.#sorted.subarray(0, count * step));
    for (const [bucket, pieces] of this.#pieces.entries()) {
      if (ends[bucket] > starts[bucket]) pieces.push(position + starts[bucket], ends[bucket] - starts[bucket]);
    }
    this.#count = 0;
  }
}

const LARGEST_BUFFER = 32 * MEGABYTE;

/** A loop beats the set-up of a native copy at this length. */
function copyRecord(from: Uint8Array, start: number, to: Uint8Array, at: number, length: number): void {
  for (let byte = 0; byte < length; byte++) to[at + byte] = from[start + byte];
}
