const CLEAR = 256;
const END = 257;
const FIRST_FREE = 258;
const NARROWEST = 9;
const WIDEST = 12;

/**
 * TIFF's LZW, up to `size` bytes. Each string of the table has already been output once, so the table holds only
 * where, and decoding a code is a copy.
 */
export function decodeLzw(input: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  const starts = new Int32Array(1 << WIDEST);
  const lengths = new Int32Array(1 << WIDEST);
  let free = FIRST_FREE;
  let width = NARROWEST;
  let bits = 0;
  let bitCount = 0;
  let read = 0;
  let written = 0;
  let previousLength = 0;
  while (written < size) {
    for (; bitCount < width && read < input.length; bitCount += 8) bits = (bits << 8) | input[read++];
    bitCount -= width;
    const code = bitCount < 0 ? END : (bits >>> bitCount) & ((1 << width) - 1);
    if (code === END) break;
    if (code === CLEAR) {
      free = FIRST_FREE;
      width = NARROWEST;
      previousLength = 0;
      continue;
    }
    if (previousLength > 0 && free < starts.length) {
      // The previous string, and the first byte of this one.
      starts[free] = written - previousLength;
      lengths[free++] = previousLength + 1;
      // TIFF widens its codes one code early.
      if (free + 1 === 1 << width && width < WIDEST) width++;
    }
    if (code >= free) throw new Error('invalid LZW code');
    if (code < CLEAR) {
      previousLength = 1;
      output[written++] = code;
    } else {
      previousLength = Math.min(lengths[code], size - written);
      for (let from = starts[code], end = from + previousLength; from < end; from++) output[written++] = output[from];
    }
  }
  return output.subarray(0, written);
}
