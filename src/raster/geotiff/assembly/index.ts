// The loops over the cells and bytes of a tile, in AssemblyScript. ../tile-codec.ts is the other side of these functions.
export { deflate } from './deflate';
export { predictBytes, predictFloat32, predictFloat64, predictInt32, restoreFloat32 } from './predictors';
export { roundAndSum } from './sums';

export function allocate(size: usize): usize {
  return heap.alloc(size);
}

/** Frees everything. Nothing is freed otherwise. */
export function reset(): void {
  heap.reset();
}
