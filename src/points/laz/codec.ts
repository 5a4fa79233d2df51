import { copyBytes } from '../../base/io.ts';
import { instantiate, type WasmMemory } from '../../base/wasm.ts';
import type { Kind } from './assembly/kind.ts';

/** What assembly/index.ts exports. Lanes, streams and records are addresses in `memory`. */
export interface Codec {
  readonly memory: WasmMemory;
  reset(): void;
  allocate(size: number): number;
  openLane(isSecond: boolean, first: number, recordLength: number, version: number): number;
  addField(lane: number, kind: Kind, offset: number, size: number): number;
  newStream(): number;
  openStream(stream: number, start: number, size: number): void;
  refillStream(stream: number, start: number, size: number): void;
  reserve(stream: number, bytes: number): void;
  streamSize(stream: number): number;
  finishStream(stream: number): number;
  codeLayers(records: number, count: number, changes: number, kept: number): void;
  codeStream(records: number, count: number): void;
  decodePositionPair(records: number, count: number, changes: number, gap: number): void;
  decodeStreamPair(records: number, count: number, gap: number): void;
  readPositions(records: number, count: number, recordLength: number, into: number): void;
  codeTable(stream: number, pairs: number, count: number, hasPoints: boolean): void;
  findDifferences(before: number, after: number, count: number, recordLength: number, ...shift: number[]): number;
  findMovedChanges(records: number, count: number, recordLength: number, changes: number): number;
}

/** The codec copies records in blocks, so whatever holds them needs this many bytes to spare. */
export const RECORD_SLACK = 32;

/** Unless their taker wants more, records are coded in slices of about this size. It bounds the memory of the streams. */
const SLICE_BYTES = 128 * 1024;

export function pointsInSlice(recordLength: number, bytes = SLICE_BYTES): number {
  return Math.ceil(bytes / recordLength);
}

/** No stream, however damaged, has more than this for `size` bytes of a record. */
export function maxBytesFor(size: number): number {
  return 4 * size + 32;
}

/** A codec serves one caller at a time. */
export function createCodec(direction: 'decoder' | 'encoder'): Codec {
  return instantiate<Codec>(`laz-${direction}`);
}

/** A view of the codec's memory. It is good until the next call to the codec, which may grow that. */
export function bytesAt(codec: Codec, address: number, length: number): Uint8Array {
  return new Uint8Array(codec.memory.buffer, address, length);
}

/** Copies bytes into a new block of at least `size` bytes, and returns its address. */
export function copyIn(codec: Codec, bytes: Uint8Array, size = bytes.length): number {
  const address = codec.allocate(size);
  copyBytes(bytes, bytesAt(codec, address, size));
  return address;
}

/** Opens a stream of the encoder with room for its ending alone, and returns it. `reserve` makes more. */
export function openOutput(encoder: Codec, stream: number): number {
  const size = maxBytesFor(0);
  encoder.openStream(stream, encoder.allocate(size), size);
  return stream;
}

/** Ends a stream of the encoder, and returns a view of its bytes. */
export function finishOutput(encoder: Codec, stream: number): Uint8Array {
  const start = encoder.finishStream(stream);
  return bytesAt(encoder, start, encoder.streamSize(stream));
}
