// The JavaScript side of assembly/index.ts.
import { instantiate, type WasmMemory } from '../../base/wasm.ts';

type Predict = (cells: number, rows: number, cols: number, nodata: number, into: number) => void;

/** Cells, bytes and sums are addresses in `memory`. */
export interface TileCodec
  extends Record<'predictBytes' | 'predictInt32' | 'predictFloat32' | 'predictFloat64', Predict> {
  readonly memory: WasmMemory;
  allocate(size: number): number;
  reset(): void;
  roundAndSum(cells: number, count: number, isFloat32: boolean, isWhole: boolean, origin: number, sums: number): void;
  deflate(bytes: number, length: number, into: number): number;
  restoreFloat32(bytes: number, rows: number, cols: number, into: number): void;
}

export function createTileCodec(): TileCodec {
  return instantiate<TileCodec>('geotiff');
}

let restorer: TileCodec | undefined;

/** Undoes the predictor of floats in place, for rows of float32 with a multiple of 4 cells. */
export function restoreFloats(bytes: Uint8Array, cols: number): void {
  restorer ??= createTileCodec();
  const rowBytes = 4 * cols;
  const step = rowBytes * Math.ceil(2 ** 16 / rowBytes);
  restorer.reset();
  const [from, into] = [restorer.allocate(step), restorer.allocate(step)];
  const memory = new Uint8Array(restorer.memory.buffer);
  for (let at = 0; at < bytes.length; at += step) {
    const rows = bytes.subarray(at, at + step);
    memory.set(rows, from);
    restorer.restoreFloat32(from, rows.length / rowBytes, cols, into);
    rows.set(memory.subarray(into, into + rows.length));
  }
}
