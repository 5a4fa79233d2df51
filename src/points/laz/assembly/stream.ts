import { COARSE_INDEX, FINE_INDEX, Model, SYMBOL_PRECISION, TOP } from './model';

/** The interval is widened by whole bytes whenever it gets shorter than this. */
const MIN_LENGTH: u32 = 1 << 24;
/** More raw bits than this are coded in two steps. */
const MAX_BITS: u32 = 19;

/** The models of an integer are this many for its ranks, one for each magnitude, and then one for each context. */
export const RANKS: u32 = 33;

/**
 * An arithmetic coder. Each method takes the `actual` value, which only the encoder looks at, and returns the value coded.
 * The bytes lie in reverse order, from `top` down, so that a plain load reads them big-endian. Nothing here checks for
 * their end: the caller leaves room to overrun.
 */
@unmanaged
export class Stream {
  /** The encoder's start of the interval, below its last four bytes. They take up nearly every carry without a branch. */
  private base: u64;
  private length: u32;
  /** Of the four bytes that the decoder takes next, or the eight that the encoder writes next. */
  private position: usize;
  /** 0 unless the stream is open. A layer that has none is not coded. */
  top: usize;
  /** Where the encoder's room ends. */
  private bottom: usize;
  /** Of the integer whose rank comes next. */
  magnitude: u32;
  private error: i32;

  /** The decoder's distance from the start of the interval to the coded number. It has the place of `base`. */
  @inline private get value(): u32 {
    return load<u32>(changetype<usize>(this));
  }

  @inline private set value(value: u32) {
    store<u32>(changetype<usize>(this), value);
  }

  @inline get isOpen(): bool {
    return this.top !== 0;
  }

  /** The bytes taken or written since `top`. */
  get size(): usize {
    return this.top - this.position - 4;
  }

  /** Starts on `size` bytes in their usual order, or for the encoder on that much room. */
  open(start: usize, size: usize): void {
    this.length = u32.MAX_VALUE;
    this.base = 0;
    this.refill(start, size);
    this.position -= 4;
    // While value < length, which every step preserves, no bytes can lead the decoder outside a model.
    if (!ENCODING) this.value = min(load<u32>(this.position, 4), u32.MAX_VALUE - 1);
  }

  /** Goes on with the bytes that follow those taken so far. */
  refill(start: usize, size: usize): void {
    if (!ENCODING) reverse(start, size);
    this.bottom = start;
    this.top = start + size - (ENCODING ? 4 : 0);
    this.position = this.top - (ENCODING ? 0 : 4);
  }

  /** Makes room for the encoder to write so many more bytes. */
  reserve(bytes: usize): void {
    if (this.position - this.bottom >= bytes) return;
    const used = this.top + 4 - this.position;
    const size = (used + bytes) << 1;
    const start = heap.alloc(size);
    memory.copy(start + size - used, this.position, used);
    this.refill(start, size);
    this.position = start + size - used;
  }

  /** Pads the encoder's bytes to exactly as many as the decoder will take, and returns their start, in the usual order. */
  finish(): usize {
    const isWide = this.length > 2 * MIN_LENGTH;
    this.narrow(isWide ? MIN_LENGTH : MIN_LENGTH >> 1, isWide ? MIN_LENGTH >> 1 : MIN_LENGTH >> 9);
    store<u32>(this.position, 0);
    this.position -= isWide ? 3 : 2;
    reverse(this.top - this.size, this.size);
    return this.top - this.size;
  }

  /**
   * For an alphabet in which a few symbols take nearly all. A model that is due, a wrong guess and the last symbol are
   * left to `anySymbol`, which keeps the loops small and quick to compile.
   */
  @inline symbol(model: Model, symbols: u32, actual: u32): u32 {
    const left = model.untilUpdate;
    if (left) {
      const unit = this.length >> SYMBOL_PRECISION;
      const position = ENCODING ? 0 : this.value / unit;
      const symbol = ENCODING ? actual : model.guess(position >> COARSE_INDEX, symbols > 256);
      const entry = model.entry(symbol);
      const upper = entry.upper;
      if (ENCODING ? symbol !== symbols - 1 : position < upper) {
        model.untilUpdate = left - 1;
        const low = entry.lower * unit;
        entry.count++;
        this.narrow(low, upper * unit - low);
        return symbol;
      }
    }
    return this.anySymbol(model, symbols, actual);
  }

  /** The same in every case, as a call. */
  anySymbol(model: Model, symbols: u32, actual: u32): u32 {
    if (!model.untilUpdate) model.update(symbols, COARSE_INDEX);
    return this.search(model, SYMBOL_PRECISION, COARSE_INDEX, symbols > 256, actual);
  }

  private search(model: Model, precision: u32, indexShift: u32, isWide: bool, actual: u32): u32 {
    const unit = this.length >> precision;
    const position = ENCODING ? 0 : this.value / unit;
    let entry = model.entry(ENCODING ? actual : model.guess(position >> indexShift, isWide));
    while (!ENCODING && position >= entry.upper) entry = entry.plus(1);
    model.untilUpdate--;
    entry.count++;
    this.take(unit, entry.lower, entry.upper);
    return model.symbolOf(entry);
  }

  /**
   * For the decoder: takes the next symbol only if it is `expected`, which needs no division and nearly never a new
   * byte. That pays in a layer that seldom changes.
   */
  @inline takeIf(model: Model, symbols: u32, expected: u32): bool {
    if (!model.untilUpdate || expected === symbols - 1) return false;
    const unit = this.length >> SYMBOL_PRECISION;
    const entry = model.entry(expected);
    const low = entry.lower * unit;
    const length = entry.upper * unit - low;
    const value = this.value - low;
    if (value >= length || length < MIN_LENGTH) return false;
    model.untilUpdate--;
    entry.count++;
    this.value = value;
    this.length = length;
    return true;
  }

  /** A byte, as its difference from `predicted`. */
  @inline byte(model: Model, predicted: u32, actual: u32): u32 {
    if (!model.untilUpdate) model.update(256, FINE_INDEX);
    const difference = this.flatSymbol(model, SYMBOL_PRECISION, FINE_INDEX, (actual - predicted) & 255);
    return ENCODING ? actual : (predicted + difference) & 255;
  }

  /**
   * An integer is coded by its error against a prediction: first the error's magnitude k, then its rank among the errors
   * of that magnitude. Magnitude 0 holds 0 and 1; magnitude k holds 1 - 2^k to -2^(k-1), then 2^(k-1) + 1 to 2^k.
   */
  @inline codeMagnitude(models: Model, context: u32, bits: u32, difference: i32): u32 {
    const error = (difference << (32 - bits)) >> (32 - bits);
    if (ENCODING) this.error = error;
    const magnitude = this.symbol(models.at(RANKS).at(context), bits + 1, ENCODING ? magnitudeOf(error) : 0);
    this.magnitude = magnitude;
    return magnitude;
  }

  /** Follows `codeMagnitude`, and returns the error. */
  @inline codeRank(models: Model): i32 {
    const model = models.at(this.magnitude);
    if (!model.untilUpdate) model.updateRanks(this.magnitude);
    const error = ENCODING ? this.error : 0;
    const actual: u32 = ENCODING ? error - select(1, model.lowest, error > 1) : 0;
    let rank = this.flatSymbol(model, model.precision, model.indexShift, ENCODING ? actual >> model.rawBits : 0);
    const rawBits = model.rawBits;
    if (rawBits) {
      if (rawBits > MAX_BITS) rank = (rank << rawBits) | this.manyBits(rawBits, actual);
      else rank = (rank << rawBits) | this.fewBits(rawBits, actual);
    }
    return ENCODING ? error : rank + select(1, model.lowest, rank >= model.firstPositive);
  }

  /** Both stages as one call. Only the lowest `bits` of the result count. */
  integer(models: Model, context: u32, bits: u32, predicted: i32, actual: i32): i32 {
    this.codeMagnitude(models, context, bits, actual - predicted);
    return predicted + this.codeRank(models);
  }

  /** The low `count` bits of `actual`, more than 16, with no model. */
  manyBits(count: u32, actual: u32): u32 {
    const low = this.fewBits(16, actual);
    return (this.fewBits(count - 16, actual >> 16) << 16) | low;
  }

  bits64(actual: u64): u64 {
    const low = this.manyBits(32, u32(actual));
    return (u64(this.manyBits(32, u32(actual >> 32))) << 32) | low;
  }

  @inline private fewBits(count: u32, actual: u32): u32 {
    const unit = this.length >> count;
    const bits = ENCODING ? actual & ((1 << count) - 1) : this.value / unit;
    this.narrow(bits * unit, unit);
    return bits;
  }

  /** For an alphabet of many likely symbols. The symbol is the index's guess or the next, and no branch asks which. */
  @inline private flatSymbol(model: Model, precision: u32, indexShift: u32, actual: u32): u32 {
    const unit = this.length >> precision;
    if (ENCODING) {
      const known = model.entry(actual);
      model.untilUpdate--;
      known.count++;
      this.take(unit, known.lower, known.upper);
      return actual;
    }
    const position = this.value / unit;
    let entry = model.entry(model.guess(position >> indexShift, false));
    const beyond = entry.nextUpper;
    if (position >= beyond) return this.search(model, precision, indexShift, false, 0);
    model.untilUpdate--;
    // The test is spelt in three ways, as V8 fuses a comparison only with a single use.
    const between = entry.upper;
    const lower = select(between, entry.lower, position >= between);
    const upper = select(between, beyond, between > position);
    entry = entry.plus(u32(between <= position));
    entry.count++;
    this.take(unit, lower, upper);
    return model.symbolOf(entry);
  }

  @inline private take(unit: u32, lower: u32, upper: u32): void {
    const low = lower * unit;
    this.narrow(low, select(this.length, upper * unit, upper === TOP) - low);
  }

  /** Keeps `length` of the interval from `low` on, and moves 0 to 3 bytes without a branch on how many. */
  @inline private narrow(low: u32, length: u32): void {
    const shift = clz(length) & 24;
    this.length = length << shift;
    const position = this.position;
    this.position = position - (shift >> 3);
    if (ENCODING) {
      const base = this.base + low;
      store<u64>(position, base);
      this.base = base << shift;
      if (base < low) carry(position + 8);
    } else {
      const ahead = (u64(this.value - low) << 32) | load<u32>(position);
      this.value = u32((ahead << shift) >> 32);
    }
  }
}

export function magnitudeOf(error: i32): u32 {
  return 32 - clz(select(error - 1, -error, error > 0));
}

/** Adds one to the number whose lowest byte is at `start`. */
function carry(start: usize): void {
  let at = start;
  do store<u8>(at, load<u8>(at) + 1);
  while (load<u8>(at++) === 0);
}

function reverse(start: usize, size: usize): void {
  const backwards = i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
  let low = start;
  let high = start + size;
  for (; high - low >= 32; low += 16, high -= 16) {
    const first = v128.load(low);
    v128.store(low, i8x16.swizzle(v128.load(high - 16), backwards));
    v128.store(high - 16, i8x16.swizzle(first, backwards));
  }
  for (; high - low >= 2; low++, high--) {
    const first = load<u8>(low);
    store<u8>(low, load<u8>(high - 1));
    store<u8>(high - 1, first);
  }
}
