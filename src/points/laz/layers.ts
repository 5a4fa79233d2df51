// A layered chunk is its first record, its number of points, the size of each layer, and the layers.
import { dataViewOf } from '../../base/bytes/byte-source.ts';
import type { Span } from './input-stream.ts';

export interface LayerDirectory {
  readonly count: number;
  /** From the start of the chunk. A layer whose field never changes is empty. */
  readonly layers: readonly Span[];
  /** That of the whole chunk. */
  readonly size: number;
}

/** The bytes between the first record and the first layer. */
export function directorySize(layerCount: number): number {
  return 4 * (1 + layerCount);
}

export function decodeDirectory(bytes: Uint8Array, recordLength: number): LayerDirectory {
  const view = dataViewOf(bytes);
  const layers: Span[] = [];
  let offset = recordLength + bytes.length;
  for (let at = 4; at < bytes.length; at += 4) {
    const size = view.getUint32(at, true);
    layers.push({ offset, size });
    offset += size;
  }
  return { count: view.getUint32(0, true), layers, size: offset };
}

export function encodeDirectory(count: number, layerSizes: readonly number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(directorySize(layerSizes.length)));
  for (const [at, value] of [count, ...layerSizes].entries()) view.setUint32(4 * at, value, true);
  return new Uint8Array(view.buffer);
}
