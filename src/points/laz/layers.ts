// A layered chunk is its first record, its number of points, the size of each layer, and the layers.
import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { bytesOf } from '../../base/io.ts';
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

export function joinLayers(firstRecord: Uint8Array, count: number, layers: readonly Uint8Array[]): Uint8Array {
  const directory = Uint32Array.from([count, ...layers.map(({ length }) => length)]);
  return Buffer.concat([firstRecord, bytesOf(directory), ...layers]);
}
