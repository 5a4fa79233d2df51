import { PointbinError } from '../../base/errors.ts';
import { formatCount, plural } from '../../base/format.ts';
import { Kind } from './assembly/kind.ts';
import { bytesAt, type Codec, maxBytesFor, pointsInSlice, RECORD_SLACK } from './codec.ts';
import { type Compression, isLayered } from './compression.ts';
import { InputStream, type ReadBytes, type Span } from './input-stream.ts';
import { type CodedField, fieldsOf } from './items.ts';
import { decodeDirectory, directorySize } from './layers.ts';

/** A run of points that is compressed on its own. */
export interface Chunk extends Span {
  readonly count: number;
  /** Set if its end is unknown. `size` is then all that is left of the file, which may hold fewer than `count`. */
  readonly isOpenEnded?: boolean;
}

export interface ChunkInput {
  /** The file's, for messages. */
  readonly name: string;
  readonly compression: Compression;
  readonly chunk: Chunk;
  /** Offsets count from the start of the chunk. */
  readonly read: ReadBytes;
}

/** Some records of a chunk. The arrays last until the next slice is asked for. */
export interface Slice {
  readonly from: ChunkDecoder;
  /** The number of its first record in the chunk. */
  readonly first: number;
  readonly records: Uint8Array;
  /** In formats 6 to 10, the `Change` bits of each record. */
  readonly changes: Uint8Array;
  /** The address of as much of the codec's memory as the taker asked for. */
  readonly room: number;
}

/** An encoder pads each stream with at least this many zeros. */
const PADDING = 2;

/** The one failure that `ignoreBroken` passes over. */
export class DamagedChunk extends PointbinError {
  readonly reason: string;

  constructor(name: string, reason: string) {
    super('BAD_DATA', `${name}: ${reason}; fetch the file again, or add \`ignoreBroken\` to read the rest`);
    this.reason = reason;
  }
}

/** Whether one of the codec's loops for two chunks decodes these fields. */
export function loopTakesPairs(compression: Compression, fields: readonly CodedField[]): boolean {
  return fields.every(({ kind }) => (isLayered(compression) ? kind <= Kind.Flags : kind < Kind.Point10V1));
}

export class ChunkDecoder {
  readonly input: ChunkInput;
  /** The records decoded so far. */
  done = 0;
  /** False if the chunk holds more points than the header leaves for it. */
  isAllCounted = true;
  readonly #isWanted: (field: CodedField) => boolean;
  readonly #recordLength: number;
  #fields: { field: CodedField; span: Span }[] = [];
  readonly #streams: InputStream[] = [];

  /** Layers that are not wanted keep the first record's values. */
  constructor(input: ChunkInput, isWanted: (field: CodedField) => boolean = () => true) {
    this.input = input;
    this.#isWanted = isWanted;
    this.#recordLength = input.compression.recordLength;
  }

  /** The size of an open-ended chunk, once it is decoded. */
  get size(): number {
    return this.#recordLength + this.#streams[0].taken;
  }

  get left(): number {
    return this.input.chunk.count - this.done;
  }

  /** Known after `findStreams`. */
  get canPair(): boolean {
    return loopTakesPairs(
      this.input.compression,
      this.#fields.map(({ field }) => field),
    );
  }

  async findStreams(): Promise<void> {
    const { chunk, compression, read } = this.input;
    const fields = fieldsOf(compression.items);
    const start = this.#recordLength + (isLayered(compression) ? directorySize(fields.length) : 0);
    if (chunk.size < start) throw this.#damaged(`it has only ${plural(chunk.size, 'byte')}`);
    if (!isLayered(compression)) {
      this.#fields = fields.map((field) => ({ field, span: { offset: start, size: chunk.size - start } }));
      return;
    }
    const directory = await read(this.#recordLength, start - this.#recordLength);
    const { count, layers, size } = decodeDirectory(directory, this.#recordLength);
    if (count < chunk.count) throw this.#damaged(`it has ${plural(count, 'point')}, not ${formatCount(chunk.count)}`);
    if (size !== chunk.size) throw this.#damaged(`it has ${plural(size, 'byte')}, not ${formatCount(chunk.size)}`);
    this.isAllCounted = count === chunk.count;
    // Every other layer takes its contexts from the first.
    this.#fields = fields
      .map((field, at) => ({ field, span: layers[at] }))
      .filter(({ field, span }) => field.kind === Kind.XY || (span.size > 0 && this.#isWanted(field)));
  }

  /** Takes a lane of the codec, and leaves the first record at `records`. */
  async open(codec: Codec, isSecond: boolean, records: number, sliceLength: number): Promise<void> {
    const { compression, read } = this.input;
    const recordLength = this.#recordLength;
    const first = await read(0, recordLength);
    bytesAt(codec, records, recordLength).set(first);
    const lane = codec.openLane(isSecond, records, recordLength, compression.items[0].version);
    for (const { field, span } of this.#fields) {
      const address = codec.addField(lane, field.kind, field.offset, field.size);
      if (!isLayered(compression) && this.#streams.length > 0) continue;
      const reserve = sliceLength * maxBytesFor(isLayered(compression) ? field.size : recordLength);
      const stream = new InputStream(codec, address, read, span, reserve);
      await stream.open();
      this.#streams.push(stream);
    }
  }

  /** Fills the streams, and returns how many records may be decoded next. */
  async prepare(): Promise<number> {
    for (const stream of this.#streams) if (stream.isLow) await stream.fill();
    // The first record is stored as it is.
    const count = this.input.chunk.count - Math.max(this.done, 1);
    if (!this.input.chunk.isOpenEnded) return count;
    // Slices shrink towards the end of a file that may be cut short, so that every whole point is kept.
    const [{ size, taken }] = this.#streams;
    return Math.min(count, Math.max(1, Math.floor((size - taken) / maxBytesFor(this.#recordLength))));
  }

  /** Whether the latest records came from the chunk's own bytes. Only an open-ended chunk may say no. */
  isWithinBytes(): boolean {
    if (this.input.chunk.count === 1 || this.#streams.every((stream) => stream.taken <= stream.size)) return true;
    if (this.input.chunk.isOpenEnded) return false;
    throw this.#damaged(`its bytes run out before its ${plural(this.input.chunk.count, 'point')} do`);
  }

  /** LAZ has no checksum, but a decoder that damage has led astray almost never ends on the right byte. */
  async checkEnd(): Promise<void> {
    const { chunk, read } = this.input;
    if (chunk.count === 1 || !this.isAllCounted) return;
    const endsWell = chunk.isOpenEnded
      ? (await read(this.size - PADDING, PADDING)).every((byte) => byte === 0)
      : this.#streams.every((stream) => stream.taken === stream.size);
    if (!endsWell) throw this.#damaged(`its ${plural(chunk.count, 'point')} do not end where its bytes do`);
  }

  #damaged(problem: string): DamagedChunk {
    const { name, chunk } = this.input;
    return new DamagedChunk(name, `byte ${chunk.offset}: the LAZ chunk is damaged, as ${problem}`);
  }
}

export interface Slicing {
  /** The most records in a slice, besides a chunk's first. */
  readonly length: number;
  /** The bytes that the taker needs in the codec's memory. */
  readonly room?: number;
}

/**
 * Decodes one or two chunks of a file, in step where that is faster. Damage may only show at the end, so nothing that is
 * yielded is certain until then.
 */
export async function* decodeChunks(
  codec: Codec,
  chunks: readonly ChunkDecoder[],
  slicing: Slicing = { length: pointsInSlice(chunks[0].input.compression.recordLength) },
): AsyncGenerator<Slice> {
  for (const chunk of chunks) await chunk.findStreams();
  // The first lane goes on alone when the second has ended.
  const longestFirst = chunks.toSorted((a, b) => b.left - a.left);
  for (const lanes of chunks.every((chunk) => chunk.canPair) ? [longestFirst] : chunks.map((chunk) => [chunk]))
    yield* inLanes(codec, lanes, slicing);
}

async function* inLanes(codec: Codec, lanes: readonly ChunkDecoder[], slicing: Slicing): AsyncGenerator<Slice> {
  const { compression } = lanes[0].input;
  const { recordLength } = compression;
  const { length, room: roomSize = 0 } = slicing;
  codec.reset();
  // A damaged stream runs on below its window, and must find memory there.
  const room = codec.allocate(Math.max(length * maxBytesFor(recordLength), roomSize));
  // Each lane has changes and records, and before each of those the place of the chunk's first.
  const gap = (length + 1) * (recordLength + 1) + RECORD_SLACK;
  const changes = codec.allocate(lanes.length * gap) + 1;
  const records = changes + length + recordLength;
  for (const [lane, chunk] of lanes.entries())
    await chunk.open(codec, lane > 0, records - recordLength + lane * gap, length);

  for (let busy = lanes; busy.length > 0; busy = busy.filter(({ left }) => left > 0)) {
    let count = length;
    for (const chunk of busy) count = Math.min(count, await chunk.prepare());
    if (isLayered(compression)) {
      if (busy.length > 1) codec.decodePositionPair(records, count, changes, gap);
      else codec.codeLayers(records, count, changes, 0);
    } else if (busy.length > 1) codec.decodeStreamPair(records, count, gap);
    else codec.codeStream(records, count);

    for (const [lane, from] of busy.entries()) {
      const isWithinBytes = from.isWithinBytes();
      const [first, before] = [from.done, from.done === 0 ? 1 : 0];
      const taken = before + (isWithinBytes ? count : 0);
      from.done += taken;
      yield {
        from,
        first,
        room,
        records: bytesAt(codec, records + lane * gap - before * recordLength, taken * recordLength),
        changes: bytesAt(codec, changes + lane * gap - before, taken),
      };
      if (!isWithinBytes) return;
    }
  }
  for (const chunk of lanes) await chunk.checkEnd();
}
