/**
 * Rounds an even number of cells in place: to float32, to whole numbers, or not at all. Of those that are not NaN it
 * stores five doubles at `sums`: the count, the sums of their distances from `origin` and of the squares of those, the
 * least and the greatest.
 */
export function roundAndSum(cells: usize, count: u32, isFloat32: bool, isWhole: bool, origin: f64, sums: usize): void {
  const zero = f64x2.splat(0);
  const origins = f64x2.splat(origin);
  let counts = zero;
  let firsts = zero;
  let seconds = zero;
  let least = f64x2.splat(Infinity);
  let most = f64x2.splat(-Infinity);
  for (let at = cells, end = cells + (count << 3); at < end; at += 16) {
    let values = v128.load(at);
    if (isFloat32) values = f64x2.promote_low_f32x4(f32x4.demote_f64x2_zero(values));
    // Adding zero turns -0 into 0.
    if (isWhole) values = f64x2.add(f64x2.trunc(values), zero);
    v128.store(at, values);
    const isPresent = f64x2.eq(values, values);
    const distances = v128.and(f64x2.sub(values, origins), isPresent);
    counts = i64x2.sub(counts, isPresent);
    firsts = f64x2.add(firsts, distances);
    seconds = f64x2.add(seconds, f64x2.mul(distances, distances));
    least = f64x2.pmin(least, values);
    most = f64x2.pmax(most, values);
  }
  store<f64>(sums, f64(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1)));
  store<f64>(sums, f64x2.extract_lane(firsts, 0) + f64x2.extract_lane(firsts, 1), 8);
  store<f64>(sums, f64x2.extract_lane(seconds, 0) + f64x2.extract_lane(seconds, 1), 16);
  store<f64>(sums, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)), 24);
  store<f64>(sums, max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)), 32);
}
