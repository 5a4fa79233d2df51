// Makes the chunks of edited records from the chunks that they came from, and encodes only what has to be.
import { dataViewOf } from '../../base/bytes/byte-source.ts';
import type { ByteMove } from '../records/recast.ts';
import { Change } from './assembly/kind.ts';
import { bytesAt, type Codec, copyIn, createCodec } from './codec.ts';
import { type Compression, isLayered } from './compression.ts';
import { changesOf, type StoredChunks, staleLayers } from './copying.ts';
import { type CompressedChunk, encodeChunk, encodeLayers, loadRecords } from './encode.ts';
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
  readonly #codec: Codec = createCodec('encoder');
  readonly #compression: Compression;
  readonly #fields: readonly CodedField[];

  constructor(compression: Compression) {
    this.#compression = compression;
    this.#fields = fieldsOf(compression.items);
  }

  /** `moves` are those that made records of the output from the stored ones. */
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

  #originsIn({ items }: StoredChunks, moves: readonly ByteMove[]): number[] {
    const numbers = new Map(fieldsOf(items).map(({ kind, offset }, at) => [`${kind} ${offset}`, at]));
    return this.#fields.map(({ kind, offset, size }) => {
      const move = moves.find(({ to, size: length }) => to <= offset && offset + size <= to + length);
      return (move && numbers.get(`${kind} ${move.from + offset - move.to}`)) ?? -1;
    });
  }

  #spliceChunk(original: Original, { before, after }: Edit, count: number): Uint8Array {
    const [codec, compression] = [this.#codec, this.#compression];
    const { recordLength } = compression;
    // The bytes of a lone record have not been checked by decoding.
    if (count === 1) return encodeChunk(codec, compression, after);
    const first = after.subarray(0, recordLength);
    // Coordinates are coded as steps from the first record's, so a shift of all changes that alone. Only formats 0 to 5
    // start their heights from 0.
    const [x, y, z] = [0, 4, 8].map(
      (at) => dataViewOf(after).getInt32(at, true) - dataViewOf(before).getInt32(at, true),
    );
    codec.reset();
    const loaded = loadRecords(codec, compression, after);
    const old = before.buffer === after.buffer ? loaded : loadRecords(codec, compression, before);
    const shift = [x, y, isLayered(compression) ? z : 0];
    const found = codec.findDifferences(old.address, loaded.address, count, recordLength, ...shift);
    const changed = bytesAt(codec, found, recordLength).slice();

    const { stored, bytes, origins } = original;
    if (!isLayered(compression)) {
      const isSame = stored.recordLength === recordLength && origins.every((origin, at) => origin === at);
      if (!isSame || changed.some(Boolean)) return encodeChunk(codec, compression, after);
      return Buffer.concat([first, bytes.subarray(recordLength)]);
    }
    const changes = copyIn(codec, original.changes);
    const movedAmong = (bits: number): number =>
      bits & codec.findMovedChanges(loaded.address, count, recordLength, changes);
    const stale = new Set(staleLayers(this.#fields, changed, movedAmong));
    const encoded = this.#fields.filter((field, at) => origins[at] < 0 || stale.has(field));
    if (this.#fields.some((field, at) => stale.has(field) && stored.isDecoded[origins[at]] === false))
      throw new Error('a LAZ layer that was not decoded cannot be encoded again');
    const kept = { address: changes, bits: (Change.ScanAngle | Change.Source | Change.Time) & ~changesOf(encoded) };
    const made = encodeLayers(codec, compression, loaded, encoded, kept);
    const directory = bytes.subarray(stored.recordLength, stored.recordLength + directorySize(stored.isDecoded.length));
    const { layers } = decodeDirectory(directory, stored.recordLength);
    let next = 0;
    const layerOf = (field: CodedField, at: number): Uint8Array => {
      if (field === encoded[next]) return made[next++];
      const { offset, size } = layers[origins[at]];
      return bytes.subarray(offset, offset + size);
    };
    return joinLayers(first, count, this.#fields.map(layerOf));
  }
}
