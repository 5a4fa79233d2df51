import { constants, deflate, deflateSync, type ZlibOptions } from 'node:zlib';
import type { Window } from '../../region/region.ts';
import { INT32_NULL } from '../cell-type.ts';
import type { CellType } from '../raster.ts';
import type { Tiling } from './tiling.ts';

/** Bytes are for colour images. */
export type StoredType = CellType | 'uint8';

export const CELL_BYTES: Readonly<Record<StoredType, number>> = { uint8: 1, int32: 4, float32: 4, float64: 8 };

/** Applies TIFF's predictor for a type to one row of cells, into `bytes` from `start`. */
type PredictRow = (row: Float64Array, bytes: Uint8Array, start: number) => void;

/** Each integer less the one before it. */
const predictIntegers: PredictRow = (row, bytes, start) => {
  const differences = new Int32Array(bytes.buffer, start, row.length);
  let previous = 0;
  for (let i = 0; i < row.length; i++) {
    const value = Number.isNaN(row[i]) ? INT32_NULL : row[i] | 0;
    differences[i] = value - previous;
    previous = value;
  }
};

/** The same for bytes, in which null is 0. */
const predictBytes: PredictRow = (row, bytes, start) => {
  for (let i = 0; i < row.length; i++) bytes[start + i] = (row[i] | 0) - (i > 0 ? row[i - 1] | 0 : 0);
};

/** The floats' bytes sorted by significance, highest first, and then each byte less the one before it. */
function floatPredictor(floats: Float32Array | Float64Array): PredictRow {
  const size = floats.BYTES_PER_ELEMENT;
  const source = new Uint8Array(floats.buffer);
  return (row, bytes, start) => {
    floats.set(row);
    let previous = 0;
    let at = start;
    for (let byte = size - 1; byte >= 0; byte--) {
      for (let i = byte; i < source.length; i += size) {
        bytes[at++] = source[i] - previous;
        previous = source[i];
      }
    }
  };
}

function noPredictor(type: CellType): PredictRow {
  const Cells = { int32: Int32Array, float32: Float32Array, float64: Float64Array }[type];
  return (row, bytes, start) =>
    new Cells(bytes.buffer as ArrayBuffer, start, row.length).set(
      type === 'int32' ? row.map((value) => (Number.isNaN(value) ? INT32_NULL : value)) : row,
    );
}

function predictorFor(type: StoredType, cols: number, isPlain: boolean): PredictRow {
  if (type === 'uint8') return predictBytes;
  if (isPlain) return noPredictor(type);
  return type === 'int32'
    ? predictIntegers
    : floatPredictor(new (type === 'float32' ? Float32Array : Float64Array)(cols));
}

function replacingNulls(predict: PredictRow, nodata: number): PredictRow {
  return (row, bytes, start) => {
    for (let i = 0; i < row.length; i++) if (Number.isNaN(row[i])) row[i] = nodata;
    predict(row, bytes, start);
  };
}

/** Turns the cells of a tile into the bytes of the file. */
export class TileEncoder {
  readonly #tiling: Tiling;
  readonly #rowBytes: number;
  readonly #row: Float64Array;
  readonly #predict: PredictRow;
  readonly #compress: (bytes: Uint8Array, options?: ZlibOptions) => Uint8Array;
  readonly #spares: Uint8Array[] = [];
  readonly #options: ZlibOptions;

  constructor(
    tiling: Tiling,
    { type, isPlain = false, nodata }: { type: StoredType; isPlain?: boolean; nodata?: number },
  ) {
    this.#compress = isPlain ? (bytes) => bytes : deflateSync;
    const { tileRows, tileCols } = tiling;
    this.#tiling = tiling;
    this.#rowBytes = tileCols * CELL_BYTES[type];
    this.#row = new Float64Array(tileCols);
    const predict = predictorFor(type, tileCols, isPlain);
    this.#predict = nodata === undefined ? predict : replacingNulls(predict, nodata);
    // A chunk that holds any result takes one trip to zlib's thread.
    this.#options = { strategy: constants.Z_RLE, chunkSize: tileRows * this.#rowBytes + 1024 };
  }

  /** Compresses on this thread. */
  encode(values: Float64Array, window: Window): Uint8Array {
    const bytes = this.#predicted(values, window);
    const result = this.#compress(bytes, this.#options);
    if (result !== bytes) this.#spares.push(bytes);
    return result;
  }

  /** Compresses on one of Node's own threads, to the same bytes. `values` is free again at once. */
  encodeAside(values: Float64Array, window: Window): Promise<Uint8Array> {
    const bytes = this.#predicted(values, window);
    return new Promise((resolve, reject) => {
      deflate(bytes, this.#options, (error, result) => {
        this.#spares.push(bytes);
        if (error) reject(error);
        else resolve(result);
      });
    });
  }

  /** A whole tile of one value. It is written once or often, so it is worth the best compression. */
  encodeConstant(value: number): Uint8Array {
    const bytes = new Uint8Array(this.#tiling.tileRows * this.#rowBytes);
    this.#predict(this.#row.fill(value), bytes, 0);
    for (let at = this.#rowBytes; at < bytes.length; at += this.#rowBytes) bytes.copyWithin(at, 0, this.#rowBytes);
    return this.#compress(bytes);
  }

  #predicted(values: Float64Array, { rows, cols }: Window): Uint8Array {
    const bytes =
      this.#spares.pop()?.fill(0, rows * this.#rowBytes) ?? new Uint8Array(this.#tiling.tileRows * this.#rowBytes);
    this.#row.fill(0, cols);
    for (let row = 0; row < rows; row++) {
      this.#row.set(values.subarray(row * cols, (row + 1) * cols));
      this.#predict(this.#row, bytes, row * this.#rowBytes);
    }
    return bytes;
  }
}
