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
