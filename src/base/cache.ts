/** Keeps the most recently used values that fit a number of bytes, and always the latest. */
export class Cache<Key, Value> {
  readonly #entries = new Map<Key, { value: Value; bytes: number }>();
  #room: number;

  constructor(bytes: number) {
    this.#room = bytes;
  }

  get(key: Key): Value | undefined {
    const entry = this.#entries.get(key);
    // A Map keeps the order of insertion, so the least recently used comes first.
    if (entry && this.#entries.delete(key)) this.#entries.set(key, entry);
    return entry?.value;
  }

  add(key: Key, value: Value, bytes: number): void {
    this.remove(key);
    this.makeRoom(bytes);
    this.#room -= bytes;
    this.#entries.set(key, { value, bytes });
  }

  remove(key: Key): void {
    this.#room += this.#entries.get(key)?.bytes ?? 0;
    this.#entries.delete(key);
  }

  /** Returns the last value that had to go. */
  protected makeRoom(bytes: number): Value | undefined {
    let last: Value | undefined;
    for (const [oldest, { value }] of this.#entries) {
      if (this.#room >= bytes) break;
      this.remove(oldest);
      last = value;
    }
    return last;
  }
}

export interface NumberArray extends ArrayLike<number> {
  readonly byteLength: number;
  set(values: ArrayLike<number>): void;
}

/** What an entry takes besides its numbers. */
const OVERHEAD = 256;

/**
 * A cache of arrays, each of which lasts only until the next is kept. Arrays that were dropped would be old garbage, of
 * which V8 lets 64 MB gather on each thread; so a new one moves into the memory of the one that it pushes out.
 */
export class ArrayCache<Key, Values extends NumberArray> extends Cache<Key, Values> {
  remember(key: Key, make: () => Values): Values {
    return this.get(key) ?? this.keep(key, make());
  }

  keep(key: Key, values: Values): Values {
    const spare = this.makeRoom(values.byteLength + OVERHEAD);
    const fits = spare?.constructor === values.constructor && spare.length === values.length;
    if (fits) spare.set(values);
    const kept = fits ? spare : values;
    this.add(key, kept, values.byteLength + OVERHEAD);
    return kept;
  }
}
