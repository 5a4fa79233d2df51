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
    this.#room -= bytes;
    for (const [oldest, entry] of this.#entries) {
      if (this.#room >= 0) break;
      this.#room += entry.bytes;
      this.#entries.delete(oldest);
    }
    this.#entries.set(key, { value, bytes });
  }

  remove(key: Key): void {
    this.#room += this.#entries.get(key)?.bytes ?? 0;
    this.#entries.delete(key);
  }
}

/** The unpacked strips and tiles of one or many files. */
export class BlockCache extends Cache<string, ArrayLike<number>> {}
