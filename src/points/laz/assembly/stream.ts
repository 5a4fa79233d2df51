import { Model, TOP } from './model';

/** The interval is widened by whole bytes whenever it gets shorter than this. */
const SHORTEST: u32 = 1 << 24;
/** More raw bits than this are coded in two steps. */
const MOST_BITS: u32 = 19;

/**
 * An arithmetic coder over a run of bytes. Each method takes the `actual` value, which only the encoder looks at, and
 * returns the value coded. The decoder does not check for the end of its bytes: its caller leaves room to overrun.
 */
@unmanaged
export class Stream {
  start: usize;
  position: usize;
  private end: usize;
  /** The decoder's distance from the start of the interval to the coded number. */
  private value: u32;
  /** The encoder's start of the interval, below its last four bytes. They take up nearly every carry without a branch. */
  private base: u64;
  private length: u32 = u32.MAX_VALUE;

  constructor(start: usize, size: usize) {
    this.start = ENCODING ? start + 4 : start;
    this.end = start + size;
    this.position = start + 4;
    // While value < length, which every step preserves, no bytes can lead the decoder outside a model.
    if (!ENCODING) this.value = min(bswap(load<u32>(start)), u32.MAX_VALUE - 1);
  }

  @inline symbol(model: Model, actual: u32): u32 {
    const unit = this.length >> model.precision;
    if (ENCODING) return this.take(model, actual, unit, model.bound(actual, 0), model.bound(actual, 1));
    const share = this.value / unit;
    let guess = model.guess(share);
    while (share >= model.bound(guess, 2)) guess++;
    // The symbol is the guess or the next, which cannot be predicted. So the bounds of both are loaded at once.
    const between = model.bound(guess, 1);
    const isNext = share >= between;
    const lower = select(between, model.bound(guess, 0), isNext);
    return this.take(model, guess + u32(isNext), unit, lower, select(model.bound(guess, 2), between, isNext));
  }

  /** A byte, as its difference from `predicted`. */
  @inline byte(model: Model, predicted: u32, actual: u32): u32 {
    return (predicted + this.symbol(model, (actual - predicted) & 255)) & 255;
  }

  /** The low `count` bits of `actual`, with no model. */
  @inline bits(count: u32, actual: u32): u32 {
    return count > MOST_BITS ? this.manyBits(count, actual) : this.fewBits(count, actual);
  }

  bits64(actual: u64): u64 {
    const low = this.manyBits(32, u32(actual));
    return (u64(this.manyBits(32, u32(actual >> 32))) << 32) | low;
  }

  /** Ends the encoder's bytes, padded to exactly as many as the decoder will take. */
  finish(): void {
    const isWide = this.length > 2 * SHORTEST;
    if (isWide) this.narrow(SHORTEST, SHORTEST >> 1);
    else this.narrow(SHORTEST >> 1, SHORTEST >> 9);
    store<u32>(this.position, 0);
    this.position += isWide ? 3 : 2;
  }

  @inline private take(model: Model, symbol: u32, unit: u32, lower: u32, upper: u32): u32 {
    const low = lower * unit;
    this.narrow(low, select(this.length, upper * unit, upper === TOP) - low);
    model.learn(symbol);
    return symbol;
  }

  private manyBits(count: u32, actual: u32): u32 {
    const low = this.fewBits(16, actual);
    return (this.fewBits(count - 16, actual >> 16) << 16) | low;
  }

  @inline private fewBits(count: u32, actual: u32): u32 {
    const unit = this.length >> count;
    const bits = ENCODING ? actual & ((1 << count) - 1) : this.value / unit;
    this.narrow(bits * unit, unit);
    return bits;
  }

  /** Keeps `length` of the interval from `low` on, and moves 0 to 3 bytes without a branch on how many. */
  @inline private narrow(low: u32, length: u32): void {
    const shift = clz(length) & 24;
    const position = this.position;
    this.length = length << shift;
    this.position = position + (shift >> 3);
    if (ENCODING) {
      const base = this.base + low;
      if (base < low) carry(position - 4);
      v128.store64_lane(position - 4, i8x16.swizzle(i64x2.splat(base), i64x2(0x0001020304050607, 0)), 0);
      this.base = base << shift;
      if (position + 8 > this.end) this.grow();
    } else {
      const ahead = (u64(this.value - low) << 32) | bswap(load<u32>(position));
      this.value = u32((ahead << shift) >> 32);
    }
  }

  private grow(): void {
    const size = (this.end - this.start) << 1;
    const start = heap.alloc(size + 4) + 4;
    memory.copy(start, this.start, this.position - this.start);
    this.position += start - this.start;
    this.start = start;
    this.end = start + size;
  }
}

/** Adds one to the number that ends before `position`. */
function carry(position: usize): void {
  let at = position;
  do {
    at--;
    store<u8>(at, load<u8>(at) + 1);
  } while (load<u8>(at) === 0);
}
