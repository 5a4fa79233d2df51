// The VLRs and EVLRs of a new LAS file.
import { PointbinError } from '../../../base/errors.ts';
import { bytesOf } from '../../../base/io.ts';
import type { Crs } from '../../../crs/crs.ts';
import { DIRECTORY_TAG, DOUBLES_TAG, encodeGeoKeys, TEXT_TAG } from '../../../crs/geokey-directory.ts';
import { crsToGeoKeys, crsToWkt } from '../../../crs/resolve.ts';
import { LASZIP_VLR } from '../../laz/compression.ts';
import type { Field } from '../../records/layout.ts';
import type { Schema } from '../../write/schema.ts';
import { PROJECTION_USER, WKT_BIT, WKT_RECORD } from '../crs.ts';
import { DESCRIPTOR_BYTES, EXTRA_BYTES, EXTRA_TYPES } from '../extra-bytes.ts';
import { FIRST_EXTENDED_FORMAT } from '../point-formats.ts';
import { COPC_INFO, EVLR_HEADER_BYTES, type Evlr, hasId, type RecordId, VLR_HEADER_BYTES, type Vlr } from '../vlrs.ts';
import type { LasPlan } from './plan.ts';

export interface Metadata {
  readonly vlrs: readonly Vlr[];
  /** Of the first input, which still holds their data. */
  readonly evlrs: readonly Evlr[];
  readonly globalEncoding: number;
}

const LONGEST_VLR = 65_535;
const NAME_BYTES = 32;

function crsRecords(crs: Crs | null, asWkt: boolean): Vlr[] {
  if (!crs) return [];
  const record = (recordId: number, data: Uint8Array): Vlr => ({
    userId: PROJECTION_USER,
    recordId,
    description: '',
    data,
  });
  if (asWkt) return [record(WKT_RECORD, Buffer.from(`${crsToWkt(crs)}\0`))];
  const { directory, doubles, text } = encodeGeoKeys(crsToGeoKeys(crs));
  const records = [
    record(DIRECTORY_TAG, bytesOf(directory)),
    record(DOUBLES_TAG, bytesOf(doubles)),
    record(TEXT_TAG, Buffer.from(text)),
  ];
  return records.filter(({ data }) => data.length > 0);
}

function extraBytesRecord(extras: readonly Field[]): Vlr {
  const data = Buffer.alloc(extras.length * DESCRIPTOR_BYTES);
  for (const [index, { name, type }] of extras.entries()) {
    data[index * DESCRIPTOR_BYTES + 2] = EXTRA_TYPES.indexOf(type) + 1;
    data.write(name, index * DESCRIPTOR_BYTES + 4, NAME_BYTES);
  }
  return { ...EXTRA_BYTES, description: '', data };
}

/** The input's records carry over, but for those that describe its compression, its index, or what has changed. */
export async function metadataFor(
  { las, crs }: Schema,
  { minorVersion, pointFormat, extras }: LasPlan,
): Promise<Metadata> {
  const encoding = las?.header.globalEncoding ?? 0;
  const hadWkt = (encoding & WKT_BIT) !== 0;
  const asWkt = minorVersion >= 4 && (hadWkt || pointFormat >= FIRST_EXTENDED_FORMAT);
  const isSameKind = minorVersion === las?.header.minorVersion && pointFormat === las.header.pointFormat;
  const keepsCrs = las?.keepsCrs && (isSameKind || asWkt === hadWkt);
  const carries = (record: RecordId): boolean => {
    if (hasId(record, LASZIP_VLR) || record.userId === COPC_INFO.userId || (extras && hasId(record, EXTRA_BYTES)))
      return false;
    return (
      keepsCrs || !(record.userId === PROJECTION_USER || (record.userId === 'liblas' && record.recordId === WKT_RECORD))
    );
  };
  const vlrs = las?.header.vlrs.filter(carries) ?? [];
  let evlrs = las?.header.evlrs.filter(carries) ?? [];
  if (las && minorVersion < 3) {
    for (const evlr of evlrs)
      vlrs.push({ ...evlr, data: await las.read(evlr.offset, Math.min(evlr.length, LONGEST_VLR + 1)) });
    evlrs = [];
  }
  vlrs.push(...(keepsCrs ? [] : crsRecords(crs, asWkt)), ...(extras?.length ? [extraBytesRecord(extras)] : []));
  const globalEncoding = keepsCrs ? encoding : (encoding & ~WKT_BIT) | (asWkt ? WKT_BIT : 0);
  return { vlrs, evlrs, globalEncoding };
}

function encodeRecordHeader({ userId, recordId, description }: Vlr | Evlr, size: number): Buffer {
  const bytes = Buffer.alloc(size);
  bytes.write(userId, 2, 16);
  bytes.writeUInt16LE(recordId, 18);
  bytes.write(description, size - NAME_BYTES, NAME_BYTES);
  return bytes;
}

export function encodeVlr(vlr: Vlr): Uint8Array {
  if (vlr.data.length > LONGEST_VLR) {
    throw new PointbinError(
      'LIMIT',
      `the record ${vlr.userId} ${vlr.recordId} is too long for a VLR; keep the file as LAS 1.4`,
    );
  }
  const header = encodeRecordHeader(vlr, VLR_HEADER_BYTES);
  header.writeUInt16LE(vlr.data.length, 20);
  return Buffer.concat([header, vlr.data]);
}

export function encodeEvlrHeader(evlr: Evlr): Uint8Array {
  const header = encodeRecordHeader(evlr, EVLR_HEADER_BYTES);
  header.writeBigUInt64LE(BigInt(evlr.length), 20);
  return header;
}
