// To compare in any order, the points of both clouds are dealt into buckets as rows of doubles: the value of each field,
// and then a tag, which is the point's number, negative in the second cloud.
import type { Run } from '../../base/run.ts';
import type { Buckets } from '../../base/spill/buckets.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import type { MatchRule } from './in-order.ts';
import { orNull, type Pair, type Unmatched } from './result.ts';
import { valuesOf } from './values.ts';

/** `bucketOf` gets each row as numbers and as their bits. Returns the count of each cloud. */
export async function dealRows(
  clouds: Pair<Cloud>,
  { fields }: MatchRule,
  buckets: Buckets,
  bucketOf: (row: Float64Array, words: Int32Array) => number,
  run: Run,
): Promise<number[]> {
  const row = new Float64Array(fields.length + 1);
  const [bytes, words] = [new Uint8Array(row.buffer), new Int32Array(row.buffer)];
  const counts = [0, 0];
  for (const [side, cloud] of clouds.entries()) {
    for await (const { count, columns } of valuesOf(cloud, fields, `sorting ${side + 1} of 2`, run)) {
      for (let i = 0; i < count; i++) {
        // Equal values get equal bits: there are two zeros, and many NaNs.
        for (let at = 0; at < columns.length; at++) row[at] = Number.isNaN(columns[at][i]) ? NaN : columns[at][i] + 0;
        row[columns.length] = (1 - 2 * side) * ++counts[side];
        buckets.add(bucketOf(row, words), bytes, 0);
      }
    }
  }
  return counts;
}

export function* rowsIn(buckets: Buckets, bucket: number): Generator<Float64Array> {
  for (const bytes of buckets.read(bucket)) yield new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8);
}

/** Counts the rows without a partner, and keeps the earliest of each cloud. */
export class Leftovers {
  readonly found: Pair<{ count: number; first: Unmatched['first'][number][] }> = [
    { count: 0, first: [] },
    { count: 0, first: [] },
  ];
  readonly #rule: MatchRule;

  constructor(rule: MatchRule) {
    this.#rule = rule;
  }

  /** Adds `count` points like the row at `start`, of which `tag` is the first. */
  add(rows: Float64Array, start: number, tag: number, count: number): void {
    const { fields, places } = this.#rule;
    const side = this.found[tag > 0 ? 0 : 1];
    const point = Math.abs(tag);
    side.count += count;
    if (side.first.length === places && !(point < side.first[places - 1]?.point)) return;
    const values = Object.fromEntries(fields.map(({ name }, at) => [name, orNull(rows[start + at])]));
    side.first.push({ point, values });
    side.first.sort((a, b) => a.point - b.point).splice(places);
  }
}
