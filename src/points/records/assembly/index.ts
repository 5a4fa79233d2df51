// Loops over packed records, which measured much faster here than in JavaScript. ../loops.ts copies the records in.

/** Records are read and written in blocks of this size, so each stretch needs as much to spare. */
const BLOCK: usize = 16;
const RETURNS_AT: usize = 14;

/** Returns the address of so many bytes. It is the same in every call. */
export function room(size: usize): usize {
  heap.reset();
  return heap.alloc(size);
}

/**
 * Copies the records at some of `count` ascending positions. It stops at the first that is not among the
 * `length` records from position `first` on, and returns how many it copied.
 */
export function gather(
  records: usize,
  length: u32,
  step: usize,
  first: u32,
  positions: usize,
  count: u32,
  into: usize,
): u32 {
  for (let done: u32 = 0, to = into; done < count; done++, to += step) {
    const number = load<u32>(positions + (done << 2)) - first;
    if (number >= length) return done;
    const from = records + number * step;
    for (let at: usize = 0; at < step; at += BLOCK) v128.store(to + at, v128.load(from + at));
  }
  return count;
}

/** Adds to the 32-bit integer at `first` in each record. Stops where that would overflow, and returns how many it did. */
export function shift(first: usize, length: u32, step: usize, by: f64): u32 {
  for (let done: u32 = 0, at = first; done < length; done++, at += step) {
    const value = i64(load<i32>(at)) + i64(by);
    if (value !== i64(i32(value))) return done;
    store<i32>(at, i32(value));
  }
  return length;
}

/** What a LAS header says of its points. 16 counts follow, one for each return number. */
@unmanaged
class Totals {
  min: v128;
  max: v128;
  earliest: f64;
  latest: f64;
}

/** Adds LAS records to `totals`. `timeAt` is negative if they have no GPS time. */
export function addTotals(
  records: usize,
  length: u32,
  step: usize,
  returnMask: u32,
  timeAt: i32,
  totals: Totals,
): void {
  const counts = changetype<usize>(totals) + offsetof<Totals>();
  let min = totals.min;
  let max = totals.max;
  let earliest = f64x2.splat(totals.earliest);
  let latest = f64x2.splat(totals.latest);
  for (let record = records, end = records + length * step; record < end; record += step) {
    min = i32x4.min_s(min, v128.load(record));
    max = i32x4.max_s(max, v128.load(record));
    const count = counts + ((load<u8>(record, RETURNS_AT) & returnMask) << 2);
    store<u32>(count, load<u32>(count) + 1);
    if (timeAt < 0) continue;
    // These two pass over a time that is NaN.
    earliest = f64x2.pmin(earliest, v128.load64_splat(record + timeAt));
    latest = f64x2.pmax(latest, v128.load64_splat(record + timeAt));
  }
  totals.min = min;
  totals.max = max;
  totals.earliest = f64x2.extract_lane(earliest, 0);
  totals.latest = f64x2.extract_lane(latest, 0);
}
