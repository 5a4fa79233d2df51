import type { ByteSource } from '../../base/bytes/byte-source.ts';
import type { Warn } from '../../base/errors.ts';
import type { Crs } from '../../crs/crs.ts';
import { DIRECTORY_TAG, DOUBLES_TAG, decodeGeoKeys, TEXT_TAG } from '../../crs/geokey-directory.ts';
import { crsOfFile } from '../../crs/parse.ts';
import type { LasHeader } from './header.ts';
import { hasId, type RecordId, readRecords } from './vlrs.ts';

export const PROJECTION_USER = 'LASF_Projection';
export const WKT_RECORD = 2112;
/** Where PDAL keeps WKT 2 and PROJJSON, and libLAS its WKT. */
const OTHER_RECORDS = [
  { userId: PROJECTION_USER, recordId: 4224 },
  { userId: 'PDAL', recordId: 4225 },
  { userId: 'liblas', recordId: WKT_RECORD },
];
/** In the global encoding: the WKT governs, and not the GeoKeys. */
export const WKT_BIT = 16;

export function isCrsRecord(record: RecordId): boolean {
  return record.userId === PROJECTION_USER || OTHER_RECORDS.some((other) => hasId(record, other));
}

export async function readLasCrs(bytes: ByteSource, las: LasHeader, warn: Warn): Promise<Crs | null> {
  // Copied, as the numbers in a record are not aligned.
  const read = async (recordId: number, userId = PROJECTION_USER): Promise<Uint8Array> =>
    new Uint8Array((await readRecords(bytes, las, { userId, recordId })).at(-1) ?? []);
  const [directory, doubles] = [await read(DIRECTORY_TAG), await read(DOUBLES_TAG)];
  const geoKeys = decodeGeoKeys({
    directory: new Uint16Array(directory.buffer, 0, directory.length >> 1),
    doubles: new Float64Array(doubles.buffer, 0, doubles.length >> 3),
    text: Buffer.from(await read(TEXT_TAG)).toString('latin1'),
  });
  const texts = [Buffer.from(await read(WKT_RECORD)).toString()];
  for (const { recordId, userId } of OTHER_RECORDS) texts.push(Buffer.from(await read(recordId, userId)).toString());
  return crsOfFile(bytes.name, las.globalEncoding & WKT_BIT ? [...texts, geoKeys] : [geoKeys, ...texts], warn);
}
