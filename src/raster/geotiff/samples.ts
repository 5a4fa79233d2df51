// From the unpacked bytes of a block to numbers. Like the writer, this takes the machine to be little-endian.

import type { NumberArray } from '../../base/cache.ts';
import { halfToNumber } from '../../base/float16.ts';
import type { CellType } from '../raster.ts';
import type { Directory } from './directory.ts';
import { COMPRESSION, PREDICTOR, SAMPLE_FORMAT, TAG } from './tags.ts';
import { restoreFloats } from './tile-codec.ts';

export interface SampleCoding {
  readonly bits: number;
  /** The narrowest of our types that holds every sample. */
  readonly type: CellType;
  readonly isFloat: boolean;
  /** `bytes` are whole rows of `cols` pixels, each of `perPixel` samples. They are overwritten. */
  decode(bytes: Uint8Array, cols: number, perPixel: number): NumberArray;
}

type View<T> = new (buffer: ArrayBuffer, start: number, length: number) => T;
type Convert = (bytes: Uint8Array) => NumberArray;

function view<T>(Type: View<T> & { BYTES_PER_ELEMENT: number }, bytes: Uint8Array): T {
  const aligned = bytes.byteOffset % Type.BYTES_PER_ELEMENT === 0 ? bytes : new Uint8Array(bytes);
  return new Type(aligned.buffer as ArrayBuffer, aligned.byteOffset, bytes.length / Type.BYTES_PER_ELEMENT);
}

/** By format and bits. */
const WHOLE_BYTE_SAMPLES: Readonly<Record<string, [CellType, Convert]>> = {
  unsigned8: ['int32', (bytes) => bytes],
  unsigned16: ['int32', (bytes) => view(Uint16Array, bytes)],
  unsigned32: ['float64', (bytes) => view(Uint32Array, bytes)],
  unsigned64: ['float64', (bytes) => Float64Array.from(view(BigUint64Array, bytes), Number)],
  signed8: ['int32', (bytes) => view(Int8Array, bytes)],
  signed16: ['int32', (bytes) => view(Int16Array, bytes)],
  signed32: ['int32', (bytes) => view(Int32Array, bytes)],
  signed64: ['float64', (bytes) => Float64Array.from(view(BigInt64Array, bytes), Number)],
  float16: ['float32', (bytes) => Float32Array.from(view(Uint16Array, bytes), halfToNumber)],
  float32: ['float32', (bytes) => view(Float32Array, bytes)],
  float64: ['float64', (bytes) => view(Float64Array, bytes)],
};

const FORMAT_NAMES: Readonly<Record<number, string>> = {
  [SAMPLE_FORMAT.unsigned]: 'unsigned',
  [SAMPLE_FORMAT.untyped]: 'unsigned',
  [SAMPLE_FORMAT.signed]: 'signed',
  [SAMPLE_FORMAT.complexInt]: 'signed',
  [SAMPLE_FORMAT.float]: 'float',
  [SAMPLE_FORMAT.complexFloat]: 'float',
};

/** With other compressions, libtiff neither applies a predictor nor heeds the tag. */
const PREDICTING: readonly number[] = (['lzw', 'deflate', 'oldDeflate', 'lzma', 'zstd'] as const).map(
  (name) => COMPRESSION[name],
);

/** Samples of any width up to 31 bits, highest bit first, each row starting on a byte. */
function unpackNarrow(bytes: Uint8Array, bits: number, perRow: number): NumberArray {
  const rowBytes = Math.ceil((perRow * bits) / 8);
  const samples = new (bits <= 8 ? Uint8Array : Int32Array)((bytes.length / rowBytes) * perRow);
  for (let start = 0, at = 0; start < bytes.length; start += rowBytes) {
    for (let bit = 0; bit < perRow * bits; at++) {
      let value = 0;
      for (const end = bit + bits; bit < end; bit++)
        value = (value << 1) | ((bytes[start + (bit >>> 3)] >> (7 - (bit & 7))) & 1);
      samples[at] = value;
    }
  }
  return samples;
}

function swapBytes(bytes: Uint8Array, size: number): void {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (size === 2) buffer.swap16();
  if (size === 4) buffer.swap32();
  if (size === 8) buffer.swap64();
}

/** Adds to each little-endian word of `size` bytes the one `step` bytes before it, within its row. */
function undoDifferences(bytes: Uint8Array, rowBytes: number, step: number, size: number): void {
  if (size === 4 && bytes.byteOffset % 4 === 0) {
    addWords(view(Int32Array, bytes), rowBytes / 4, step / 4);
    return;
  }
  for (let start = 0; start < bytes.length; start += rowBytes) {
    for (let at = start + step; at < start + rowBytes; ) {
      for (let end = at + size, sum = 0; at < end; at++) {
        sum = (sum >> 8) + bytes[at] + bytes[at - step];
        bytes[at] = sum;
      }
    }
  }
}

function addWords(words: Int32Array, perRow: number, step: number): void {
  for (let start = 0; start < words.length; start += perRow)
    for (let at = start + step; at < start + perRow; at++) words[at] += words[at - step];
}

/** Puts the bytes of each row, which were sorted by significance, back into little-endian floats. */
function gatherFloats(bytes: Uint8Array, rowBytes: number, size: number): void {
  const sorted = new Uint8Array(rowBytes);
  for (let start = 0; start < bytes.length; start += rowBytes) {
    sorted.set(bytes.subarray(start, start + rowBytes));
    for (let byte = size - 1, from = 0; byte >= 0; byte--) {
      for (let at = start + byte; at < start + rowBytes; at += size) bytes[at] = sorted[from++];
    }
  }
}

export function sampleCoding(directory: Directory): SampleCoding {
  const { file } = directory;
  const bits = directory.whole(TAG.bitsPerSample, 1);
  const format = directory.whole(TAG.sampleFormat, SAMPLE_FORMAT.unsigned);
  const compression = directory.whole(TAG.compression, COMPRESSION.none);
  const predictor = PREDICTING.includes(compression) ? directory.whole(TAG.predictor, PREDICTOR.none) : PREDICTOR.none;
  const isFloat = FORMAT_NAMES[format] === 'float';
  const parts = format >= SAMPLE_FORMAT.complexInt ? 2 : 1;
  const known = WHOLE_BYTE_SAMPLES[`${FORMAT_NAMES[format]}${bits / parts}`];
  const isUniform = directory.numbers(TAG.bitsPerSample).every((other) => other === bits);
  if (isUniform && !known && format === SAMPLE_FORMAT.unsigned && bits < 32 && predictor === PREDICTOR.none) {
    return {
      bits,
      type: 'int32',
      isFloat,
      decode: (bytes, cols, perPixel) => unpackNarrow(bytes, bits, cols * perPixel),
    };
  }
  if (!isUniform || !known || predictor > PREDICTOR.floatingPoint) {
    const problem = `its samples (format ${format}, ${bits} bits, predictor ${predictor}) cannot be read`;
    throw file.unsupported(problem, 'convert it with gdal_translate -ot Float64');
  }
  const [type, convert] = known;
  const size = bits / 8;
  const decode: SampleCoding['decode'] = (bytes, cols, perPixel) => {
    const rowBytes = cols * perPixel * size;
    if (predictor === PREDICTOR.floatingPoint && size === 4 && perPixel === 1 && cols % 4 === 0)
      restoreFloats(bytes, cols);
    else if (predictor === PREDICTOR.floatingPoint) {
      undoDifferences(bytes, rowBytes, perPixel, 1);
      gatherFloats(bytes, rowBytes, size);
    } else {
      if (!file.little) swapBytes(bytes, size / parts);
      if (predictor === PREDICTOR.horizontal) undoDifferences(bytes, rowBytes, perPixel * size, size);
    }
    const samples = convert(bytes);
    // Of a complex number, GDAL too gives the real part.
    return parts === 1 ? samples : new Float64Array(samples.length / 2).map((_, i) => samples[2 * i]);
  };
  return { bits, type, isFloat, decode };
}
