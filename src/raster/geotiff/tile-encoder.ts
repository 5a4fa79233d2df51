import type { Window } from '../../region/region.ts';
import { INT32_NULL, roundToBand } from '../cell-type.ts';
import type { Band, CellType } from '../raster.ts';
import type { TileSums } from './band-statistics.ts';
import { createTileCodec } from './tile-codec.ts';
import type { Tiling } from './tiling.ts';

/** Bytes are for colour images. */
export type StoredType = CellType | 'uint8';

export const CELL_BYTES: Readonly<Record<StoredType, number>> = { uint8: 1, int32: 4, float32: 4, float64: 8 };

export interface TileFormatting {
  readonly type: StoredType;
  /** What null is stored as. Default: NaN, or the least int32. */
  readonly nodata?: number;
  /** The full image, then any overviews. */
  readonly images: readonly Tiling[];
  /** Without predictor and compression. */
  readonly isPlain?: boolean;
}

const PREDICTORS = {
  uint8: 'predictBytes',
  int32: 'predictInt32',
  float32: 'predictFloat32',
  float64: 'predictFloat64',
} as const;
const PLAIN_ARRAYS = { int32: Int32Array, float32: Float32Array, float64: Float64Array };

/** Turns the cells of a tile into the bytes of the file. */
export class TileEncoder {
  /** A tile's room for each image. Only cells that lie at the start of one of these can be rounded or encoded. */
  readonly buffers: readonly Float64Array[];
  readonly #codec = createTileCodec();
  readonly #format: TileFormatting;
  readonly #nodata: number;
  readonly #padded: Float64Array;
  readonly #sums: Float64Array;
  readonly #predicted: Uint8Array;
  readonly #packed: Uint8Array;

  constructor(format: TileFormatting) {
    const { type, images, nodata } = format;
    const codec = this.#codec;
    const cells = images[0].tileRows * images[0].tileCols;
    const bytes = cells * CELL_BYTES[type];
    // Growing the memory would empty its views, so all is allocated first.
    const sizes = [40, bytes, 2 * bytes + 256, 8 * cells, ...images.map(() => 8 * cells)];
    const [sums, predicted, packed, ...tiles] = sizes.map((size) => codec.allocate(size));
    const { buffer } = codec.memory;
    [this.#padded, ...this.buffers] = tiles.map((address) => new Float64Array(buffer, address, cells));
    this.#sums = new Float64Array(buffer, sums, 5);
    this.#predicted = new Uint8Array(buffer, predicted, bytes);
    this.#packed = new Uint8Array(buffer, packed, 2 * bytes + 256);
    this.#format = format;
    this.#nodata = nodata ?? (type === 'int32' ? INT32_NULL : Number.NaN);
  }

  /** Rounds cells in place to what the band's type holds. */
  round(cells: Float64Array, band: Band): TileSums {
    const { byteOffset, length } = cells;
    let first = 0;
    while (first < length - 1 && Number.isNaN(cells[first])) first++;
    const origin = cells[first];
    if (length % 2 === 1) new Float64Array(cells.buffer, byteOffset)[length] = Number.NaN;
    const [isFloat32, isWhole] = [band.type === 'float32', band.type === 'int32'];
    this.#codec.roundAndSum(byteOffset, length + (length % 2), isFloat32, isWhole, origin, this.#sums.byteOffset);
    const [count, sum, squares, min, max] = this.#sums;
    // This refuses a value that does not fit.
    if (count > 0) roundToBand(Float64Array.of(min, max), band);
    return { origin, count, sum, squares, min, max };
  }

  /** The bytes last until the next call. */
  encode(cells: Float64Array, { rows, cols }: Window): Uint8Array {
    const [{ tileCols }] = this.#format.images;
    const isWhole = cells.length === this.#padded.length;
    if (!isWhole) this.#padded.fill(0);
    for (let row = 0; row < rows && !isWhole; row++)
      this.#padded.set(cells.subarray(row * cols, (row + 1) * cols), row * tileCols);
    return this.#pack(isWhole ? cells : this.#padded);
  }

  /** The same for a whole tile of one value. */
  encodeConstant(value: number): Uint8Array {
    return this.#pack(this.#padded.fill(value));
  }

  #pack(tile: Float64Array): Uint8Array {
    const bytes = this.#predict(tile);
    if (this.#format.isPlain) return bytes;
    return this.#packed.subarray(0, this.#codec.deflate(bytes.byteOffset, bytes.length, this.#packed.byteOffset));
  }

  #predict(tile: Float64Array): Uint8Array {
    const { type, isPlain, images } = this.#format;
    const [into, nodata] = [this.#predicted, this.#nodata];
    if (isPlain && type !== 'uint8') {
      const cells = Number.isNaN(nodata) ? tile : tile.map((value) => (Number.isNaN(value) ? nodata : value));
      new PLAIN_ARRAYS[type](into.buffer as ArrayBuffer, into.byteOffset, tile.length).set(cells);
    } else {
      this.#codec[PREDICTORS[type]](tile.byteOffset, images[0].tileRows, images[0].tileCols, nodata, into.byteOffset);
    }
    return into;
  }
}
