// Most lines are nothing but short decimal numbers, and have their digits in the same places as the line before. The
// shape of a line is learnt once; each line that fits it is then converted with a few vector operations a number.
import { TABLE } from './memory';
import { MINUS, POWERS } from './number';
import { BLANK, decimalMark, kindAt, LINE_END, merges, SEPARATOR, tableEnd } from './syntax';
import { findQuoteOrLineEnd, LF, QUOTE, textEnd, ZERO } from './text';

const LANES = 16;
const MOST_NUMBERS = 32;
/** The characters of a shape that are compared. A longer one serves only the line that it was learnt from. */
const SHAPE_LENGTH: usize = 3 * LANES;

/** Where a wanted number stands in the line. */
@unmanaged
class Slot {
  /** The lanes of its digits, moved to the right. Any other lane becomes 0. */
  gather: v128;
  /** Its sign, times ten to its decimals. */
  divisor: f64;
  start: usize;
  column: usize;
}

const SLOTS = memory.data(MOST_NUMBERS * offsetof<Slot>(), LANES);
/** A character fits the shape if it is at most its span above its least. */
const LEASTS = memory.data(SHAPE_LENGTH, LANES);
const SPANS = memory.data(SHAPE_LENGTH, LANES);
/** A `gather` for each place of the mark and of the end. */
const GATHERS = memory.data(LANES * LANES * LANES, LANES);
/** Vectors load faster than V8 builds them from constants. */
const ZEROS = memory.data(LANES, LANES);
const NINES = memory.data(LANES, LANES);
const WEIGHTS = memory.data(3 * LANES, LANES);
/** From its place n, a vector has its lanes set from the (64 - n)th on. */
const BEYOND = memory.data(128);

let slotsEnd = SLOTS;
/** Where the separator or line end after the last wanted number stands. */
let shapeEnd: usize = 0;
/** Whether a line was left because a quote follows its numbers. */
let isAtQuote = false;

/** Where the next row goes in each column, when `readPlainLines` returns. */
export let plainOffset: usize = 0;

function fillTables(): void {
  for (let mark = 0; mark < LANES; mark++) {
    for (let end = mark; end < LANES; end++) {
      for (let lane = LANES - 1, from = end - 1; lane >= 0; lane--, from--) {
        if (from === mark) from--;
        store<u8>(GATHERS + (mark * LANES + end) * LANES + lane, from < 0 ? 0x80 : from);
      }
    }
  }
  memory.fill(ZEROS, <u8>ZERO, LANES);
  memory.fill(NINES, 9, LANES);
  memory.fill(BEYOND + 64, 0xff, 64);
  v128.store(WEIGHTS, i16x8.splat((10 << 8) | 1));
  v128.store(WEIGHTS, i32x4.splat((1 << 16) | 100), LANES);
  v128.store(WEIGHTS, i32x4.splat((1 << 16) | 10_000), 2 * LANES);
}

fillTables();

function digitsAt(at: usize): v128 {
  return i8x16.le_u(i8x16.sub(v128.load(at), v128.load(ZEROS)), v128.load(NINES));
}

/** Whether the line is plain. An exponent is not looked for: it shows as a missing separator. */
function learnShape(line: usize): bool {
  const gap: u32 = merges ? BLANK : SEPARATOR;
  let at = line;
  let next = SLOTS;
  for (let entry = TABLE; ; at++) {
    while (kindAt(at) === BLANK) at++;
    const isNegative = load<u8>(at) === MINUS;
    if (isNegative) at++;
    const others = ~i8x16.bitmask(digitsAt(at));
    const mark = ctz(others);
    const end = load<u8>(at + mark) === decimalMark ? ctz(others & (others - 1)) : mark;
    if (mark === 0 || end >= LANES || next === SLOTS + MOST_NUMBERS * offsetof<Slot>()) return false;
    const slot = changetype<Slot>(next);
    const power = load<f64>(POWERS + max(end - mark - 1, 0) * 8);
    slot.gather = v128.load(GATHERS + (mark * LANES + end) * LANES);
    slot.divisor = isNegative ? -power : power;
    slot.start = at - line;
    slot.column = load<usize>(entry);
    if (slot.column) next += offsetof<Slot>();
    at += end;
    entry += 4;
    if (entry === tableEnd && kindAt(at) === LINE_END) break;
    if (kindAt(at) !== gap) return false;
    if (entry === tableEnd) break;
  }
  slotsEnd = next;
  shapeEnd = at - line;
  for (let lane: usize = 0; lane < SHAPE_LENGTH && shapeEnd < SHAPE_LENGTH; lane += LANES) {
    const isDigit = digitsAt(line + lane);
    v128.store(LEASTS + lane, v128.bitselect(v128.load(ZEROS), v128.load(line + lane), isDigit));
    v128.store(SPANS + lane, v128.or(v128.and(isDigit, v128.load(NINES)), v128.load(BEYOND + 63 - shapeEnd + lane)));
  }
  return true;
}

/** Reads the line at `line`, whose shape is known, and then those that fit it. Returns the first that does not. */
function readLinesOfShape(line: usize): usize {
  const end = shapeEnd < SHAPE_LENGTH ? textEnd : line;
  const lastSlot = slotsEnd;
  const length = shapeEnd;
  const endsLine = kindAt(line + length) === LINE_END;
  let offset = plainOffset;
  let misfits = v128.splat<u8>(0);
  do {
    for (let next = SLOTS; next < lastSlot; next += offsetof<Slot>()) {
      const slot = changetype<Slot>(next);
      const digits = i8x16.swizzle(i8x16.sub(v128.load(line + slot.start), v128.load(ZEROS)), slot.gather);
      // Neighbours are joined into numbers of 2, 4 and 8 digits.
      const twos = i16x8.shr_u(i16x8.mul(digits, v128.load(WEIGHTS)), 8);
      const fours = i32x4.dot_i16x8_s(twos, v128.load(WEIGHTS, LANES));
      const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), v128.load(WEIGHTS, 2 * LANES));
      const halves = i64x2.extract_lane(eights, 0);
      // Both operands are exact, so the quotient is the nearest double.
      store<f64>(slot.column + offset, <f64>((halves & 0xffffffff) * 100_000_000 + (halves >> 32)) / slot.divisor);
    }
    const stop = endsLine ? line + length : findQuoteOrLineEnd(line + length);
    if (!endsLine && load<u8>(stop) === QUOTE) {
      isAtQuote = true;
      break;
    }
    offset += 8;
    line = stop + 1;
    if (load<u8>(line) === LF) line++;
    const first = i8x16.sub_sat_u(i8x16.sub(v128.load(line), v128.load(LEASTS)), v128.load(SPANS));
    const second = i8x16.sub_sat_u(i8x16.sub(v128.load(line, 16), v128.load(LEASTS, 16)), v128.load(SPANS, 16));
    const third = i8x16.sub_sat_u(i8x16.sub(v128.load(line, 32), v128.load(LEASTS, 32)), v128.load(SPANS, 32));
    misfits = v128.or(v128.or(first, second), third);
  } while (line < end && !v128.any_true(misfits));
  plainOffset = offset;
  return line;
}

/** Reads lines into the columns from `offset` for as long as they are plain. Returns the first that it leaves. */
export function readPlainLines(line: usize, offset: usize): usize {
  plainOffset = offset;
  isAtQuote = false;
  while (line < textEnd && !isAtQuote && learnShape(line)) line = readLinesOfShape(line);
  return line;
}
