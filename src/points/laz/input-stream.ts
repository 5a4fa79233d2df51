import { bytesAt, type Codec } from './codec.ts';

/** Gives exactly the bytes asked for. They need only last until the next call. */
export type ReadBytes = (offset: number, length: number) => Uint8Array | Promise<Uint8Array>;

export interface Span {
  readonly offset: number;
  readonly size: number;
}

/** The decoder takes this many bytes before its first symbol. */
const OPENING_BYTES = 4;

/**
 * An arithmetic decoder, and a window that slides over its bytes. The decoder never checks for the window's end, which
 * is much of its speed; instead the window is filled beforehand with as much as the next records can possibly take.
 */
export class InputStream {
  readonly size: number;
  readonly #codec: Codec;
  /** The decoder's address in the codec. */
  readonly #address: number;
  readonly #read: ReadBytes;
  readonly #offset: number;
  readonly #reserve: number;
  readonly #window: number;
  readonly #windowSize: number;
  /** Where in the stream the window starts. */
  #passed = 0;

  /** `reserve` is the most that the decoder can take between two calls of `fill`. */
  constructor(codec: Codec, address: number, read: ReadBytes, span: Span, reserve: number) {
    this.#codec = codec;
    this.#address = address;
    this.#read = read;
    this.#offset = span.offset;
    this.size = span.size;
    this.#reserve = reserve;
    this.#windowSize = Math.min(span.size, 2 * reserve + OPENING_BYTES);
    this.#window = codec.allocate(this.#windowSize);
  }

  async open(): Promise<void> {
    await this.#load();
    this.#codec.openStream(this.#address, this.#window, this.#windowSize);
  }

  /** The bytes taken so far. More than `size` means that the latest records came from beyond the stream. */
  get taken(): number {
    return this.#passed + this.#codec.streamSize(this.#address);
  }

  get isLow(): boolean {
    return this.#passed + this.#windowSize < Math.min(this.taken + this.#reserve, this.size);
  }

  async fill(): Promise<void> {
    this.#passed = this.taken;
    await this.#load();
    this.#codec.refillStream(this.#address, this.#window, this.#windowSize);
  }

  async #load(): Promise<void> {
    const bytes = await this.#read(this.#offset + this.#passed, Math.min(this.#windowSize, this.size - this.#passed));
    bytesAt(this.#codec, this.#window, this.#windowSize).set(bytes);
  }
}
