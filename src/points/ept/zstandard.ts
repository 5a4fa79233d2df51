import { Decompress } from 'fzstd';
import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/format.ts';
import { PartBuffers } from '../part-buffers.ts';
import { createRecordsDecoder, type RecordsPart } from '../records/parts.ts';
import type { Decoder } from '../source.ts';

/** The most that the reference decoder allows by default. */
const LARGEST_WINDOW = 128 * MEGABYTE;

/** A tile whose `bytes` are its records in a Zstandard frame. */
export interface ZstandardPart extends Omit<RecordsPart, 'decoder'> {
  readonly decoder: 'zstandard';
}

export function createZstandardDecoder(): Decoder<ZstandardPart> {
  const buffers = new PartBuffers();
  const decodeRecords = createRecordsDecoder();
  return (part, request) => {
    const bytes = decompress(buffers.bytes(part.bytes), part.count * part.layout.recordLength, part.name);
    return decodeRecords({ ...part, decoder: 'records', bytes }, request);
  };
}

/** What a frame holds, which must be `size` bytes. */
export function decompress(frame: Uint8Array, size: number, name: string): Uint8Array {
  const bytes = new Uint8Array(size);
  let found = 0;
  try {
    // The library allocates whatever window a frame asks for.
    if (windowOf(frame) > Math.max(size, LARGEST_WINDOW)) throw new RangeError('the window is too large');
    const stream = new Decompress((chunk) => {
      bytes.set(chunk, found);
      found += chunk.length;
    });
    stream.push(frame, true);
    if (found !== size) throw new RangeError('too few bytes');
  } catch (cause) {
    const problem = 'is damaged, or does not hold the points that the hierarchy counts';
    throw new PointbinError('BAD_DATA', `${name}: ${problem}; fetch it again`, { cause });
  }
  return bytes;
}

/** A frame in a single segment states its content size in place of a window size (RFC 8878, 3.1.1.1). */
function windowOf(frame: Uint8Array): number {
  const descriptor = frame[4];
  if (!(descriptor & 0x20)) return 2 ** (10 + (frame[5] >> 3));
  const at = 5 + [0, 1, 2, 4][descriptor & 3];
  const width = descriptor >> 6;
  if (width < 2) return 2 ** 17;
  return width === 2 ? dataViewOf(frame).getUint32(at, true) : Number(dataViewOf(frame).getBigUint64(at, true));
}
