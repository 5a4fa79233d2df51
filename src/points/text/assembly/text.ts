// Characters and lines.
import { TEXT, WIDE_TEXT } from './memory';

export const TAB: u8 = 0x09;
export const LF: u8 = 0x0a;
export const CR: u8 = 0x0d;
export const SPACE: u8 = 0x20;
export const QUOTE: u8 = 0x22;
export const ZERO = 0x30;

/** Where the text ends. An LF stands there, so that no scan needs to test for it. */
export let textEnd: usize = TEXT;

/** Takes `length` characters as the text. UTF-16 is narrowed to bytes, with 0xff for what does not fit. */
export function accept(length: usize, isWide: bool, isBigEndian: bool): void {
  for (let at: usize = 0; isWide && at < length; at += 16) {
    const first = codeUnits(WIDE_TEXT + 2 * at, isBigEndian);
    v128.store(TEXT + at, i8x16.narrow_i16x8_u(first, codeUnits(WIDE_TEXT + 2 * at + 16, isBigEndian)));
  }
  textEnd = TEXT + length;
  store<u8>(textEnd, LF);
}

function codeUnits(at: usize, isBigEndian: bool): v128 {
  let units = v128.load(at);
  if (isBigEndian) units = v128.or(i16x8.shl(units, 8), i16x8.shr_u(units, 8));
  return i16x8.min_u(units, i16x8.splat(0xff));
}

/** The first CR or LF from `at` on. */
export function findLineEnd(at: usize): usize {
  let ends = 0;
  for (; !ends; at += 16) {
    const bytes = v128.load(at);
    ends = i8x16.bitmask(v128.or(i8x16.eq(bytes, i8x16.splat(LF)), i8x16.eq(bytes, i8x16.splat(CR))));
  }
  return at - 16 + ctz(ends);
}

export function findQuoteOrLineEnd(at: usize): usize {
  let found = 0;
  for (; !found; at += 16) {
    const bytes = v128.load(at);
    const isEnd = v128.or(i8x16.eq(bytes, i8x16.splat(LF)), i8x16.eq(bytes, i8x16.splat(CR)));
    found = i8x16.bitmask(v128.or(isEnd, i8x16.eq(bytes, i8x16.splat(QUOTE))));
  }
  return at - 16 + ctz(found);
}

/** A bit for each of 16 characters that ends a line: an LF, or a CR that no LF follows. */
function lineEnds(at: usize): i32 {
  const bytes = v128.load(at);
  const isLoneCr = v128.andnot(i8x16.eq(bytes, i8x16.splat(CR)), i8x16.eq(v128.load(at, 1), i8x16.splat(LF)));
  return i8x16.bitmask(v128.or(i8x16.eq(bytes, i8x16.splat(LF)), isLoneCr));
}

export function countLines(length: usize): i32 {
  const whole = TEXT + (length & ~15);
  let count = popcnt(lineEnds(whole) & ((1 << (<i32>length & 15)) - 1));
  for (let at = TEXT; at < whole; at += 16) count += popcnt(lineEnds(at));
  // The LF that `accept` added hides a last CR.
  return count + <i32>(length > 0 && TEXT + length === textEnd && load<u8>(textEnd - 1) === CR);
}
