import { dataViewOf } from '../../base/bytes/byte-source.ts';

/** Copies the records at `positions`, which ascend, to the front of `into`. That may be `records` itself. */
export function copyRecordsAt(
  records: Uint8Array,
  step: number,
  positions: ArrayLike<number>,
  count: number,
  into: Uint8Array,
): void {
  const [source, target] = [dataViewOf(records), dataViewOf(into)];
  for (let start = 0, end = 1; start < count; start = end++) {
    while (end < count && positions[end] === positions[end - 1] + 1) end++;
    const from = (positions[start] | 0) * step;
    const length = (end - start) * step;
    if (length >= LEAST_NATIVE_BYTES) into.set(records.subarray(from, from + length), start * step);
    else copyFew(source, from, target, start * step, length);
  }
}

/** Below this, a loop beats the set-up of a native copy. */
const LEAST_NATIVE_BYTES = 256;

function copyFew(source: DataView, from: number, target: DataView, to: number, length: number): void {
  let at = 0;
  for (; at + 4 <= length; at += 4) target.setInt32(to + at, source.getInt32(from + at, true), true);
  for (; at < length; at++) target.setUint8(to + at, source.getUint8(from + at));
}

/** Moves records of `length` bytes, at least 4, from the front of `records` to places `step` apart. */
export function spreadRecords(records: Uint8Array, length: number, step: number): void {
  const view = dataViewOf(records);
  for (let record = records.length / step - 1; record > 0; record--) {
    const from = record * length;
    const to = record * step;
    // From the end, as the two places may overlap.
    const first = view.getInt32(from, true);
    for (let at = length - 4; at > 0; at -= 4) view.setInt32(to + at, view.getInt32(from + at, true), true);
    view.setInt32(to, first, true);
  }
}
