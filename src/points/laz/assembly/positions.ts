// What most jobs want of decoded records, found in one pass while those are in the cache.

/** The arguments and the results of `readPositions`, followed by a column each for x, y and z. */
@unmanaged
class Positions {
  /** Of x and y. */
  scales: v128;
  offsets: v128;
  zScale: f64;
  zOffset: f64;
  /** Of the stored integers. These and the tables after them are only added to. */
  min: v128;
  max: v128;
}

/** Two tables follow, which have a 1 for each value that bytes 15 and 16 of a record take: its class and flags. */
const SEEN_AT: usize = 80;
const COLUMNS_AT: usize = SEEN_AT + 512;

export function readPositions(records: usize, count: u32, length: u32, into: Positions): void {
  const start = changetype<usize>(into);
  const size: usize = count << 3;
  const scales = into.scales;
  const offsets = into.offsets;
  let min = into.min;
  let max = into.max;
  for (let record = records, at = start; at < start + size; record += length, at += 8) {
    const stored = v128.load(record);
    min = i32x4.min_s(min, stored);
    max = i32x4.max_s(max, stored);
    const xy = f64x2.add(f64x2.mul(f64x2.convert_low_i32x4_s(stored), scales), offsets);
    store<f64>(at, f64x2.extract_lane(xy, 0), COLUMNS_AT);
    store<f64>(at + size, f64x2.extract_lane(xy, 1), COLUMNS_AT);
    const z = f64x2.extract_lane(f64x2.convert_low_i32x4_s(v128.load32_zero(record, 8)), 0);
    store<f64>(at + size + size, z * into.zScale + into.zOffset, COLUMNS_AT);
    store<u8>(start + load<u8>(record, 15), 1, SEEN_AT);
    store<u8>(start + load<u8>(record, 16), 1, SEEN_AT + 256);
  }
  into.min = min;
  into.max = max;
}
