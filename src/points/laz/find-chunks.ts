import { type ByteSource, dataViewOf } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import type { LasHeader } from '../las/header.ts';
import type { Chunk } from './chunk-decoder.ts';
import { readChunkTable } from './chunk-table.ts';
import { type Compression, isLayered } from './compression.ts';
import { fieldsOf } from './items.ts';
import { decodeDirectory, directorySize } from './layers.ts';

export interface LazFile {
  readonly bytes: ByteSource;
  readonly las: LasHeader;
  readonly compression: Compression;
}

/** Chunks whose ends only decoding can find, since each is one stream and no table lists them. */
export interface UnlistedChunks {
  readonly start: number;
  readonly end: number;
  readonly chunkSize: number;
}

/** The point data opens with the offset of the chunk table. */
const POINTER_SIZE = 8;
/** From a writer that could not seek back. The real pointer then ends the file. */
const POINTER_AT_END = -1;

/** The chunks that hold the header's points, or as many of them as the file has. */
export async function findChunks(file: LazFile): Promise<Chunk[] | UnlistedChunks> {
  const { bytes, las, compression } = file;
  const { chunkSize } = compression;
  const size = bytes.size as number;
  if (chunkSize === 'none') return { start: las.pointOffset, end: size, chunkSize: las.count };

  const start = las.pointOffset + POINTER_SIZE;
  const pointer = await readPointer(bytes, las.pointOffset);
  const tableAt = pointer === POINTER_AT_END ? await readPointer(bytes, size - POINTER_SIZE) : pointer;
  const isInFile = tableAt > start && tableAt <= size;
  const listed = isInFile ? await listedChunks(file, start, tableAt) : null;
  if (listed) return listed;
  if (isLayered(compression)) return walkLayeredChunks(file, start);
  if (chunkSize !== 'variable') return { start, end: isInFile ? tableAt : size, chunkSize };
  const problem = 'the chunk table is missing or damaged, and chunks of varying size cannot be read without it';
  throw new PointbinError('BAD_DATA', `${bytes.name}: byte ${las.pointOffset}: ${problem}; fetch the file again`);
}

async function readPointer(bytes: ByteSource, offset: number): Promise<number> {
  const pointer = await bytes.read(offset, POINTER_SIZE);
  return pointer.length < POINTER_SIZE ? 0 : Number(dataViewOf(pointer).getBigInt64(0, true));
}

/** Null unless the table accounts for every byte before it and for every point. */
async function listedChunks(
  { bytes, las, compression }: LazFile,
  start: number,
  tableAt: number,
): Promise<Chunk[] | null> {
  const { chunkSize, recordLength } = compression;
  // Each chunk stores a whole record, but some writers close the file with an empty one.
  const mostRows = (tableAt - start) / recordLength + 1;
  const rows = await readChunkTable(bytes, tableAt, chunkSize === 'variable', mostRows);
  const chunks: Chunk[] = [];
  let offset = start;
  let left = las.count;
  for (const row of rows ?? []) {
    const count = Math.min(left, typeof chunkSize === 'number' ? chunkSize : row.count);
    if (count > 0) chunks.push({ offset, size: row.size, count });
    offset += row.size;
    left -= count;
  }
  return offset === tableAt && left === 0 ? chunks : null;
}

/** A layered chunk states its own size. The walk stops at the first that is not whole. */
async function walkLayeredChunks({ bytes, las, compression }: LazFile, start: number): Promise<Chunk[]> {
  const { items, recordLength } = compression;
  const length = directorySize(fieldsOf(items).length);
  const chunks: Chunk[] = [];
  for (let offset = start, left = las.count; left > 0; ) {
    const directory = await bytes.read(offset + recordLength, length);
    if (directory.length < length) break;
    const { count, size } = decodeDirectory(directory, recordLength);
    if (count === 0 || offset + size > (bytes.size as number)) break;
    chunks.push({ offset, size, count: Math.min(count, left) });
    offset += size;
    left -= count;
  }
  return chunks;
}
