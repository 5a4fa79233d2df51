import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { formatCount, MEGABYTE } from '../../base/format.ts';
import { TAG } from './tags.ts';
import type { TiffFile } from './tiff-file.ts';

interface Field {
  readonly type: number;
  readonly count: number;
  /** Where the values are. */
  readonly position: number;
  /** The values, once they are read. */
  bytes?: Uint8Array;
}

type ReadNumber = (view: DataView, at: number, little: boolean) => number;

/** The size and the reader of each type of field that can matter to us. */
const FIELD_TYPES: Readonly<Record<number, [size: number, read: ReadNumber]>> = {
  1: [1, (view, at) => view.getUint8(at)],
  2: [1, (view, at) => view.getUint8(at)],
  3: [2, (view, at, little) => view.getUint16(at, little)],
  4: [4, (view, at, little) => view.getUint32(at, little)],
  7: [1, (view, at) => view.getUint8(at)],
  8: [2, (view, at, little) => view.getInt16(at, little)],
  9: [4, (view, at, little) => view.getInt32(at, little)],
  11: [4, (view, at, little) => view.getFloat32(at, little)],
  12: [8, (view, at, little) => view.getFloat64(at, little)],
  16: [8, (view, at, little) => Number(view.getBigUint64(at, little))],
};
const BLOCK_LISTS: readonly number[] = [TAG.stripOffsets, TAG.stripByteCounts, TAG.tileOffsets, TAG.tileByteCounts];
const KNOWN_TAGS: ReadonlySet<number> = new Set(Object.values(TAG));

/** Enough for the names and statistics of 65,535 bands. */
const LARGEST_FIELD = 64 * MEGABYTE;
const MOST_NUMBERS = 2 ** 20;
const MOST_FIELDS = 4096;
const NUMBERS_PER_PAGE = 128;

/** The fields of one image. */
export class Directory {
  readonly file: TiffFile;
  readonly #fields = new Map<number, Field>();
  readonly #nextAt: number;

  static async first(file: TiffFile): Promise<Directory> {
    const { header, word } = file.flavour;
    return Directory.#at(file, file.unsigned(await file.bytes(header - word, word), 0, word));
  }

  static async #at(file: TiffFile, start: number): Promise<Directory> {
    const { word, fieldCount, field } = file.flavour;
    const count = file.unsigned(await file.bytes(start, fieldCount), 0, fieldCount);
    if (start === 0 || count > MOST_FIELDS) throw file.broken(`there is no image directory at byte ${start}`);
    return new Directory(file, start + fieldCount, await file.bytes(start + fieldCount, count * field + word));
  }

  private constructor(file: TiffFile, start: number, table: Uint8Array) {
    const { word, field: fieldSize } = file.flavour;
    this.file = file;
    this.#nextAt = file.unsigned(table, table.length - word, word);
    for (let at = 0; at < table.length - word; at += fieldSize) {
      const [tag, type] = [file.unsigned(table, at, 2), file.unsigned(table, at + 2, 2)];
      const [count, value] = [file.unsigned(table, at + 4, word), at + 4 + word];
      if (!KNOWN_TAGS.has(tag) || !FIELD_TYPES[type] || count === 0) continue;
      const size = FIELD_TYPES[type][0] * count;
      const bytes = size <= word ? table.subarray(value, value + size) : undefined;
      this.#fields.set(tag, {
        type,
        count,
        bytes,
        position: bytes ? start + value : file.unsigned(table, value, word),
      });
    }
  }

  async next(): Promise<Directory | undefined> {
    return this.#nextAt === 0 ? undefined : Directory.#at(this.file, this.#nextAt);
  }

  /** Reads the values that do not fit in the table. A local file's lists of blocks stay where they are. */
  async load(): Promise<this> {
    for (const [tag, field] of this.#fields) {
      if (field.bytes || (this.file.source.readNow && BLOCK_LISTS.includes(tag))) continue;
      const size = FIELD_TYPES[field.type][0] * field.count;
      if (size > LARGEST_FIELD) throw this.file.broken(`TIFF tag ${tag} has ${formatCount(size)} bytes`);
      field.bytes = await this.file.bytes(field.position, size);
    }
    return this;
  }

  has(tag: number): boolean {
    return this.#fields.has(tag);
  }

  bytes(tag: number): Uint8Array | undefined {
    return this.#fields.get(tag)?.bytes;
  }

  numbers(tag: number): number[] {
    const field = this.#fields.get(tag);
    if (!field?.bytes) return [];
    if (field.count > MOST_NUMBERS) throw this.file.broken(`TIFF tag ${tag} has ${formatCount(field.count)} values`);
    return this.#decode(field, field.bytes);
  }

  /** A count or a code. Without a default it has to be there, and above zero. */
  whole(tag: number, otherwise?: number): number {
    const value = this.numbers(tag)[0] ?? otherwise;
    if (Number.isInteger(value) && value >= (otherwise === 0 ? 0 : 1)) return value;
    throw this.file.broken(`TIFF tag ${tag} is ${value ?? 'missing'}`);
  }

  text(tag: number, encoding: BufferEncoding = 'utf8'): string | undefined {
    const bytes = this.bytes(tag);
    return bytes && Buffer.from(bytes).toString(encoding).replace(/\0+$/, '');
  }

  /** A list of at least `length` numbers, which may be too long to hold, and is decoded a page at a time. */
  pagedList(tag: number, length: number): (index: number) => number {
    const field = this.#fields.get(tag);
    if (!field || field.count < length) {
      throw this.file.broken(
        `TIFF tag ${tag} lists ${formatCount(field?.count ?? 0)} of ${formatCount(length)} blocks`,
      );
    }
    const [size] = FIELD_TYPES[field.type];
    this.file.checkRange(field.position, size * length);
    let page: number[] = [];
    let first = -1;
    return (index) => {
      const within = index % NUMBERS_PER_PAGE;
      if (index - within !== first) {
        const [start, bytes] = [(index - within) * size, Math.min(NUMBERS_PER_PAGE, length - index + within) * size];
        const stored = field.bytes?.subarray(start, start + bytes) ?? this.file.bytesNow(field.position + start, bytes);
        page = this.#decode(field, stored as Uint8Array);
        first = index - within;
      }
      return page[within];
    };
  }

  #decode({ type }: Field, bytes: Uint8Array): number[] {
    const [size, read] = FIELD_TYPES[type];
    const view = dataViewOf(bytes);
    return Array.from({ length: bytes.length / size }, (_, i) => read(view, i * size, this.file.little));
  }
}
