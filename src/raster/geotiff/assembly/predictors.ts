// TIFF's predictors, from rows of doubles. A row has a multiple of 16 cells, and `nodata` takes the place of NaN.

function twoAt(at: usize, nodata: v128): v128 {
  const values = v128.load(at);
  return v128.bitselect(values, nodata, f64x2.eq(values, values));
}

/** Each byte less the one before it, in place. */
function subtractBytes(row: usize, length: u32): void {
  let before = i8x16.splat(0);
  for (let at = row; at < row + length; at += 16) {
    const bytes = v128.load(at);
    v128.store(
      at,
      i8x16.sub(bytes, i8x16.shuffle(before, bytes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30)),
    );
    before = bytes;
  }
}

export function predictBytes(cells: usize, rows: u32, cols: u32, _nodata: f64, into: usize): void {
  for (let at: u32 = 0; at < rows * cols; at++) store<u8>(into + at, i32(load<f64>(cells + (at << 3))));
  for (let row: u32 = 0; row < rows; row++) subtractBytes(into + row * cols, cols);
}

/** Each integer less the one before it. */
export function predictInt32(cells: usize, rows: u32, cols: u32, nodata: f64, into: usize): void {
  const nulls = f64x2.splat(nodata);
  // Adding this leaves a whole number in the low half of a double.
  const shift = f64x2.splat(6755399441055744);
  for (let row: u32 = 0; row < rows; row++) {
    let before = i32x4.splat(0);
    for (const end = into + (cols << 2); into < end; into += 16, cells += 32) {
      const low = f64x2.add(twoAt(cells, nulls), shift);
      const four = i32x4.shuffle(low, f64x2.add(twoAt(cells + 16, nulls), shift), 0, 2, 4, 6);
      v128.store(into, i32x4.sub(four, i32x4.shuffle(before, four, 3, 4, 5, 6)));
      before = four;
    }
  }
}

/** The floats' bytes sorted by significance, highest first, and then each byte less the one before it. */
export function predictFloat32(cells: usize, rows: u32, cols: u32, nodata: f64, into: usize): void {
  const nulls = f64x2.splat(nodata);
  for (let row: u32 = 0; row < rows; row++, into += cols << 2) {
    for (let at = into; at < into + cols; at += 4, cells += 32) {
      const low = f32x4.demote_f64x2_zero(twoAt(cells, nulls));
      const four = i64x2.shuffle(low, f32x4.demote_f64x2_zero(twoAt(cells + 16, nulls)), 0, 2);
      const sorted = i8x16.shuffle(four, four, 3, 7, 11, 15, 2, 6, 10, 14, 1, 5, 9, 13, 0, 4, 8, 12);
      v128.store32_lane(at, sorted, 0);
      v128.store32_lane(at + cols, sorted, 1);
      v128.store32_lane(at + 2 * cols, sorted, 2);
      v128.store32_lane(at + 3 * cols, sorted, 3);
    }
    subtractBytes(into, cols << 2);
  }
}

export function predictFloat64(cells: usize, rows: u32, cols: u32, nodata: f64, into: usize): void {
  for (let row: u32 = 0; row < rows; row++, into += cols << 3) {
    for (let at = into; at < into + cols; at++, cells += 8) {
      const value = load<f64>(cells);
      const bits = reinterpret<u64>(select(nodata, value, F64.isNaN(value)));
      for (let byte: u32 = 0; byte < 8; byte++) store<u8>(at + byte * cols, u32(bits >> (56 - 8 * byte)));
    }
    subtractBytes(into, cols << 3);
  }
}

/** Each byte plus all before it, in place. */
function addBytes(row: usize, length: u32): void {
  const zero = i8x16.splat(0);
  let carried = zero;
  for (let at = row; at < row + length; at += 16) {
    let sums = v128.load(at);
    sums = i8x16.add(sums, i64x2.shl(sums, 8));
    sums = i8x16.add(sums, i64x2.shl(sums, 16));
    sums = i8x16.add(sums, i64x2.shl(sums, 32));
    sums = i8x16.add(sums, i8x16.swizzle(sums, i8x16(-1, -1, -1, -1, -1, -1, -1, -1, 7, 7, 7, 7, 7, 7, 7, 7)));
    sums = i8x16.add(sums, carried);
    v128.store(at, sums);
    carried = i8x16.swizzle(sums, i8x16.splat(15));
  }
}

/** Undoes `predictFloat32`, as far as float32. It overwrites `bytes`. */
export function restoreFloat32(bytes: usize, rows: u32, cols: u32, into: usize): void {
  for (let row: u32 = 0; row < rows; row++, bytes += cols << 2) {
    addBytes(bytes, cols << 2);
    for (let at = bytes; at < bytes + cols; at += 4, into += 16) {
      let sorted = v128.load32_zero(at);
      sorted = v128.load32_lane(at + cols, sorted, 1);
      sorted = v128.load32_lane(at + 2 * cols, sorted, 2);
      sorted = v128.load32_lane(at + 3 * cols, sorted, 3);
      v128.store(into, i8x16.shuffle(sorted, sorted, 12, 8, 4, 0, 13, 9, 5, 1, 14, 10, 6, 2, 15, 11, 7, 3));
    }
  }
}
