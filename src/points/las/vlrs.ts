import { type ByteSource, dataViewOf } from '../../base/bytes/byte-source.ts';

export const VLR_HEADER_BYTES = 54;
export const EVLR_HEADER_BYTES = 60;
/** Each costs a read, and no real file has more than a handful. */
const MOST_EVLRS = 1024;

export interface RecordId {
  readonly userId: string;
  readonly recordId: number;
}

export const COPC_INFO: RecordId = { userId: 'copc', recordId: 1 };
export const COPC_HIERARCHY: RecordId = { userId: 'copc', recordId: 1000 };

/** A variable length record. */
export interface Vlr extends RecordId {
  readonly description: string;
  readonly data: Uint8Array;
}

/** An extended record, after the points. Its data can be gigabytes of waveforms, so it stays in the file. */
export interface Evlr extends RecordId {
  readonly description: string;
  /** Where its data starts. */
  readonly offset: number;
  readonly length: number;
}

export function hasId(record: RecordId, { userId, recordId }: RecordId): boolean {
  return record.recordId === recordId && record.userId === userId;
}

/** A fixed-width string. What follows its first NUL is often left-over memory. */
export function readString(bytes: Uint8Array, at: number, width: number): string {
  const field = Buffer.from(bytes.buffer, bytes.byteOffset + at, width);
  const end = field.indexOf(0);
  const text = field.subarray(0, end < 0 ? width : end);
  const utf8 = text.toString('utf8');
  return (utf8.includes('\ufffd') ? text.toString('latin1') : utf8).trim();
}

export function readUint64(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}

/** The VLRs in `bytes`, which lie between the header and the points. `count` can be too high. */
export function parseVlrs(bytes: Uint8Array, count: number): Vlr[] {
  const view = dataViewOf(bytes);
  const vlrs: Vlr[] = [];
  let at = 0;
  while (vlrs.length < count && at + VLR_HEADER_BYTES <= bytes.length) {
    const start = at + VLR_HEADER_BYTES;
    const end = start + view.getUint16(at + 20, true);
    const userId = readString(bytes, at + 2, 16);
    const recordId = view.getUint16(at + 18, true);
    const isPadding = userId === '' && recordId === 0 && end === start;
    if (isPadding) break;
    vlrs.push({ userId, recordId, description: readString(bytes, at + 22, 32), data: bytes.slice(start, end) });
    at = end;
  }
  return vlrs;
}

/** The EVLRs from `start`, as far as they make sense: an offset can outlive a rewrite of the file. */
export async function readEvlrs(source: ByteSource, start: number, count: number): Promise<Evlr[]> {
  const evlrs: Evlr[] = [];
  let at = start;
  while (evlrs.length < Math.min(count, MOST_EVLRS)) {
    const bytes = await source.read(at, EVLR_HEADER_BYTES);
    if (bytes.length < EVLR_HEADER_BYTES) break;
    const view = dataViewOf(bytes);
    const userId = readString(bytes, 2, 16);
    const offset = at + EVLR_HEADER_BYTES;
    const length = readUint64(view, 20);
    if (!/^[ -~]+$/.test(userId) || offset + length > (source.size as number)) break;
    evlrs.push({ userId, recordId: view.getUint16(18, true), description: readString(bytes, 28, 32), offset, length });
    at = offset + length;
  }
  return evlrs;
}

/** The data of each record with this id, VLRs first. For metadata: an EVLR too long to be that is left out. */
export async function readRecords(
  source: ByteSource,
  { vlrs, evlrs }: { readonly vlrs: readonly Vlr[]; readonly evlrs: readonly Evlr[] },
  id: RecordId,
): Promise<Uint8Array[]> {
  const found = vlrs.filter((vlr) => hasId(vlr, id)).map((vlr) => vlr.data);
  const last = evlrs.findLast((evlr) => hasId(evlr, id) && evlr.length <= 2 ** 22);
  if (last) found.push(await source.read(last.offset, last.length));
  return found;
}
