import { dataViewOf } from '../../base/bytes/byte-source.ts';

/** Copies the records at `positions`, which ascend, to the front of `into`. That may be `records` itself. */
export function copyRecordsAt(
  records: Uint8Array,
  step: number,
  positions: ArrayLike<number>,
  count: number,
  into: Uint8Array,
): void {
  for (let start = 0, end = 1; start < count; start = end++) {
    while (end < count && positions[end] === positions[end - 1] + 1) end++;
    const [from, length, to] = [positions[start] * step, (end - start) * step, start * step];
    if (length >= LEAST_NATIVE_BYTES) into.set(records.subarray(from, from + length), to);
    else for (let byte = 0; byte < length; byte++) into[to + byte] = records[from + byte];
  }
}

/** Below this, a loop beats the set-up of a native copy. */
const LEAST_NATIVE_BYTES = 96;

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
