// The VLR that says how a file is compressed.

import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import type { LasHeader } from '../las/header.ts';
import { hasId, type RecordId } from '../las/vlrs.ts';
import { hasKnownVersion, type Item, itemsOf } from './items.ts';

export const LASZIP_VLR: RecordId = { userId: 'laszip encoded', recordId: 22204 };

export type RecordShape = Pick<LasHeader, 'pointFormat' | 'recordLength'>;

export interface Compression {
  readonly recordLength: number;
  readonly items: readonly Item[];
  /** Points in each chunk but the last. With "none", the file is one stream and has no chunk table. */
  readonly chunkSize: number | 'variable' | 'none';
}

enum Compressor {
  Pointwise = 1,
  Chunked = 2,
  Layered = 3,
}

const ARITHMETIC_CODER = 0;
const VARIABLE_CHUNKS = 0xffffffff;
/** The LASzip release whose format is written: major, minor, and a 16-bit revision. */
const LASZIP_VERSION = [3, 4, 3, 0];

const AT = { compressor: 0, coder: 2, version: 4, chunkSize: 12, specialEvlrs: 16, itemCount: 32, items: 34 };
const ITEM_SIZE = 6;

/** Whether a chunk has a stream for each field, rather than one for all. */
export function isLayered({ items }: Compression): boolean {
  return items[0].version >= 3;
}

/** The compression that every LAZ reader knows. */
export function usualCompression(shape: RecordShape, chunkSize: number | 'variable'): Compression {
  return { recordLength: shape.recordLength, items: itemsOf(shape.pointFormat, shape.recordLength), chunkSize };
}

export function compressionOf(las: LasHeader, name: string): Compression {
  const { pointFormat, recordLength } = las;
  // Software that rewrites a file can leave the old VLR before its own.
  const vlr = las.vlrs.findLast((candidate) => hasId(candidate, LASZIP_VLR));
  const view = dataViewOf(vlr?.data ?? new Uint8Array(0));
  const items = decodeItems(view);
  if (describe(items) !== describe(itemsOf(pointFormat, recordLength))) {
    const problem = `no laszip VLR describes its ${recordLength}-byte records of point format ${pointFormat}`;
    throw new PointbinError('BAD_DATA', `${name}: is compressed, but ${problem}; fetch the file again`);
  }
  const unsupported = (what: string): PointbinError =>
    new PointbinError(
      'UNSUPPORTED',
      `${name}: the laszip VLR names ${what}, which is unknown; decompress it with laszip`,
    );
  const compressor = view.getUint16(AT.compressor, true);
  const coder = view.getUint16(AT.coder, true);
  if (!(compressor in Compressor)) throw unsupported(`compressor ${compressor}`);
  if (coder !== ARITHMETIC_CODER) throw unsupported(`coder ${coder}`);
  const unknown = items.find((item) => !hasKnownVersion(item));
  if (unknown) throw unsupported(`version ${unknown.version} of item ${unknown.type}`);

  const size = view.getUint32(AT.chunkSize, true);
  const isVariable = size === VARIABLE_CHUNKS || size === 0;
  const chunkSize = compressor === Compressor.Pointwise ? 'none' : isVariable ? 'variable' : size;
  const compression = { recordLength, items, chunkSize } as const;
  if (isLayered(compression) && (chunkSize === 'none' || items.some((item) => item.version !== items[0].version))) {
    throw unsupported('a mixture of versions');
  }
  return compression;
}

/** Undefined for LAS; and if the record that says so is damaged, which reading the points reports. */
export function soundCompression(las: LasHeader): Compression | undefined {
  try {
    return las.compressed ? compressionOf(las, '') : undefined;
  } catch {
    return undefined;
  }
}

export function encodeCompression(compression: Compression): Uint8Array {
  const { items, chunkSize } = compression;
  const data = new Uint8Array(AT.items + items.length * ITEM_SIZE);
  const view = new DataView(data.buffer);
  view.setUint16(AT.compressor, isLayered(compression) ? Compressor.Layered : Compressor.Chunked, true);
  data.set(LASZIP_VERSION, AT.version);
  view.setUint32(AT.chunkSize, typeof chunkSize === 'number' ? chunkSize : VARIABLE_CHUNKS, true);
  // Their count and their offset are both -1.
  data.fill(0xff, AT.specialEvlrs, AT.itemCount);
  const words = [items.length, ...items.flatMap(({ type, size, version }) => [type, size, version])];
  for (const [at, word] of words.entries()) view.setUint16(AT.itemCount + 2 * at, word, true);
  return data;
}

/** None if the VLR is too short for them. */
function decodeItems(view: DataView): Item[] {
  const count = view.byteLength < AT.items ? 0 : view.getUint16(AT.itemCount, true);
  if (view.byteLength < AT.items + count * ITEM_SIZE) return [];
  return Array.from({ length: count }, (_, index) => {
    const [type, size, version] = [0, 2, 4].map((at) => view.getUint16(AT.items + index * ITEM_SIZE + at, true));
    return { type, size, version };
  });
}

function describe(items: readonly Item[]): string {
  return items.map(({ type, size }) => `${type}:${size}`).join();
}
