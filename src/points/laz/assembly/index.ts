// The LAZ codec, in AssemblyScript. It is compiled twice, with the constant ENCODING false and true, so the decoder and
// the encoder are one description of the format. Start with layout.ts. ../codec.ts is the other side of these functions.
import { Lane } from './lane';
import { A, B } from './loops';
import { Model } from './model';
import { RANKS, Stream } from './stream';

export { findDifferences, findMovedChanges } from './compare';
export { codeLayers, codeStream, decodePositionPair, decodeStreamPair } from './loops';
export { readPositions } from './positions';

/** Frees everything. Nothing is freed otherwise. */
export function reset(): void {
  heap.reset();
}

export function allocate(size: usize): usize {
  return heap.alloc(size);
}

export function openLane(isSecond: bool, first: usize, recordLength: u32, version: u32): Lane {
  const lane = isSecond ? B : A;
  lane.open(first, recordLength, version);
  return lane;
}

export function addField(lane: Lane, kind: i32, offset: u32, size: u32): Stream {
  return lane.addField(kind, offset, size);
}

export function newStream(): Stream {
  return new Stream();
}

export function openStream(stream: Stream, start: usize, size: usize): void {
  stream.open(start, size);
}

export function refillStream(stream: Stream, start: usize, size: usize): void {
  stream.refill(start, size);
}

export function reserve(stream: Stream, bytes: usize): void {
  stream.reserve(bytes);
}

export function streamSize(stream: Stream): usize {
  return stream.size;
}

export function finishStream(stream: Stream): usize {
  return stream.finish();
}

/** Codes the chunk table's pairs of points and bytes, or only the bytes. */
export function codeTable(stream: Stream, pairs: usize, count: u32, hasPoints: bool): void {
  const models = Model.row(RANKS + 2);
  for (let row: u32 = 0; row < count; row++) {
    for (let column: u32 = hasPoints ? 0 : 1; column < 2; column++) {
      const entry = pairs + (row << 3) + (column << 2);
      store<i32>(entry, stream.integer(models, column, 32, row ? load<i32>(entry - 8) : 0, load<i32>(entry)));
    }
  }
}
