/** Shares of the coding interval are whole numbers out of 2 to this power. */
const SYMBOL_PRECISION: u32 = 15;
const BIT_PRECISION: u32 = 13;
const LONGEST_BIT_PERIOD: u32 = 64;
/** Stands for the upper bound of the last symbol, which also gets what rounding leaves of the interval. */
export const TOP: u32 = 0xffff;

/**
 * The adaptive frequencies of an alphabet. One block holds these fields, then a 16-bit lower bound and count for each
 * symbol (side by side, as they are used together), then the decoder's index from a share to the first symbol to try.
 */
@unmanaged
export class Model {
  precision: u32;
  private untilUpdate: u32;
  private index: usize;
  private indexShift: u32;
  private symbols: u32;
  private total: u32;
  private period: u32;

  static ofSymbols(symbols: u32): Model {
    const model = Model.allocate(symbols, SYMBOL_PRECISION);
    model.schedule((symbols + 6) >> 1);
    return model;
  }

  /** LAZ adapts single bits by other rules than symbols. They are coded alike, which saves a branch per integer. */
  static ofBit(): Model {
    const model = Model.allocate(2, BIT_PRECISION);
    model.schedule(4);
    return model;
  }

  /** The lower bound of the symbol that is `ahead` of this one, by at most 2. */
  @inline bound(symbol: u32, ahead: u32): u32 {
    return load<u16>(changetype<usize>(this) + (symbol << 2) + (ahead << 2), offsetof<Model>());
  }

  /** No symbol before this one holds `share`. */
  @inline guess(share: u32): u32 {
    return load<u16>(this.index + ((share >> this.indexShift) << 1));
  }

  @inline learn(symbol: u32): void {
    this.setCount(symbol, this.count(symbol) + 1);
    if (--this.untilUpdate === 0) this.update();
  }

  private static allocate(symbols: u32, precision: u32): Model {
    const indexBits = max<u32>(33 - clz(symbols - 1), 5);
    const indexAt = offsetof<Model>() + ((symbols + 2) << 2);
    const model = changetype<Model>(heap.alloc(indexAt + (ENCODING ? 0 : (2 << indexBits) + 32)));
    model.precision = precision;
    model.index = changetype<usize>(model) + indexAt;
    model.indexShift = precision - indexBits;
    model.symbols = symbols;
    model.total = symbols;
    for (let symbol: u32 = 0; symbol < symbols; symbol++) model.setCount(symbol, 1);
    model.setLowerBound(symbols, TOP);
    model.setLowerBound(symbols + 1, TOP);
    model.distribute();
    return model;
  }

  private update(): void {
    const isBit = this.precision === BIT_PRECISION;
    this.total += this.period;
    if (this.total > u32(1) << this.precision) {
      if (isBit) this.halveBit();
      else this.halveSymbols();
    }
    this.distribute();
    this.schedule(min((5 * this.period) >> 2, isBit ? LONGEST_BIT_PERIOD : (this.symbols + 6) << 3));
  }

  private schedule(period: u32): void {
    this.period = period;
    this.untilUpdate = period;
  }

  private halveSymbols(): void {
    let total: u32 = 0;
    for (let symbol: u32 = 0; symbol < this.symbols; symbol++) {
      const count = (this.count(symbol) + 1) >> 1;
      this.setCount(symbol, count);
      total += count;
    }
    this.total = total;
  }

  private halveBit(): void {
    const zeros = (this.count(0) + 1) >> 1;
    this.setCount(0, zeros);
    this.total = max((this.total + 1) >> 1, zeros + 1);
  }

  /** Turns the counts into bounds, and the bounds into the index. */
  private distribute(): void {
    const scale = u32(0x80000000) / this.total;
    const drop = 31 - this.precision;
    const last = this.symbols - 1;
    const shift = this.indexShift;
    const roundUp = (u32(1) << shift) - 1;
    const index = this.index;
    let sum: u32 = 0;
    let slot = index;
    this.setLowerBound(0, 0);
    for (let symbol: u32 = 0; symbol < last; symbol++) {
      sum += this.count(symbol);
      const bound = (scale * sum) >> drop;
      this.setLowerBound(symbol + 1, bound);
      if (!ENCODING) slot = fill(slot, index + (((bound + roundUp) >> shift) << 1), symbol);
    }
    // Rounding lets a share exceed the whole by up to 1 in 512.
    const whole = u32(1) << this.precision;
    if (!ENCODING) fill(slot, index + ((((whole + (whole >> 9)) >> shift) + 1) << 1), last);
  }

  @inline private count(symbol: u32): u32 {
    return load<u16>(changetype<usize>(this) + (symbol << 2), offsetof<Model>() + 2);
  }

  @inline private setCount(symbol: u32, count: u32): void {
    store<u16>(changetype<usize>(this) + (symbol << 2), count, offsetof<Model>() + 2);
  }

  @inline private setLowerBound(symbol: u32, bound: u32): void {
    store<u16>(changetype<usize>(this) + (symbol << 2), bound, offsetof<Model>());
  }
}

/** Fills index slots eight at a time. What it writes past `end`, the next symbol overwrites. */
function fill(start: usize, end: usize, symbol: u32): usize {
  const eight = i16x8.splat(i16(symbol));
  let slot = start;
  do {
    v128.store(slot, eight);
    slot += 16;
  } while (slot < end);
  return end;
}

/** A model for each context, made when it is first used: a chunk meets few of the thousands that LAZ defines. */
@unmanaged
export class Models {
  private symbols: u32;

  static of(contexts: u32, symbols: u32): Models {
    const models = changetype<Models>(allocateZeros(offsetof<Models>() + (contexts << 2)));
    models.symbols = symbols;
    return models;
  }

  @inline at(context: u32): Model {
    const slot = changetype<usize>(this) + (context << 2);
    let model = load<usize>(slot, offsetof<Models>());
    if (!model) {
      model = changetype<usize>(Model.ofSymbols(this.symbols));
      store<usize>(slot, model, offsetof<Models>());
    }
    return changetype<Model>(model);
  }
}

export function allocateZeros(size: usize): usize {
  const block = heap.alloc(size);
  memory.fill(block, 0, size);
  return block;
}
