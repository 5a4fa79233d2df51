/** The arrays that were last made, up to some bytes. */
export class Recent<T extends ArrayBufferView> {
  readonly #items = new Map<number, T>();
  #room: number;

  constructor(bytes: number) {
    this.#room = bytes;
  }

  get(key: number, make: () => T): T {
    let item = this.#items.get(key);
    if (item) return item;
    item = make();
    this.#room -= item.byteLength;
    for (const [oldest, { byteLength }] of this.#items) {
      if (this.#room >= 0) break;
      this.#items.delete(oldest);
      this.#room += byteLength;
    }
    this.#items.set(key, item);
    return item;
  }
}
