export interface ArrayOf<T> {
  new (buffer: ArrayBufferLike, offset: number, length: number): T;
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
}

/** Working arrays by name, kept from use to use. Fresh ones would pile up until the next collection. */
export class Workspace {
  readonly #buffers = new Map<string, ArrayBuffer>();

  /** Holds whatever its last user left in it. */
  array<T>(name: string, Type: ArrayOf<T>, length: number): T {
    let buffer = this.#buffers.get(name);
    const bytes = length * Type.BYTES_PER_ELEMENT;
    // What is never written costs no memory, and spares growing by little steps.
    if (!buffer || buffer.byteLength < bytes) buffer = new ArrayBuffer(bytes + 8 * Math.floor(bytes / 16));
    this.#buffers.set(name, buffer);
    return new Type(buffer, 0, length);
  }
}
