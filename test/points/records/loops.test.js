// The loops over packed records against plain ones, on enough records for several stretches.
import { describe, expect, it } from 'vitest';
import { copyRecordsAt, shiftRecords, totalsOf } from '../../../src/points/records/loops.ts';
import { seededRandom } from '../../support/helpers.js';

const BYTES = 900_000;
const [MIN_INT, MAX_INT] = [-(2 ** 31), 2 ** 31 - 1];

/** In shared memory, and not aligned. */
function randomRecords(step) {
  const random = seededRandom(step);
  const records = Buffer.from(new SharedArrayBuffer(BYTES + 1), 1, Math.floor(BYTES / step) * step);
  for (let at = 0; at < records.length; at++) records[at] = random() * 256;
  return { records, starts: Array.from({ length: records.length / step }, (_, number) => number * step), random };
}

it('kept records move to the front in order', () => {
  const records = Uint8Array.of(0, 1, 2, 3, 4, 5, 6, 7, 8, 9);
  copyRecordsAt(records, 2, Uint32Array.of(1, 2, 4), 3, records);
  expect([...records.subarray(0, 6)]).toEqual([2, 3, 4, 5, 8, 9]);
});

describe.each([3, 20, 37, 300_000])('records of %i bytes', (step) => {
  it.each([1, 0.7, 0.0001, 0])('move to the front when a fraction of %d is kept, as is the last', (fraction) => {
    const { records, starts, random } = randomRecords(step);
    const kept = starts.filter((start) => random() < fraction || start === starts.at(-1));
    const moved = Buffer.concat(kept.map((start) => records.subarray(start, start + step)));
    const expected = Buffer.concat([moved, records.subarray(moved.length)]);
    const positions = Uint32Array.from(kept, (start) => start / step);
    copyRecordsAt(records, step, positions, kept.length, records);
    expect(records.equals(expected)).toBe(true);
  });
});

describe('shifting', () => {
  function recordsWithX(x) {
    const { records, starts } = randomRecords(34);
    for (const start of starts) for (const at of [0, 4, 8]) records.writeInt32LE(at ? start - 999 : x, start + at);
    return { records, starts };
  }

  it.each([
    [5, [-7, 0, 1000]],
    [MIN_INT, [2 ** 32 - 1, 3, 0]],
    [MAX_INT, [1 - 2 ** 32, 0, -3]],
  ])('x = %i by %j changes only the coordinates', (x, shifts) => {
    const { records, starts } = recordsWithX(x);
    const expected = Buffer.from(records);
    for (const start of starts)
      for (const [axis, by] of shifts.entries())
        expected.writeInt32LE(records.readInt32LE(start + 4 * axis) + by, start + 4 * axis);
    expect(shiftRecords(records, 34, shifts)).toBeUndefined();
    expect(records.equals(expected)).toBe(true);
  });

  it.each([
    [MAX_INT, 1],
    [MIN_INT, -1],
  ])('finds the one z of %i that has no room for %i', (z, by) => {
    const { records, starts } = recordsWithX(0);
    records.writeInt32LE(z, starts.at(-2) + 8);
    expect(shiftRecords(records, 34, [1, 1, by])).toEqual({ axis: 2, value: z + by });
  });
});

it.each([
  [20, 7, -1],
  [28, 7, 20],
  [31, 15, 22],
])('totals of records of %i bytes leave out the times that are NaN', (step, returnMask, timeAt) => {
  const { records, starts } = randomRecords(step);
  if (timeAt >= 0) for (const start of [0, starts.at(-1)]) records.writeDoubleLE(Number.NaN, start + timeAt);
  const axes = [0, 4, 8].map((at) => starts.map((start) => records.readInt32LE(start + at)));
  const times = timeAt < 0 ? [] : starts.map((start) => records.readDoubleLE(start + timeAt)).filter(Boolean);
  const byReturn = Array(16).fill(0);
  for (const start of starts) byReturn[records[start + 14] & returnMask]++;
  expect(totalsOf(records, step, returnMask, timeAt)).toEqual({
    count: starts.length,
    min: Int32Array.from(axes, (values) => Math.min(...values)),
    max: Int32Array.from(axes, (values) => Math.max(...values)),
    byReturn: Uint32Array.from(byReturn),
    times: Float64Array.of(Math.min(...times), Math.max(...times)),
  });
});
