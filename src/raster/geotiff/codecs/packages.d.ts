declare module 'lerc' {
  interface PixelBlock {
    width: number;
    height: number;
    pixels: ArrayLike<number>[];
    mask?: Uint8Array | null;
    bandMasks?: Uint8Array[];
  }
  const lerc: { decode(blob: ArrayBuffer, options: { returnPixelInterleavedDims: boolean }): PixelBlock };
  export default lerc;
}
