/** How a block of an image is laid out. */
export interface BlockShape {
  readonly rows: number;
  readonly cols: number;
  /** Samples side by side: all of a pixel's, or one. */
  readonly perPixel: number;
  readonly rowBytes: number;
}

/** Unpacks a block of at most `size` bytes. It may throw anything at damaged data. */
export type Decompress = (packed: Uint8Array, size: number) => Uint8Array;

/** Unpacks a block of an image. It may throw anything at damaged data. */
export type BlockCodec = (packed: Uint8Array, shape: BlockShape) => Uint8Array | Promise<Uint8Array>;
