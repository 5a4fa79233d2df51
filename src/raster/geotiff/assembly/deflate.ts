// A zlib stream of one Deflate block, whose only matches are runs of zeros. After a predictor little else repeats, and
// this is about four times as fast as zlib's own strategy for runs.
import { assignCodes, reversed, SYMBOLS } from './huffman';

const END_OF_BLOCK: u32 = 256;
const LONGEST_MATCH: u32 = 258;
const ADLER_MODULUS: u64 = 65521;

/** Counts, and later codes. Literals are counted in four tables in turn, so that equal ones do not wait on each other. */
const TABLE = memory.data(4 * 4 * 286);
const OTHER_TABLE: usize = 4 * 286;

let output: usize = 0;
let waiting: u64 = 0;
let waitingBits: u32 = 0;

function put(bits: u32, count: u32): void {
  waiting |= u64(bits) << waitingBits;
  waitingBits += count;
  store<u64>(output, waiting);
  output += waitingBits >> 3;
  waiting >>= waitingBits & 56;
  waitingBits &= 7;
}

function tally(table: usize, symbol: u32): void {
  store<u32>(table + (symbol << 2), load<u32>(table + (symbol << 2)) + 1);
}

function codeOf(symbol: u32): u32 {
  return load<u32>(TABLE + (symbol << 2));
}

function countLiterals(at: usize, end: usize): void {
  for (; at + 4 <= end; at += 4) {
    tally(TABLE, load<u8>(at));
    tally(TABLE + OTHER_TABLE, load<u8>(at, 1));
    tally(TABLE + 2 * OTHER_TABLE, load<u8>(at, 2));
    tally(TABLE + 3 * OTHER_TABLE, load<u8>(at, 3));
  }
  for (; at < end; at++) tally(TABLE, load<u8>(at));
}

function putLiterals(at: usize, end: usize): void {
  let to = output;
  let bits = waiting;
  let count = waitingBits;
  for (; at + 4 <= end; at += 4) {
    const a = codeOf(load<u8>(at));
    const b = codeOf(load<u8>(at, 1));
    const c = codeOf(load<u8>(at, 2));
    const d = codeOf(load<u8>(at, 3));
    // A shift takes only the low bits of its count, which are the length.
    const four = u64((a >> 8) | ((b >> 8) << a)) | (u64((c >> 8) | ((d >> 8) << c)) << u64(a + b));
    bits |= four << count;
    count += (a + b + c + d) & 255;
    store<u64>(to, bits);
    to += count >> 3;
    bits >>= count & 56;
    count &= 7;
  }
  output = to;
  waiting = bits;
  waitingBits = count;
  for (; at < end; at++) put(codeOf(load<u8>(at)) >> 8, codeOf(load<u8>(at)) & 255);
}

/** Repeats the last byte, 3 times or more: counts the matches, or writes them. */
function repeat(times: u32, isCounting: bool): void {
  while (times > 0) {
    const length = times <= LONGEST_MATCH ? times : min(LONGEST_MATCH, times - 3);
    const isLongest = length === LONGEST_MATCH;
    const extra = isLongest ? 0 : 29 - clz((length - 3) | 4);
    const symbol = isLongest ? SYMBOLS - 1 : END_OF_BLOCK + 1 + 4 * extra + ((length - 3) >> extra);
    times -= length;
    if (isCounting) tally(TABLE, symbol);
    else {
      const code = codeOf(symbol);
      // The distance is 1, whose code is one bit of 0.
      put((code >> 8) | (((length - 3) & ((1 << extra) - 1)) << code), (code & 255) + extra + 1);
    }
  }
}

/** Goes through the bytes as literals and runs. A run holds a whole word of zeros, and starts with a literal. */
function walk(start: usize, end: usize, isCounting: bool): void {
  for (let from = start, word = start; from < end; ) {
    while (word < end && load<u64>(word) !== 0) word += 8;
    const first = word === end ? end : word + 1 - (word > start ? usize(clz(load<u64>(word - 8)) >> 3) : 0);
    if (isCounting) countLiterals(from, first);
    else putLiterals(from, first);
    while (word < end && load<u64>(word) === 0) word += 8;
    from = word === end ? end : word + usize(ctz(load<u64>(word)) >> 3);
    repeat(u32(from - first), isCounting);
  }
}

/** Each length of a code takes four bits: to pack them would save a hundred bytes. */
function putHeader(): void {
  put(0x0178, 16);
  // The last block, with its own codes: all for literals and lengths, two for distances, and 19 for their lengths.
  put(0b101 | ((SYMBOLS - 257) << 3) | (1 << 8) | (15 << 13), 17);
  for (let at = 0; at < 19; at++) put(at < 3 ? 0 : 4, 3);
  for (let symbol: u32 = 0; symbol < SYMBOLS + 2; symbol++)
    put(reversed(symbol < SYMBOLS ? codeOf(symbol) & 255 : 1, 4), 4);
}

function sumOfLanes(lanes: v128): u64 {
  const pairs = i64x2.add(i64x2.extend_low_i32x4_u(lanes), i64x2.extend_high_i32x4_u(lanes));
  return i64x2.extract_lane(pairs, 0) + i64x2.extract_lane(pairs, 1);
}

function adler32(at: usize, end: usize): u32 {
  let low: u64 = 1;
  let high: u64 = 0;
  while (at < end) {
    const length = min<usize>(end - at, 4096);
    let sums = i32x4.splat(0);
    let earlier = sums;
    let weighted = sums;
    for (const stop = at + length; at < stop; at += 16) {
      const first = v128.load8x8_u(at);
      const second = v128.load8x8_u(at, 8);
      earlier = i32x4.add(earlier, sums);
      sums = i32x4.add(sums, i32x4.dot_i16x8_s(i16x8.add(first, second), i16x8.splat(1)));
      weighted = i32x4.add(weighted, i32x4.dot_i16x8_s(first, i16x8(16, 15, 14, 13, 12, 11, 10, 9)));
      weighted = i32x4.add(weighted, i32x4.dot_i16x8_s(second, i16x8(8, 7, 6, 5, 4, 3, 2, 1)));
    }
    high = (high + length * low + 16 * sumOfLanes(earlier) + sumOfLanes(weighted)) % ADLER_MODULUS;
    low = (low + sumOfLanes(sums)) % ADLER_MODULUS;
  }
  return u32((high << 16) | low);
}

/** `length` is a multiple of 16, and `into` has room for twice as much and 256 bytes. Returns the size of the stream. */
export function deflate(bytes: usize, length: u32, into: usize): u32 {
  memory.fill(TABLE, 0, 4 * OTHER_TABLE);
  walk(bytes, bytes + length, true);
  tally(TABLE, END_OF_BLOCK);
  for (let at = TABLE; at < TABLE + OTHER_TABLE; at += 4)
    store<u32>(
      at,
      load<u32>(at) + load<u32>(at, OTHER_TABLE) + load<u32>(at, 2 * OTHER_TABLE) + load<u32>(at, 3 * OTHER_TABLE),
    );
  assignCodes(TABLE);

  output = into;
  waiting = 0;
  waitingBits = 0;
  putHeader();
  walk(bytes, bytes + length, false);
  put(codeOf(END_OF_BLOCK) >> 8, codeOf(END_OF_BLOCK) & 255);
  put(0, 7);
  store<u32>(output, bswap(adler32(bytes, bytes + length)));
  return u32(output + 4 - into);
}
