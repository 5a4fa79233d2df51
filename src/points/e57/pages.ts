// An E57 file is pages of 1,024 bytes that each end in a checksum. Logical offsets leave the checksums out.
import { type ByteSource, dataViewOf } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';

export const PAGE_SIZE = 1024;
const PAYLOAD = 1020;

export function damagedE57(name: string, problem: string): PointbinError {
  return new PointbinError('BAD_DATA', `${name}: ${problem}; fetch or export the file again`);
}

export function toLogical(physical: number): number {
  return Math.floor(physical / PAGE_SIZE) * PAYLOAD + (physical % PAGE_SIZE);
}

export function toPhysical(logical: number): number {
  return Math.floor(logical / PAYLOAD) * PAGE_SIZE + (logical % PAYLOAD);
}

/** The whole pages that hold the logical bytes from `start` to `end`, and the logical offset of the first. */
export function pagesOf(start: number, end: number): { offset: number; length: number; logical: number } {
  const [first, last] = [Math.floor(start / PAYLOAD), Math.ceil(end / PAYLOAD)];
  return { offset: first * PAGE_SIZE, length: (last - first) * PAGE_SIZE, logical: first * PAYLOAD };
}

/** CRC-32C, twelve bytes at a step: table n has the effect of a byte that n others follow. */
const TABLES = new Int32Array(12 * 256);
for (let at = 0; at < TABLES.length; at++) {
  let crc = at < 256 ? at : TABLES[at - 256];
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0x82f63b78 : 0);
  TABLES[at] = crc;
}

function effectOf(word: number, table: number): number {
  return (
    TABLES[table + 768 + (word & 255)] ^
    TABLES[table + 512 + ((word >>> 8) & 255)] ^
    TABLES[table + 256 + ((word >>> 16) & 255)] ^
    TABLES[table + (word >>> 24)]
  );
}

function checksum(view: DataView, start: number): number {
  let crc = -1;
  for (let at = start; at < start + PAYLOAD; at += 12) {
    const later = effectOf(view.getInt32(at + 4, true), 1024) ^ effectOf(view.getInt32(at + 8, true), 0);
    crc = effectOf(crc ^ view.getInt32(at, true), 2048) ^ later;
  }
  return ~crc;
}

/** Checks the pages that lie at `offset` of a file, and moves their payloads together in place. */
export function unpage(pages: Uint8Array, offset: number, name: string): Uint8Array {
  const view = dataViewOf(pages);
  const count = Math.floor(pages.length / PAGE_SIZE);
  for (let page = 0, start = 0; page < count; page++, start += PAGE_SIZE) {
    if (checksum(view, start) !== view.getInt32(start + PAYLOAD))
      throw damagedE57(name, `byte ${offset + start}: a page does not match its checksum`);
    pages.copyWithin(page * PAYLOAD, start, start + PAYLOAD);
  }
  return pages.subarray(0, count * PAYLOAD);
}

export async function readLogical(bytes: ByteSource, start: number, length: number): Promise<Uint8Array> {
  const pages = pagesOf(start, start + length);
  const data = unpage(new Uint8Array(await bytes.read(pages.offset, pages.length)), pages.offset, bytes.name);
  const wanted = data.subarray(start - pages.logical, start - pages.logical + length);
  if (wanted.length < length)
    throw damagedE57(bytes.name, `byte ${toPhysical(start)}: a section runs past the end of the file`);
  return wanted;
}
