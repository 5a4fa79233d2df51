// Pairs the points that are equal. Equal rows have one hash, so they meet in one bucket, where they are counted.
import { MEGABYTE } from '../../base/format.ts';
import type { Run } from '../../base/run.ts';
import { Buckets } from '../../base/spill/buckets.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import type { MatchRule } from './in-order.ts';
import type { Pair } from './result.ts';
import { dealRows, type Leftovers, rowsIn } from './rows.ts';

/** Taken for a stream, whose length is unknown. */
const MANY_POINTS = 2 ** 28;
const MOST_BUCKETS = 2 ** 16;

function hashOf(words: Int32Array, start: number, count: number, seed: number): number {
  let hash = seed;
  for (let at = start; at < start + count; at++) {
    hash = Math.imul(hash ^ words[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash, 0x2c1b3c6d) >>> 1;
}

/** For each distinct row: its values, how many more of it the first cloud has, and its first tag in each. */
class RowCounts {
  readonly #fields: number;
  readonly #width: number;
  #entries: Float64Array;
  #words: Int32Array;
  /** The number of an entry, from 1. At most half are taken. */
  #slots = new Int32Array(16);
  #size = 0;

  constructor(fields: number) {
    this.#fields = fields;
    this.#width = fields + 3;
    this.#entries = new Float64Array(8 * this.#width);
    this.#words = new Int32Array(this.#entries.buffer);
  }

  add(rows: Float64Array): void {
    const fields = this.#fields;
    const words = new Int32Array(rows.buffer, rows.byteOffset, 2 * rows.length);
    for (let start = 0; start < rows.length; start += fields + 1) {
      if (2 * this.#size === this.#slots.length) this.#grow();
      const slot = this.#slotOf(words, 2 * start);
      if (this.#slots[slot] === 0) {
        for (let at = 0; at < 2 * fields; at++) this.#words[2 * this.#size * this.#width + at] = words[2 * start + at];
        this.#slots[slot] = ++this.#size;
      }
      const surplus = (this.#slots[slot] - 1) * this.#width + fields;
      const tag = rows[start + fields];
      this.#entries[surplus] += Math.sign(tag);
      this.#entries[surplus + (tag > 0 ? 1 : 2)] ||= tag;
    }
  }

  /** Hands over the rows that one cloud has more of, and forgets all. */
  drain(leftovers: Leftovers): void {
    const entries = this.#entries.subarray(0, this.#size * this.#width);
    for (let start = 0; start < entries.length; start += this.#width) {
      const surplus = entries[start + this.#fields];
      if (surplus !== 0)
        leftovers.add(entries, start, entries[start + this.#fields + (surplus > 0 ? 1 : 2)], Math.abs(surplus));
    }
    entries.fill(0);
    this.#slots.fill(0);
    this.#size = 0;
  }

  #slotOf(words: Int32Array, start: number): number {
    const length = 2 * this.#fields;
    const mask = this.#slots.length - 1;
    for (let slot = (hashOf(words, start, length, 1) >>> 3) & mask; ; slot = (slot + 1) & mask) {
      if (this.#slots[slot] === 0) return slot;
      const entry = 2 * (this.#slots[slot] - 1) * this.#width;
      let at = 0;
      while (at < length && this.#words[entry + at] === words[start + at]) at++;
      if (at === length) return slot;
    }
  }

  #grow(): void {
    const words = new Int32Array(2 * this.#words.length);
    words.set(this.#words);
    [this.#words, this.#entries] = [words, new Float64Array(words.buffer)];
    this.#slots = new Int32Array(2 * this.#slots.length);
    for (let entry = 0; entry < this.#size; entry++)
      this.#slots[this.#slotOf(words, 2 * entry * this.#width)] = entry + 1;
  }
}

/** Returns the count of each cloud. */
export async function pairEqual(
  clouds: Pair<Cloud>,
  rule: MatchRule,
  leftovers: Leftovers,
  run: Run,
): Promise<number[]> {
  const fields = rule.fields.length;
  const bytes = clouds.reduce((sum, cloud) => sum + (cloud.estimatedCount ?? MANY_POINTS) * 8 * (fields + 4), 1);
  // A few small buckets cost little, and each then fits in the processor's cache.
  const wanted = Math.max(bytes / (run.memory / 8), Math.min(bytes / MEGABYTE, 256));
  const count = Math.min(Math.ceil(wanted), MOST_BUCKETS);
  const buckets = run.own(new Buckets(8 * (fields + 1), run.memory / 2, run.tmp));
  const counts = await dealRows(clouds, rule, buckets, (_, words) => hashOf(words, 0, 2 * fields, 2) % count, run);
  const table = new RowCounts(fields);
  for (let bucket = 0; bucket < count; bucket++) {
    for (const rows of rowsIn(buckets, bucket)) {
      table.add(rows);
      run.progress({ stage: 'comparing', fraction: bucket / count });
      await run.checkpoint();
    }
    table.drain(leftovers);
  }
  return counts;
}
