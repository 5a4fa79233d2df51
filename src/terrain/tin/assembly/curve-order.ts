// Orders the batch along a Hilbert curve, which keeps the walk from each position to the next short.
import { ordered, spare, xs, ys } from './store';

const BITS = 12;
const DIGITS = 1 << BITS;
const MOST_AT_A_PLACE = 64;
const DIGIT_STARTS = memory.data(4 * DIGITS);

/** By orientation and by four bits each of x and y: eight bits of the place on the curve, and the next orientation. */
const STEPS = memory.data(2 * 1024);
for (let entry = 0; entry < 1024; entry++) {
  let isSwapped = (entry >> 8) & 1;
  let isMirrored = entry >> 9;
  let place = 0;
  for (let bit = 3; bit >= 0; bit--) {
    const across = ((entry >> (bit + (isSwapped ? 0 : 4))) & 1) ^ isMirrored;
    const up = ((entry >> (bit + (isSwapped ? 4 : 0))) & 1) ^ isMirrored;
    place = (place << 2) | ((3 * across) ^ up);
    if (up) continue;
    isSwapped ^= 1;
    isMirrored ^= across;
  }
  store<u16>(STEPS + 2 * entry, place | (isSwapped << 8) | (isMirrored << 9));
}

export function orderAlongCurve(count: i32): void {
  for (let i = 0; i < count; i++) store<i32>(ordered + (i << 3), i, 4);
  orderRun(0, count);
}

/** The index of the position with this rank on the curve. */
export function indexAt(rank: i32): i32 {
  return load<i32>(ordered + (rank << 3), 4);
}

function placeAt(rank: i32): u32 {
  return load<u32>(ordered + (rank << 3));
}

/** A crowd at one place on the curve, as beside a stray, gets a curve of its own. */
function orderRun(start: i32, end: i32): void {
  placeOnCurve(start, end);
  sortByDigit(ordered + (start << 3), spare, end - start, 0);
  sortByDigit(spare, ordered + (start << 3), end - start, BITS);
  for (let from = start; from + MOST_AT_A_PLACE < end; from++) {
    if (placeAt(from) !== placeAt(from + MOST_AT_A_PLACE)) continue;
    let to = from;
    while (to < end && placeAt(to) === placeAt(from)) to++;
    if (to - from < end - start) orderRun(from, to);
    from = to - 1;
  }
}

function positionAt(rank: i32): v128 {
  const at = indexAt(rank) << 3;
  return v128.load_lane<f64>(ys + at, v128.load64_zero(xs + at), 1);
}

function placeOnCurve(start: i32, end: i32): void {
  let low = f64x2.splat(Infinity);
  let high = f64x2.neg(low);
  for (let rank = start; rank < end; rank++) {
    const position = inline.always(positionAt(rank));
    low = f64x2.pmin(low, position);
    high = f64x2.pmax(high, position);
  }
  const sides = f64x2.sub(high, low);
  const scale = f64x2.splat((DIGITS - 1) / max(f64x2.extract_lane(sides, 0), f64x2.extract_lane(sides, 1)));
  for (let rank = start; rank < end; rank++) {
    const cell = i32x4.trunc_sat_f64x2_s_zero(f64x2.mul(f64x2.sub(inline.always(positionAt(rank)), low), scale));
    const col = i32x4.extract_lane(cell, 0);
    const row = i32x4.extract_lane(cell, 1);
    let place = 0;
    for (let shift = BITS - 4, step = 0; shift >= 0; shift -= 4) {
      step = load<u16>(STEPS + 2 * ((step & 0x300) | (((col >> shift) & 15) << 4) | ((row >> shift) & 15)));
      place = (place << 8) | (step & 255);
    }
    store<u32>(ordered + (rank << 3), place);
  }
}

/** One round of a radix sort. */
function sortByDigit(from: usize, to: usize, count: i32, shift: i32): void {
  const end = from + (count << 3);
  memory.fill(DIGIT_STARTS, 0, 4 * DIGITS);
  for (let at = from; at < end; at += 8) advance(load<u32>(at) >> shift);
  for (let digit = 0, start = to; digit < DIGITS; digit++) {
    const size = load<usize>(DIGIT_STARTS + 4 * digit);
    store<usize>(DIGIT_STARTS + 4 * digit, start);
    start += size;
  }
  for (let at = from; at < end; at += 8) store<u64>(advance(load<u32>(at) >> shift), load<u64>(at));
}

function advance(digits: u32): usize {
  const slot = DIGIT_STARTS + 4 * (digits & (DIGITS - 1));
  const before = load<usize>(slot);
  store<usize>(slot, before + 8);
  return before;
}
