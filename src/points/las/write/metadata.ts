// The VLRs and EVLRs of a new LAS file.
import { PointbinError, type Warn } from '../../../base/errors.ts';
import { bytesOf } from '../../../base/io.ts';
import type { Crs } from '../../../crs/crs.ts';
import { DIRECTORY_TAG, DOUBLES_TAG, encodeGeoKeys, TEXT_TAG } from '../../../crs/geokey-directory.ts';
import { crsToGeoKeys, crsToWkt } from '../../../crs/resolve.ts';
import { LASZIP_VLR } from '../../laz/compression.ts';
import type { Schema } from '../../write/schema.ts';
import { PROJECTION_USER, WKT_BIT, WKT_RECORD } from '../crs.ts';
import { EXTRA_BYTES } from '../extra-bytes.ts';
import { FIRST_EXTENDED_FORMAT } from '../point-formats.ts';
import { COPC_INFO, EVLR_HEADER_BYTES, type Evlr, hasId, type RecordId, VLR_HEADER_BYTES, type Vlr } from '../vlrs.ts';
import { extraBytesRecord } from './descriptors.ts';
import { pointBits } from './encoding.ts';
import { hasWaves } from './format.ts';
import type { LasPlan } from './plan.ts';

export interface Metadata {
  readonly vlrs: readonly Vlr[];
  /** Of the first input, which still holds their data. */
  readonly evlrs: readonly Evlr[];
  /** But for the kind of time, which may depend on the points. */
  readonly globalEncoding: number;
}

export const WAVEFORMS: RecordId = { userId: 'LASF_Spec', recordId: 65_535 };
/** The spatial index of LAStools, which names points by their numbers. */
const LAX_INDEX: RecordId = { userId: 'LAStools', recordId: 30 };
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

function isCrsRecord({ userId, recordId }: RecordId): boolean {
  return userId === PROJECTION_USER || (userId === 'liblas' && recordId === WKT_RECORD);
}

/** The waveforms themselves, or one of the descriptions of their packets. */
function isWaveRecord({ userId, recordId }: RecordId): boolean {
  return userId === WAVEFORMS.userId && (recordId === WAVEFORMS.recordId || (recordId >= 100 && recordId <= 354));
}

/** The input's records carry over, but for those that describe its compression, its index, or what has changed. */
export async function metadataFor(schema: Schema, plan: LasPlan, warn: Warn): Promise<Metadata> {
  const { las, crs } = schema;
  const { minorVersion, pointFormat } = plan;
  const hadWkt = ((las?.header.globalEncoding ?? 0) & WKT_BIT) !== 0;
  const asWkt = minorVersion >= 4 && (hadWkt || pointFormat >= FIRST_EXTENDED_FORMAT);
  const isSameKind = minorVersion === las?.header.minorVersion && pointFormat === las.header.pointFormat;
  const keepsCrs = las?.keepsCrs && (isSameKind || asWkt === hadWkt);
  const extraBytes = await extraBytesRecord(schema, plan);
  const carries = (record: RecordId): boolean => {
    if (hasId(record, LASZIP_VLR) || hasId(record, LAX_INDEX) || record.userId === COPC_INFO.userId) return false;
    if (hasId(record, EXTRA_BYTES)) return !extraBytes;
    return isWaveRecord(record) ? hasWaves(pointFormat) : keepsCrs || !isCrsRecord(record);
  };
  const vlrs = las?.header.vlrs.filter(carries) ?? [];
  let evlrs = las?.header.evlrs.filter(carries) ?? [];
  if (las && minorVersion < 3) {
    for (const evlr of evlrs)
      vlrs.push({ ...evlr, data: await las.read(evlr.offset, Math.min(evlr.length, LONGEST_VLR + 1)) });
    evlrs = [];
  }
  vlrs.push(...(keepsCrs ? [] : crsRecords(crs, asWkt)), ...(extraBytes?.data.length ? [extraBytes] : []));
  const wktBit = (keepsCrs ? hadWkt : asWkt) ? WKT_BIT : 0;
  return { vlrs, evlrs, globalEncoding: wktBit | pointBits(schema, plan, warn) };
}

function encodeRecordHeader({ userId, recordId, description }: Omit<Vlr, 'data'>, size: number): Buffer {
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

export function encodeEvlrHeader(evlr: Omit<Evlr, 'offset'>): Uint8Array {
  const header = encodeRecordHeader(evlr, EVLR_HEADER_BYTES);
  header.writeBigUInt64LE(BigInt(evlr.length), 20);
  return header;
}
