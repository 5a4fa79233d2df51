import { loadBytes, type PartBytes } from '../base/bytes/byte-source.ts';

/** The arrays that a decoder reuses from part to part. */
export class PartBuffers {
  #bytes = new Uint8Array(0);
  readonly #columns: Float64Array[] = [];

  bytes(bytes: PartBytes): Uint8Array {
    if (bytes instanceof Uint8Array) return bytes;
    if (this.#bytes.length < bytes.length) this.#bytes = new Uint8Array(withRoom(bytes.length));
    loadBytes(bytes, this.#bytes);
    return this.#bytes.subarray(0, bytes.length);
  }

  /** `width` columns of at least `count` values, whose contents are left over from earlier parts. */
  columns(width: number, count: number): Float64Array[] {
    for (let at = 0; at < width; at++) {
      if (!(this.#columns[at]?.length >= count)) this.#columns[at] = new Float64Array(withRoom(count));
    }
    return this.#columns.slice(0, width);
  }
}

/** Parts differ a little in size; some room saves growing for each new record. */
export function withRoom(size: number): number {
  return size + (size >>> 3);
}
