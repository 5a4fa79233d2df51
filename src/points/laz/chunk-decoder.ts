import { PointbinError } from '../../base/errors.ts';
import { formatCount, plural } from '../../base/format.ts';
import { Kind } from './assembly/kind.ts';
import { bytesAt, type Codec, copyIn, RECORD_SLACK } from './codec.ts';
import { type Compression, isLayered } from './compression.ts';
import { InputStream, mostBytesFor, type ReadBytes, type Span } from './input-stream.ts';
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

/** Records come out in slices of about this size, which are still in the processor's cache when they are used. */
const SLICE_BYTES = 64 * 1024;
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

export class ChunkDecoder {
  readonly #codec: Codec;
  readonly #input: ChunkInput;
  readonly #recordLength: number;
  readonly #sliceLength: number;
  readonly #streams: InputStream[] = [];
  /** False if the chunk holds more points than the header leaves for it. */
  #readsAll = true;

  /** Takes over the codec, until the next decoder does. */
  constructor(codec: Codec, input: ChunkInput) {
    this.#codec = codec;
    this.#input = input;
    this.#recordLength = input.compression.recordLength;
    this.#sliceLength = Math.ceil(SLICE_BYTES / this.#recordLength);
  }

  /** The size of an open-ended chunk, once it is decoded. */
  get size(): number {
    return this.#recordLength + this.#streams[0].taken;
  }

  /**
   * The chunk's records, in slices that each last until the next. Layers that are not wanted keep the first record's
   * values. Damage may only show at the end, so nothing that is yielded is certain until then.
   */
  async *records(isWanted: (field: CodedField) => boolean = () => true): AsyncGenerator<Uint8Array> {
    const codec = this.#codec;
    const { chunk, compression, read } = this.#input;
    const recordLength = this.#recordLength;
    if (chunk.size < recordLength) throw this.#damaged(`it has only ${plural(chunk.size, 'byte')}`);
    codec.reset();
    const records = copyIn(codec, await read(0, recordLength), this.#sliceLength * recordLength + RECORD_SLACK);
    const coder = codec.openChunk(records, recordLength, compression.items[0].version);
    await (isLayered(compression) ? this.#openLayers(coder, isWanted) : this.#openStream(coder));
    // A damaged stream runs on past its window, and must find memory there.
    codec.allocate(this.#sliceLength * mostBytesFor(recordLength));
    yield bytesAt(codec, records, recordLength);

    for (let done = 1; done < chunk.count; ) {
      for (const stream of this.#streams) if (stream.isLow) await stream.fill();
      const count = Math.min(chunk.count - done, this.#nextSliceLength());
      codec.codeRecords(coder, records, count);
      if (this.#streams.some((stream) => stream.taken > stream.size)) {
        if (chunk.isOpenEnded) return;
        throw this.#damaged(`its bytes run out before its ${plural(chunk.count, 'point')} do`);
      }
      done += count;
      yield bytesAt(codec, records, count * recordLength);
    }
    await this.#checkEnd();
  }

  async #openStream(coder: number): Promise<void> {
    const span = { offset: this.#recordLength, size: this.#input.chunk.size - this.#recordLength };
    const stream = await this.#addStream(span, this.#recordLength);
    for (const { kind, offset, size } of fieldsOf(this.#input.compression.items)) {
      this.#codec.addField(coder, kind, offset, size, stream);
    }
  }

  async #openLayers(coder: number, isWanted: (field: CodedField) => boolean): Promise<void> {
    const { chunk, compression, read } = this.#input;
    const fields = fieldsOf(compression.items);
    const length = directorySize(fields.length);
    if (chunk.size < this.#recordLength + length) throw this.#damaged(`it has only ${plural(chunk.size, 'byte')}`);
    const { count, layers, size } = decodeDirectory(await read(this.#recordLength, length), this.#recordLength);
    if (count < chunk.count) throw this.#damaged(`it has ${plural(count, 'point')}, not ${formatCount(chunk.count)}`);
    if (size !== chunk.size) throw this.#damaged(`it has ${plural(size, 'byte')}, not ${formatCount(chunk.size)}`);
    this.#readsAll = count === chunk.count;
    for (const [at, field] of fields.entries()) {
      // Every other layer takes its contexts from the first.
      if (field.kind !== Kind.XY && !(layers[at].size > 0 && isWanted(field))) continue;
      this.#codec.addField(coder, field.kind, field.offset, field.size, await this.#addStream(layers[at], field.size));
    }
  }

  async #addStream(span: Span, fieldSize: number): Promise<number> {
    const stream = new InputStream(this.#codec, this.#input.read, span, this.#sliceLength * mostBytesFor(fieldSize));
    await stream.open();
    this.#streams.push(stream);
    return stream.address;
  }

  /** Slices shrink towards the end of a file that may be cut short, so that every whole point is kept. */
  #nextSliceLength(): number {
    if (!this.#input.chunk.isOpenEnded) return this.#sliceLength;
    const [{ size, taken }] = this.#streams;
    return Math.max(1, Math.min(this.#sliceLength, Math.floor((size - taken) / mostBytesFor(this.#recordLength))));
  }

  /** LAZ has no checksum, but a decoder that damage has led astray almost never ends on the right byte. */
  async #checkEnd(): Promise<void> {
    const { chunk, read } = this.#input;
    if (chunk.count === 1 || !this.#readsAll) return;
    const endsWell = chunk.isOpenEnded
      ? (await read(this.size - PADDING, PADDING)).every((byte) => byte === 0)
      : this.#streams.every((stream) => stream.taken === stream.size);
    if (!endsWell) throw this.#damaged(`its ${plural(chunk.count, 'point')} do not end where its bytes do`);
  }

  #damaged(problem: string): DamagedChunk {
    const { name, chunk } = this.#input;
    return new DamagedChunk(name, `byte ${chunk.offset}: the LAZ chunk is damaged, as ${problem}`);
  }
}
