// Makes the chunks of edited records from the chunks that they came from, and encodes only what has to be.
import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { shiftRecords } from '../records/loops.ts';
import type { ByteMove } from '../records/recast.ts';
import { bytesAt, type Codec, copyIn, createCodec } from './codec.ts';
import { type Compression, isLayered } from './compression.ts';
import { changesOf, type StoredChunks, staleLayers } from './copying.ts';
import { type CompressedChunk, encodeChunk, encodeLayers, type Loaded, loadRecords } from './encode.ts';
import { type CodedField, fieldsOf } from './items.ts';
import { decodeDirectory, directorySize, joinLayers } from './layers.ts';

/** Some decoded records as the output lays them out, before and after they were edited. */
export interface Edit {
  readonly before: Uint8Array;
  readonly after: Uint8Array;
}

interface Original {
  readonly stored: StoredChunks;
  readonly bytes: Uint8Array;
  readonly changes: Uint8Array;
  /** For each field of the output, the number of the stored field that it was; -1 for a new one. */
  readonly origins: readonly number[];
}

export class Splicer {
  #encoder: Codec | undefined;
  readonly #compression: Compression;
  readonly #fields: readonly CodedField[];

  constructor(compression: Compression) {
    this.#compression = compression;
    this.#fields = fieldsOf(compression.items);
  }

  /**
   * The chunks of records that are not edited, but for `shifts` of their coordinates, which must fit. Undefined if
   * something in them has to be encoded even so. `moves` are those that make records of the output from the stored ones.
   */
  copy(stored: StoredChunks, moves: readonly ByteMove[], shifts: readonly number[]): CompressedChunk[] | undefined {
    const { chunks, recordLength } = stored;
    if (chunks.some(isLoneRecord) || !this.#mayCopy(stored, this.#originsIn(stored, moves), shifts[2]))
      return undefined;
    return chunks.map(({ count, bytes }) => {
      const copy = new Uint8Array(bytes);
      shiftRecords(copy.subarray(0, recordLength), recordLength, shifts);
      return { count, bytes: copy };
    });
  }

  /** The chunks of edited records. */
  splice(stored: StoredChunks, moves: readonly ByteMove[], { before, after }: Edit): CompressedChunk[] {
    const { recordLength } = this.#compression;
    const origins = this.#originsIn(stored, moves);
    let end = 0;
    return stored.chunks.map(({ count, bytes }) => {
      end += count;
      const own = (all: Uint8Array, size: number): Uint8Array => all.subarray((end - count) * size, end * size);
      const original = { stored, bytes, changes: own(stored.changes, 1), origins };
      const edit = { before: own(before, recordLength), after: own(after, recordLength) };
      return { count, bytes: this.#spliceChunk(original, edit, count) };
    });
  }

  /** A plain copy needs none. */
  get #codec(): Codec {
    this.#encoder ??= createCodec('encoder');
    return this.#encoder;
  }

  #originsIn({ items }: StoredChunks, moves: readonly ByteMove[]): number[] {
    const numbers = new Map(fieldsOf(items).map(({ kind, offset }, at) => [`${kind} ${offset}`, at]));
    return this.#fields.map(({ kind, offset, size }) => {
      const move = moves.find(({ to, size: length }) => to <= offset && offset + size <= to + length);
      return (move && numbers.get(`${kind} ${move.from + offset - move.to}`)) ?? -1;
    });
  }

  /**
   * Coordinates are coded as steps from the first record's, so a shift of all changes that record alone. The exception
   * is z in formats 0 to 5, whose first prediction is 0.
   */
  #mayCopy(stored: StoredChunks, origins: readonly number[], zShift: number): boolean {
    const compression = this.#compression;
    const hasSameFields = stored.recordLength === compression.recordLength && origins.every((from, at) => from === at);
    return hasSameFields && (isLayered(compression) || zShift === 0);
  }

  #spliceChunk(original: Original, edit: Edit, count: number): Uint8Array {
    const compression = this.#compression;
    const { recordLength } = compression;
    const { stored, bytes, origins } = original;
    const first = edit.after.subarray(0, recordLength);
    if (isLoneRecord({ count })) return encodeChunk(this.#codec, compression, first);
    this.#codec.reset();
    const loaded = loadRecords(this.#codec, compression, edit.after);
    const differences = this.#differencesOf(edit, loaded);
    if (isLayered(compression)) return joinLayers(first, count, this.#layersOf(original, loaded, differences));
    const zShift = coordinateOf(first, 2) - coordinateOf(bytes, 2);
    return this.#mayCopy(stored, origins, zShift) && !differences.some(Boolean)
      ? Buffer.concat([first, bytes.subarray(recordLength)])
      : encodeChunk(this.#codec, compression, edit.after);
  }

  /** A record in which those bits are set that the edit changed anywhere, but for a shift of all coordinates. */
  #differencesOf({ before, after }: Edit, loaded: Loaded): Uint8Array {
    const [codec, { recordLength }] = [this.#codec, this.#compression];
    const shifts = [0, 1, 2].map((axis) => coordinateOf(after, axis) - coordinateOf(before, axis));
    const old = loadRecords(codec, this.#compression, before);
    const found = codec.findDifferences(old.address, loaded.address, loaded.count, recordLength, ...shifts);
    return bytesAt(codec, found, recordLength).slice();
  }

  #layersOf({ stored, bytes, origins, changes }: Original, loaded: Loaded, differences: Uint8Array): Uint8Array[] {
    const [codec, compression, fields] = [this.#codec, this.#compression, this.#fields];
    const address = copyIn(codec, changes);
    const movedAmong = (bits: number): number =>
      bits & codec.findMovedChanges(loaded.address, loaded.count, compression.recordLength, address);
    const stale = new Set(staleLayers(fields, differences, movedAmong));
    if (fields.some((field, at) => stale.has(field) && stored.isDecoded[origins[at]] === false))
      throw new Error('a LAZ layer that was not decoded cannot be encoded again');
    const encoded = fields.filter((field, at) => origins[at] < 0 || stale.has(field));
    const kept = { address, bits: changesOf(fields) & ~changesOf(encoded) };
    const made = new Map(
      encodeLayers(codec, compression, loaded, encoded, kept).map((layer, at) => [encoded[at], layer]),
    );

    const directory = bytes.subarray(stored.recordLength, stored.recordLength + directorySize(stored.isDecoded.length));
    const { layers } = decodeDirectory(directory, stored.recordLength);
    const copies = layers.map(({ offset, size }) => bytes.subarray(offset, offset + size));
    return fields.map((field, at) => made.get(field) ?? copies[origins[at]]);
  }
}

/** Such a chunk is never copied, as decoding has not checked the bytes after its record. */
function isLoneRecord({ count }: { readonly count: number }): boolean {
  return count === 1;
}

function coordinateOf(record: Uint8Array, axis: number): number {
  return dataViewOf(record).getInt32(4 * axis, true);
}
