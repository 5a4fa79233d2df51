import { readsAhead } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { formatCount, MEGABYTE } from '../../base/format.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import type { Window } from '../../region/region.ts';
import type { BlockCache } from '../block-cache.ts';
import type { CellType } from '../raster.ts';
import { cutWindow, offsetIn, onlyValue, sharedConstant } from '../windows.ts';
import type { BlockCodec, BlockShape } from './codecs/codec.ts';
import { loadCodec } from './codecs/load.ts';
import type { Directory } from './directory.ts';
import { type SampleCoding, sampleCoding } from './samples.ts';
import { COMPRESSION, SEPARATE_PLANES, TAG } from './tags.ts';
import type { TiffFile } from './tiff-file.ts';

/** A strip or tile is unpacked whole. */
const LARGEST_BLOCK = 512 * MEGABYTE;
/** An uncompressed strip can be read in pieces, of about this size. */
const PLAIN_PIECE = MEGABYTE / 4;
/** A block that shrank this much is cheap to unpack, and likely to hold one value. */
const CONSTANT_RATIO = 100;
const MOST_REMEMBERED_CONSTANTS = 64;
const LARGEST_CONSTANT_BLOCK = 2 ** 16;

/** Where the bytes of a block are. A size of zero is a block that a sparse file leaves out. */
interface Extent {
  readonly position: number;
  readonly size: number;
  /** How many rows it has to hold. */
  readonly rows: number;
}

/** The stored numbers of one TIFF image, stripped or tiled, read by window through a cache of blocks. */
export class TiffImage {
  static #opened = 0;
  readonly file: TiffFile;
  readonly rows: number;
  readonly cols: number;
  readonly samples: number;
  readonly type: CellType;
  readonly isFloat: boolean;
  /** Tells its blocks from those of other images in the cache. */
  readonly #id = TiffImage.#opened++;
  readonly #codec: BlockCodec;
  readonly #coding: SampleCoding;
  readonly #isPlain: boolean;
  readonly #isTiled: boolean;
  readonly #block: BlockShape;
  readonly #positions: (block: number) => number;
  readonly #sizes: (block: number) => number;
  readonly #cache: BlockCache;
  /** By the packed bytes, which all blocks of one value have in common. */
  readonly #constants = new Map<string, number | undefined>();

  static async open(directory: Directory, cache: BlockCache): Promise<TiffImage> {
    return new TiffImage(directory, await loadCodec(await directory.load()), cache);
  }

  private constructor(directory: Directory, codec: BlockCodec, cache: BlockCache) {
    this.file = directory.file;
    this.#codec = codec;
    this.#cache = cache;
    this.#coding = sampleCoding(directory);
    ({ type: this.type, isFloat: this.isFloat } = this.#coding);
    this.rows = directory.whole(TAG.height);
    this.cols = directory.whole(TAG.width);
    this.samples = directory.whole(TAG.samplesPerPixel, 1);
    if (this.samples > 0xffff) throw directory.file.broken(`claims ${formatCount(this.samples)} bands`);
    this.#isPlain = directory.whole(TAG.compression, COMPRESSION.none) === COMPRESSION.none;
    this.#isTiled = directory.has(TAG.tileWidth);
    const { rows, cols } = this.#isTiled
      ? { rows: directory.whole(TAG.tileHeight), cols: directory.whole(TAG.tileWidth) }
      : { rows: Math.min(directory.whole(TAG.rowsPerStrip, this.rows), this.rows), cols: this.cols };
    const perPixel = directory.whole(TAG.planarConfiguration, 1) === SEPARATE_PLANES ? 1 : this.samples;
    this.#block = { rows, cols, perPixel, rowBytes: Math.ceil((cols * perPixel * this.#coding.bits) / 8) };
    const blocks = this.#blockAt(this.samples - 1, this.rows - 1, this.cols - 1) + 1;
    this.#positions = directory.pagedList(this.#isTiled ? TAG.tileOffsets : TAG.stripOffsets, blocks);
    this.#sizes = directory.pagedList(this.#isTiled ? TAG.tileByteCounts : TAG.stripByteCounts, blocks);
    if (this.#block.rowBytes * this.#pieceRows > LARGEST_BLOCK) {
      const problem = `has blocks of over ${LARGEST_BLOCK / MEGABYTE} MB`;
      throw new PointbinError('LIMIT', `${this.file.name}: ${problem}; tile it with gdal_translate -co TILED=YES`);
    }
  }

  /** `absent` is the value of the blocks that a sparse file leaves out. */
  async read(sample: number, window: Window, into: Float64Array, absent: number): Promise<void> {
    const { rows, cols, perPixel } = this.#block;
    const copy = async (part: Window): Promise<void> => {
      const block = this.#extent(sample, part);
      const first = (part.col % cols) * perPixel + (sample % perPixel);
      const pieceRows = this.#pieceRows;
      let samples: ArrayLike<number> | undefined;
      for (let row = part.row; row < part.row + part.rows; row++) {
        const at = offsetIn(window, row, part.col);
        if (block.size === 0) {
          into.fill(absent, at, at + part.cols);
          continue;
        }
        const inPiece = (row % rows) % pieceRows;
        if (!samples || inPiece === 0) {
          const piece = this.#piece(block, (row % rows) - inPiece);
          samples = this.#cache.get(this.#keyOf(piece)) ?? this.#decode(await this.#unpack(piece), piece);
        }
        copySamples(samples, inPiece * cols * perPixel + first, perPixel, into.subarray(at, at + part.cols));
      }
    };
    const [parts, ahead] = [cutWindow(window, this.#block), readsAhead(this.file.source)];
    if (ahead === 1) for (const part of parts) await copy(part);
    else for await (const _ of mapInOrder(parts, copy, () => ahead));
  }

  /** The value of a window whose blocks are all left out or all of that one value. */
  constant(sample: number, window: Window, absent: number): number | undefined {
    return sharedConstant(cutWindow(window, this.#block), (part) => {
      const block = this.#extent(sample, part);
      if (block.size === 0) return absent;
      const largest = Math.min((block.rows * this.#block.rowBytes) / CONSTANT_RATIO, LARGEST_CONSTANT_BLOCK);
      const packed = !this.#isPlain && block.size <= largest && this.file.bytesNow(block.position, block.size);
      if (!packed) return undefined;
      const key = Buffer.from(packed).toString('latin1');
      if (!this.#constants.has(key)) {
        if (this.#constants.size === MOST_REMEMBERED_CONSTANTS) this.#constants.clear();
        this.#constants.set(key, this.#onlyValueIn(packed, block));
      }
      return this.#constants.get(key);
    });
  }

  /** Undefined also for a block that cannot be unpacked at once. If it is damaged, reading it will say so. */
  #onlyValueIn(packed: Uint8Array, block: Extent): number | undefined {
    try {
      const bytes = this.#codec(packed, this.#block);
      if (bytes instanceof Uint8Array) return onlyValue(this.#decode(bytes, block));
      bytes.catch(() => undefined);
    } catch {}
    return undefined;
  }

  get #pieceRows(): number {
    return Math.min(this.#block.rows, this.#isPlain ? Math.ceil(PLAIN_PIECE / this.#block.rowBytes) : Infinity);
  }

  #blockAt(sample: number, row: number, col: number): number {
    const { rows, cols } = this.#block;
    const plane = Math.floor(sample / this.#block.perPixel);
    const down = plane * Math.ceil(this.rows / rows) + Math.floor(row / rows);
    return down * Math.ceil(this.cols / cols) + Math.floor(col / cols);
  }

  #extent(sample: number, { row, col }: Window): Extent {
    const block = this.#blockAt(sample, row, col);
    const { rows } = this.#block;
    // Only the last strip is short: tiles are padded.
    const stored = this.#isTiled ? rows : Math.min(rows, this.rows - row + (row % rows));
    return { position: this.#positions(block), size: this.#sizes(block), rows: stored };
  }

  #piece(block: Extent, firstRow: number): Extent {
    if (!this.#isPlain) return block;
    const [skipped, rows] = [firstRow * this.#block.rowBytes, Math.min(this.#pieceRows, block.rows - firstRow)];
    return {
      position: block.position + skipped,
      size: Math.min(rows * this.#block.rowBytes, block.size - skipped),
      rows,
    };
  }

  #keyOf({ position, rows }: Extent): string {
    return `${this.#id} ${position} ${rows}`;
  }

  #damaged({ position }: Extent, problem: string): PointbinError {
    return this.file.broken(`the block at byte ${formatCount(position)} ${problem}`);
  }

  async #unpack(block: Extent): Promise<Uint8Array> {
    if (block.size > 2 * LARGEST_BLOCK) throw this.#damaged(block, `claims ${formatCount(block.size)} bytes`);
    const packed = await this.file.bytes(block.position, block.size);
    try {
      return await this.#codec(packed, this.#block);
    } catch {
      throw this.#damaged(block, 'cannot be unpacked');
    }
  }

  /** The samples must be used before anything is awaited. */
  #decode(bytes: Uint8Array, block: Extent): ArrayLike<number> {
    const { cols, perPixel, rowBytes } = this.#block;
    if (bytes.length < block.rows * rowBytes) throw this.#damaged(block, 'is too short');
    const samples = this.#coding.decode(bytes.subarray(0, block.rows * rowBytes), cols, perPixel);
    return this.#cache.keep(this.#keyOf(block), samples);
  }
}

function copySamples(samples: ArrayLike<number>, start: number, step: number, into: Float64Array): void {
  if (step === 1 && ArrayBuffer.isView(samples))
    into.set((samples as Float64Array).subarray(start, start + into.length));
  else for (let i = 0, from = start; i < into.length; i++, from += step) into[i] = samples[from];
}
