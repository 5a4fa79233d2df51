// How the codec lays out its memory, and why.
//
// Decoding a symbol is a chain of some 40 instructions, most of which wait for the one before, and the next symbol of
// the same stream waits for the whole chain. So each field is cut into stages of one symbol, and loops.ts orders the
// stages so that neighbours use different streams: other layers of one chunk, or the same layer of two chunks. The
// processor then overlaps them. Stages are inlined, and pass values on through memory at constant addresses, which
// costs no registers and no pointers.
//
// A lane is that memory for one chunk. There are two, each aligned to its size, so any coder in it finds the others:
//
//   Lane      the record's shape, and what is coded through slots
//   Streams   one for each layer up to the colours. Formats 0 to 5 use only the first
//   Colour
//   Point     the start of the latest record, and its coder     \
//   Coordinates                                                  | those of the current scanner channel. On a change
//   Time                                                        /  of channel they are swapped with a copy in the heap
//   Next      the start of the record to encode. It is in the second lane, which the encoder does not use
//
// Both lanes fit 1,024 bytes, and have to. AMD's processors confuse addresses that are a multiple of that apart, and
// lanes of 1,024 bytes ran at under half the speed.
//
// All else is in a heap that only grows, and is reset between chunks: models, the bytes of the streams, and records.
// A coder's models lie in a row, all of one size, so that a context finds its model by multiplying.
import { Kind } from './kind';
import { Stream } from './stream';

export const LANE_SIZE: u32 = 512;
export const LANES = memory.data(2 * LANE_SIZE, LANE_SIZE);

/** Offsets in a lane. lane.ts checks that everything fits. */
export enum Place {
  Streams = 48,
  Colour = 368,
  Point = 400,
  Coordinates = 448,
  Time = 480,
  Next = 512,
}

export const STREAM_SIZE: u32 = 32;

/** Whatever has a place in a lane. */
@unmanaged
export class InLane {
  @inline sibling<T>(place: Place): T {
    return changetype<T>((changetype<usize>(this) & ~usize(LANE_SIZE - 1)) + place);
  }

  @inline stream(layer: Kind): Stream {
    return changetype<Stream>(this.sibling<usize>(Place.Streams) + layer * STREAM_SIZE);
  }
}

/** Records are copied in blocks of this size, so whatever holds them needs this much to spare. */
export const BLOCK: u32 = 16;

/** For a few dozen bytes this is much faster than memory.copy, which V8 turns into a call. */
export function copyBlocks(to: usize, from: usize, start: usize, end: usize): void {
  for (let at = start; at < end; at += BLOCK) v128.store(to + at, v128.load(from + at));
}
