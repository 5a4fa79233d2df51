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
