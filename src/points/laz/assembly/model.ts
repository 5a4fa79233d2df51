/** A symbol's part of the coding interval is a whole number out of 2 to this power. */
export const SYMBOL_PRECISION: u32 = 15;
const BIT_PRECISION: u32 = 13;
const MAX_BIT_PERIOD: u32 = 64;
/** Stands for the upper bound of the last symbol, which also gets what rounding leaves of the interval. */
export const TOP: u32 = 0xffff;
/** Of an error's bits, at most this many of the highest have a model. */
const MODELLED_BITS: u32 = 8;

/** The index has a slot for every 2 to this power of the interval. */
export const COARSE_INDEX: u32 = 7;
export const FINE_INDEX: u32 = 6;

const INDEX_AT: usize = 32;
const ENTRIES_AT: usize = INDEX_AT + 528;
/** For 256 symbols. It is an odd number of cache lines, so that a row of models is spread over the whole cache. */
const MODEL_SIZE: u32 = 1600;
/** A model of more than 256 symbols takes the room of this many, and has 16-bit slots in its index. */
export const WIDE_MODEL: u32 = 2;

/**
 * The adaptive frequencies of an alphabet. After these fields come the decoder's index, from a position in the interval
 * to the first symbol to try, and an entry for each symbol: its 16-bit lower bound, and its count.
 */
@unmanaged
export class Model {
  /** 0 if the model is due for an update or not made yet, so that one test before each symbol serves for both. */
  untilUpdate: u32;
  /** 0 if it is not made yet. A chunk meets few of the thousands of models that LAZ defines. */
  private period: u32;
  private total: u32;
  // Only the model of an integer's ranks has these, which spare its coder any branch on the magnitude.
  precision: u32;
  indexShift: u32;
  rawBits: u32;
  /** The first rank that stands for an error above 1, and the error that rank 0 stands for. */
  firstPositive: u32;
  lowest: i32;

  /** Returns the first of a row of models. */
  static row(count: u32): Model {
    const first = changetype<Model>((heap.alloc(count * MODEL_SIZE + 63) + 63) & ~63);
    for (let at: u32 = 0; at < count; at++) store<u64>(changetype<usize>(first.at(at)), 0);
    return first;
  }

  /** The model that is so many further along the row. */
  @inline at(context: u32): Model {
    return changetype<Model>(changetype<usize>(this) + context * MODEL_SIZE);
  }

  @inline entry(symbol: u32): Entry {
    return changetype<Entry>(changetype<usize>(this) + (symbol << 2));
  }

  @inline symbolOf(entry: Entry): u32 {
    return u32(changetype<usize>(entry) - changetype<usize>(this)) >> 2;
  }

  /** No symbol before this one holds a position in that slot. */
  @inline guess(slot: u32, isWide: bool): u32 {
    const start = changetype<usize>(this);
    return isWide ? u32(load<u16>(start + (slot << 1), INDEX_AT)) : u32(load<u8>(start + slot, INDEX_AT));
  }

  /** Magnitude 32 has no rank, and gets a model of one symbol, which takes nothing from the stream. */
  updateRanks(magnitude: u32): void {
    if (!magnitude) {
      this.updateBit();
      return;
    }
    const bits = magnitude === 32 ? 0 : min(magnitude, MODELLED_BITS);
    this.precision = SYMBOL_PRECISION;
    this.indexShift = max(SYMBOL_PRECISION - max<u32>(bits + 2, 4), FINE_INDEX);
    this.rawBits = magnitude === 32 ? 0 : magnitude - bits;
    this.firstPositive = 1 << (magnitude - 1);
    this.lowest = magnitude === 32 ? i32.MIN_VALUE : 1 - (1 << magnitude);
    this.update(1 << bits, this.indexShift);
  }

  /** The ranks of magnitude 0 are a single bit, which LAZ adapts by other rules. Its index is one slot. */
  private updateBit(): void {
    const zeros = this.entry(0);
    if (this.period) {
      this.total += this.period;
      if (this.total > 1 << BIT_PRECISION) {
        zeros.count = (zeros.count + 1) >> 1;
        this.total = max((this.total + 1) >> 1, zeros.count + 1);
      }
      this.period = min((5 * this.period) >> 2, MAX_BIT_PERIOD);
    } else {
      this.precision = BIT_PRECISION;
      this.indexShift = 16;
      this.rawBits = 0;
      this.firstPositive = 2;
      this.lowest = 0;
      store<u8>(changetype<usize>(this), 0, INDEX_AT);
      zeros.lower = 0;
      zeros.count = 1;
      this.entry(2).lower = TOP;
      this.total = 2;
      this.period = 4;
    }
    this.entry(1).lower = ((u32(0x80000000) / this.total) * zeros.count) >> (31 - BIT_PRECISION);
    this.untilUpdate = this.period;
  }

  /** Makes or updates the model. */
  update(symbols: u32, indexShift: u32): void {
    if (this.period) {
      this.total += this.period;
      if (this.total > 1 << SYMBOL_PRECISION) this.halveCounts(symbols);
      this.period = min((5 * this.period) >> 2, (symbols + 6) << 3);
    } else {
      for (let symbol: u32 = 0; symbol < symbols; symbol += 4) this.entry(symbol).four = i32x4.splat(1 << 16);
      this.total = symbols;
      this.period = (symbols + 6) >> 1;
    }
    this.findBounds(symbols);
    if (!ENCODING) {
      if (symbols > 256) this.indexWide(symbols, indexShift);
      else this.index(symbols, indexShift);
    }
    this.untilUpdate = this.period;
  }

  private halveCounts(symbols: u32): void {
    let total: u32 = 0;
    for (let symbol: u32 = 0; symbol < symbols; symbol++) {
      const entry = this.entry(symbol);
      entry.count = (entry.count + 1) >> 1;
      total += entry.count;
    }
    this.total = total;
  }

  /** A symbol's bound is the scaled sum of the counts before it. */
  private findBounds(symbols: u32): void {
    const zero = i32x4.splat(0);
    const scale = i32x4.splat(u32(0x80000000) / this.total);
    let before = zero;
    for (let symbol: u32 = 0; symbol < symbols; symbol += 4) {
      const counts = i32x4.shr_u(this.entry(symbol).four, 16);
      const pairs = i32x4.add(counts, i64x2.shl(counts, 32));
      const sums = i32x4.add(pairs, v128.shuffle<i32>(pairs, zero, 4, 4, 1, 1));
      const bounds = i32x4.shr_u(i32x4.mul(i32x4.add(before, i32x4.sub(sums, counts)), scale), 31 - SYMBOL_PRECISION);
      this.entry(symbol).four = v128.or(bounds, i32x4.shl(counts, 16));
      before = i32x4.add(before, v128.shuffle<i32>(sums, sums, 3, 3, 3, 3));
    }
    this.entry(symbols).lower = TOP;
    this.entry(symbols + 1).lower = TOP;
  }

  /**
   * Each symbol is put in the first slot that starts within it or later; a running maximum fills the other slots. The
   * last symbol is left out, so that no guess has TOP as its upper bound.
   */
  private index(symbols: u32, shift: u32): void {
    const start = changetype<usize>(this) + INDEX_AT;
    const end = start + slotCount(shift);
    let highest = i32x4.splat(0);
    for (let at = start; at < end; at += 16) v128.store(at, highest);
    for (let symbol: u32 = 1; symbol + 1 < symbols; symbol++) store<u8>(start + this.firstSlot(symbol, shift), symbol);
    for (let at = start; at < end; at += 16) {
      let slots = v128.load(at);
      slots = i8x16.max_u(slots, i64x2.shl(slots, 8));
      slots = i8x16.max_u(slots, i64x2.shl(slots, 16));
      slots = i8x16.max_u(slots, i64x2.shl(slots, 32));
      slots = i8x16.max_u(slots, i8x16.swizzle(slots, i32x4(0, 0, 0x07070707, 0x07070707)));
      v128.store(at, i8x16.max_u(slots, highest));
      highest = i8x16.max_u(highest, i8x16.swizzle(slots, i8x16.splat(15)));
    }
  }

  private indexWide(symbols: u32, shift: u32): void {
    let symbol: u32 = 0;
    for (let slot: u32 = 0; slot < slotCount(shift); slot++) {
      while (symbol + 2 < symbols && this.firstSlot(symbol + 1, shift) <= slot) symbol++;
      store<u16>(changetype<usize>(this) + (slot << 1), symbol, INDEX_AT);
    }
  }

  @inline private firstSlot(symbol: u32, shift: u32): u32 {
    return (this.entry(symbol).lower + (1 << shift) - 1) >> shift;
  }
}

/** Rounding lets a position exceed the whole interval by up to 1 in 512. */
function slotCount(shift: u32): u32 {
  return (u32((1 << SYMBOL_PRECISION) + (1 << (SYMBOL_PRECISION - 9))) >> shift) + 1;
}

/** A symbol's entry. Its address leaves out ENTRIES_AT, which the loads and stores add for nothing. */
@unmanaged
export class Entry {
  @inline get lower(): u32 {
    return load<u16>(changetype<usize>(this), ENTRIES_AT);
  }

  @inline set lower(bound: u32) {
    store<u16>(changetype<usize>(this), bound, ENTRIES_AT);
  }

  @inline get count(): u32 {
    return load<u16>(changetype<usize>(this), ENTRIES_AT + 2);
  }

  @inline set count(count: u32) {
    store<u16>(changetype<usize>(this), count, ENTRIES_AT + 2);
  }

  @inline get upper(): u32 {
    return load<u16>(changetype<usize>(this), ENTRIES_AT + 4);
  }

  @inline get nextUpper(): u32 {
    return load<u16>(changetype<usize>(this), ENTRIES_AT + 8);
  }

  /** This entry and the next three. */
  @inline get four(): v128 {
    return v128.load(changetype<usize>(this), ENTRIES_AT);
  }

  @inline set four(entries: v128) {
    v128.store(changetype<usize>(this), entries, ENTRIES_AT);
  }

  @inline plus(symbols: u32): Entry {
    return changetype<Entry>(changetype<usize>(this) + (symbols << 2));
  }
}
