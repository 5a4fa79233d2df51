import { type ByteSource, dataViewOf } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import type { Field, RecordLayout } from '../records/layout.ts';

export interface SpocHeader {
  readonly wkt: string;
  readonly count: number;
  readonly isCompressed: boolean;
  readonly layout: RecordLayout;
  /** Where the records or the columns start. */
  readonly dataOffset: number;
}

export const SPOC_VERSION = '0.1';

/** The signature, the version and the length of the WKT. */
const BEFORE_WKT = 8;
/** The number of extra fields, the number of points and the compression flag. */
const AFTER_WKT = 10;
const FIXED_LENGTH = 40;
const FIXED_FIELDS: readonly Field[] = [
  { name: 'x', type: 'float64', at: 0 },
  { name: 'y', type: 'float64', at: 8 },
  { name: 'z', type: 'float64', at: 16 },
  { name: 'classification', type: 'uint32', at: 24 },
  { name: 'point_source_id', type: 'uint32', at: 28 },
  { name: 'intensity', type: 'uint16', at: 32 },
  { name: 'red', type: 'uint16', at: 34 },
  { name: 'green', type: 'uint16', at: 36 },
  { name: 'blue', type: 'uint16', at: 38 },
];

/** A plain record. A compressed file has a column for each of its fields, in the same order. */
export function spocLayout(extraFields: number): RecordLayout {
  const extras = Array.from(
    { length: extraFields },
    (_, index): Field => ({ name: `extra${index}`, type: 'uint64', at: FIXED_LENGTH + 8 * index }),
  );
  return { recordLength: FIXED_LENGTH + 8 * extraFields, fields: [...FIXED_FIELDS, ...extras] };
}

export async function readSpocHeader(bytes: ByteSource): Promise<SpocHeader> {
  const { name } = bytes;
  const read = async (offset: number, length: number): Promise<Uint8Array> => {
    const found = await bytes.read(offset, length);
    if (found.length === length) return found;
    throw new PointbinError('BAD_DATA', `${name}: ends at byte ${bytes.size}, inside its SPOC header; fetch it again`);
  };
  const start = await read(0, BEFORE_WKT);
  const version = `${start[4]}.${start[5]}`;
  if (version !== SPOC_VERSION) {
    throw new PointbinError('UNSUPPORTED', `${name}: is SPOC ${version}; save it as version ${SPOC_VERSION} or as LAS`);
  }
  const wktLength = dataViewOf(start).getUint16(6, true);
  const rest = await read(BEFORE_WKT, wktLength + AFTER_WKT);
  const header: SpocHeader = {
    wkt: new TextDecoder().decode(rest.subarray(0, wktLength)),
    count: Number(dataViewOf(rest).getBigUint64(wktLength + 1, true)),
    isCompressed: rest[wktLength + 9] !== 0,
    layout: spocLayout(rest[wktLength]),
    dataOffset: BEFORE_WKT + rest.length,
  };
  // Early files have the same version number, but eight bytes for the length. Without a WKT, that reads as no points.
  const isEmptyWithData =
    wktLength === 0 && header.count === 0 && !header.isCompressed && bytes.size !== header.dataOffset;
  if (header.wkt.startsWith('\0\0\0\0\0\0') || isEmptyWithData) {
    const remedy = 'write it again with a current SPOC library';
    throw new PointbinError(
      'UNSUPPORTED',
      `${name}: has a damaged header, or that of SPOC before August 2022; ${remedy}`,
    );
  }
  return header;
}
