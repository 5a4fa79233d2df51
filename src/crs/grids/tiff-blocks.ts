// The blocks of a GeoTIFF grid. geotiff.js decodes only asynchronously, and a point cannot wait for its block.
import { inflateSync } from 'node:zlib';
import { MEGABYTE } from '../../base/format.ts';
import { damagedGrid } from './lattice.ts';

export interface BlockCoding {
  readonly isDeflated: boolean;
  /** 1 for none, 2 for differences of integers, 3 for differences of the bytes of floats. */
  readonly predictor: number;
  readonly little: boolean;
  /** Such as "Float32". */
  readonly type: 'Int16' | 'Uint16' | 'Int32' | 'Uint32' | 'Float32' | 'Float64';
  readonly cols: number;
  /** How many bands are interleaved. */
  readonly samples: number;
}

const LARGEST_BLOCK = 512 * MEGABYTE;

/** Sums the differences of a row, which start with the most significant byte of each sample. */
function gatherFloatBytes(row: Buffer, size: number, samples: number, little: boolean): void {
  for (let at = samples; at < row.length; at++) row[at] += row[at - samples];
  const planes = Buffer.from(row);
  const count = row.length / size;
  for (let byte = 0; byte < size; byte++) {
    for (let at = 0; at < count; at++) row[at * size + (little ? size - 1 - byte : byte)] = planes[byte * count + at];
  }
}

function sumIntegers(row: Buffer, size: number, samples: number, little: boolean): void {
  for (let at = samples * size; at < row.length; at += size) {
    for (let [byte, carry] = [0, 0]; byte < size; byte++) {
      const place = at + (little ? byte : size - 1 - byte);
      const sum = row[place] + row[place - samples * size] + carry;
      [row[place], carry] = [sum, sum >> 8];
    }
  }
}

/** One band of the first `rows` rows. */
export function decodeGridBlock(
  path: string,
  stored: Buffer,
  coding: BlockCoding,
  rows: number,
  sample: number,
): Float64Array {
  const { isDeflated, predictor, little, type, cols, samples } = coding;
  const size = Number(type.slice(-2)) / 8;
  const rowBytes = cols * samples * size;
  let bytes: Buffer;
  try {
    bytes = isDeflated ? inflateSync(stored, { maxOutputLength: LARGEST_BLOCK }) : stored;
  } catch {
    throw damagedGrid(path, 'a block does not inflate');
  }
  if (bytes.length < rows * rowBytes) throw damagedGrid(path, 'a block is too short');
  for (let row = 0; row < rows && predictor > 1; row++) {
    (predictor === 3 ? gatherFloatBytes : sumIntegers)(
      bytes.subarray(row * rowBytes, (row + 1) * rowBytes),
      size,
      samples,
      little,
    );
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return new Float64Array(rows * cols).map((_, at) => view[`get${type}`]((at * samples + sample) * size, little));
}
