import type { Stream } from './scans.ts';

/** What `unpack` may read beyond the last value. */
export const OVERREAD = 12;

/** Fills `into` with the `count` values that start `shift` bits into `view`. Bits run from the lowest of each byte. */
export function unpack(view: DataView, shift: number, stream: Stream, count: number, into: Float64Array): void {
  const { bits, minimum, scale, offset } = stream;
  if (stream.isFloat) (bits === 32 ? readSingles : readDoubles)(view, count, into);
  else if (bits <= 25) readNarrow(view, shift, bits, Number(minimum), count, into);
  else readWide(view, shift, bits, Number(minimum >> 32n), Number(minimum & 0xffffffffn), count, into);
  if (!stream.isFloat && (scale !== 1 || offset !== 0)) rescale(into, count, scale, offset);
}

function rescale(values: Float64Array, count: number, scale: number, offset: number): void {
  for (let i = 0; i < count; i++) values[i] = values[i] * scale + offset;
}

function readSingles(view: DataView, count: number, into: Float64Array): void {
  for (let i = 0; i < count; i++) into[i] = view.getFloat32(4 * i, true);
}

function readDoubles(view: DataView, count: number, into: Float64Array): void {
  for (let i = 0; i < count; i++) into[i] = view.getFloat64(8 * i, true);
}

/** Up to 25 bits always lie within four bytes. */
function readNarrow(
  view: DataView,
  shift: number,
  bits: number,
  minimum: number,
  count: number,
  into: Float64Array,
): void {
  const mask = (1 << bits) - 1;
  for (let i = 0, bit = shift; i < count; i++, bit += bits)
    into[i] = ((view.getInt32(bit >>> 3, true) >>> (bit & 7)) & mask) + minimum;
}

function wordAt(view: DataView, bit: number): number {
  const at = bit >>> 3;
  // In two steps, as a shift by 32 is none.
  return (view.getInt32(at, true) >>> (bit & 7)) | ((view.getUint8(at + 4) << 24) << (8 - (bit & 7)));
}

/** The halves of the minimum are added apart, which keeps small values exact in a field that starts at -2^63. */
function readWide(
  view: DataView,
  shift: number,
  bits: number,
  high: number,
  low: number,
  count: number,
  into: Float64Array,
): void {
  const lowMask = bits >= 32 ? -1 : 2 ** bits - 1;
  const highMask = bits > 32 ? (2 ** (bits - 32) - 1) | 0 : 0;
  for (let i = 0, bit = shift; i < count; i++, bit += bits) {
    const upper = highMask === 0 ? 0 : (wordAt(view, bit + 32) & highMask) >>> 0;
    into[i] = (upper + high) * 2 ** 32 + (((wordAt(view, bit) & lowMask) >>> 0) + low);
  }
}
