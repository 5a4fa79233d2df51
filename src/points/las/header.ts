import { type ByteSource, dataViewOf } from '../../base/bytes/byte-source.ts';
import { PointbinError, type Warn } from '../../base/errors.ts';
import { formatCount, MEGABYTE } from '../../base/format.ts';
import type { Box } from '../../region/box.ts';
import { type RecordLayout, withUniqueNames } from '../records/layout.ts';
import type { Triple } from '../source.ts';
import { EXTRA_BYTES, extraFields } from './extra-bytes.ts';
import { BASE_RECORD_LENGTHS, impliedFields, standardFields } from './point-formats.ts';
import { type Evlr, parseVlrs, readEvlrs, readRecords, readString, readUint64, type Vlr } from './vlrs.ts';

/** The size of the header in LAS 1.0 to 1.4. */
export const HEADER_SIZES: readonly number[] = [227, 227, 227, 235, 375];
const MOST_VLR_BYTES = 16 * MEGABYTE;

/** The fixed part of the header. */
interface PublicHeader {
  /** The header as stored, for the fields that only a writer needs. */
  readonly raw: Uint8Array;
  /** The major version is always 1. */
  readonly minorVersion: number;
  readonly globalEncoding: number;
  readonly systemId: string;
  readonly software: string;
  readonly pointOffset: number;
  /** 0 to 10, without the bits that mark compression. */
  readonly pointFormat: number;
  readonly compressed: boolean;
  readonly recordLength: number;
  /** What the header claims. */
  readonly count: number;
  readonly scale: Triple;
  readonly offset: Triple;
  /** What the header claims; null if that is not a box, or there are no points. */
  readonly bounds: Box | null;
}

export interface LasHeader extends PublicHeader {
  readonly vlrs: readonly Vlr[];
  /** The waveform record of LAS 1.3 is one of them. */
  readonly evlrs: readonly Evlr[];
  /** The standard fields, then the extra bytes that are described. */
  readonly layout: RecordLayout;
}

/** Reads everything but the points from a seekable source. */
export async function readLasHeader(source: ByteSource, warn: Warn): Promise<LasHeader> {
  const warnOf: Warn = (message) => warn(`${source.name}: ${message}`);
  const header = parseHeader(await source.read(0, Math.max(...HEADER_SIZES)), source, warnOf);
  const { raw, pointOffset, pointFormat, recordLength } = header;
  const vlrBytes = await source.read(raw.length, Math.min(pointOffset - raw.length, MOST_VLR_BYTES));
  const vlrs = parseVlrs(vlrBytes, dataViewOf(raw).getUint32(100, true));
  const evlrs = await findEvlrs(source, header, warnOf);
  const descriptors = await readRecords(source, { vlrs, evlrs }, EXTRA_BYTES);
  const fields = withUniqueNames([
    ...standardFields(pointFormat, header.scale, header.offset),
    ...extraFields(descriptors, BASE_RECORD_LENGTHS[pointFormat], recordLength, warnOf),
  ]);
  return { ...header, vlrs, evlrs, layout: { recordLength, fields, implied: impliedFields(pointFormat) } };
}

function parseHeader(bytes: Uint8Array, { name, size }: ByteSource, warn: Warn): PublicHeader {
  const damaged = (at: number, problem: string): PointbinError =>
    new PointbinError(
      'BAD_DATA',
      `${name}: byte ${at}: ${problem}; the LAS header is damaged, so fetch the file again`,
    );
  if (bytes.length < HEADER_SIZES[0]) throw damaged(bytes.length, 'the file ends');
  if (readString(bytes, 0, 4) !== 'LASF') throw damaged(0, 'the signature is not LASF');
  const view = dataViewOf(bytes);
  const [major, minorVersion] = bytes.subarray(24, 26);
  const pointFormat = bytes[104] & 63;
  // LAS 1.5 only appends to the header of 1.4.
  if (major !== 1 || minorVersion > 5 || pointFormat >= BASE_RECORD_LENGTHS.length) {
    const found = `is LAS ${major}.${minorVersion} with point format ${pointFormat}`;
    throw new PointbinError('UNSUPPORTED', `${name}: ${found}; save it as LAS 1.0 to 1.4 with a format from 0 to 10`);
  }
  const headerSize = view.getUint16(94, true);
  const pointOffset = view.getUint32(96, true);
  const recordLength = view.getUint16(105, true);
  const triple = (at: number, step: number): Triple => [
    view.getFloat64(at, true),
    view.getFloat64(at + step, true),
    view.getFloat64(at + 2 * step, true),
  ];
  const [scale, offset] = [triple(131, 8), triple(155, 8)];
  if (headerSize < HEADER_SIZES[0]) throw damaged(94, `a header cannot be ${headerSize} bytes long`);
  if (headerSize > (size as number)) throw damaged(size as number, 'the file ends');
  if (pointOffset < headerSize) throw damaged(96, `the points cannot start at byte ${pointOffset}`);
  if (recordLength < BASE_RECORD_LENGTHS[pointFormat]) {
    throw damaged(105, `${recordLength} bytes are too few for a record of point format ${pointFormat}`);
  }
  const raw = new Uint8Array(headerSize);
  raw.set(bytes.subarray(0, headerSize));
  const count = pointCount(raw, minorVersion, warn);
  if (count > 0 && !scale.every((step) => step !== 0 && Number.isFinite(step))) {
    throw damaged(131, `the scale is ${scale.join(', ')}`);
  }
  if (count > 0 && !offset.every(Number.isFinite)) throw damaged(155, `the offset is ${offset.join(', ')}`);
  const [max, min] = [triple(179, 16), triple(187, 16)];
  const isBox = min.every((low, axis) => low <= max[axis] && Number.isFinite(max[axis] - low));
  return {
    raw,
    minorVersion,
    globalEncoding: minorVersion >= 2 ? view.getUint16(6, true) : 0,
    systemId: readString(bytes, 26, 32),
    software: readString(bytes, 58, 32),
    pointOffset,
    pointFormat,
    compressed: bytes[104] > 63,
    recordLength,
    count,
    scale,
    offset,
    bounds: isBox && count > 0 ? { min, max } : null,
  };
}

/** Whether the header has the fields that `minor` added. Some files state a version whose header they lack. */
function hasFieldsOf(minor: number, raw: Uint8Array, minorVersion: number): boolean {
  return minorVersion >= minor && raw.length >= HEADER_SIZES[minor];
}

function pointCount(raw: Uint8Array, minorVersion: number, warn: Warn): number {
  const view = dataViewOf(raw);
  const legacy = view.getUint32(107, true);
  const wide = hasFieldsOf(4, raw, minorVersion) ? readUint64(view, 247) : 0;
  if (legacy === 0 || wide >= 2 ** 32) return wide;
  // Where the two disagree, the specification has readers follow the legacy count.
  if (wide !== 0 && wide !== legacy) {
    warn(`the header counts both ${formatCount(legacy)} and ${formatCount(wide)} points; using the first`);
  }
  return legacy;
}

async function findEvlrs(source: ByteSource, header: PublicHeader, warn: Warn): Promise<Evlr[]> {
  const { raw, minorVersion, pointOffset } = header;
  const view = dataViewOf(raw);
  const from = async (start: number, count: number): Promise<Evlr[]> =>
    start >= pointOffset ? readEvlrs(source, start, count) : [];
  const count = hasFieldsOf(4, raw, minorVersion) ? view.getUint32(243, true) : 0;
  if (count === 0) return hasFieldsOf(3, raw, minorVersion) ? from(readUint64(view, 227), 1) : [];
  const evlrs = await from(readUint64(view, 235), count);
  if (evlrs.length < count) warn(`only ${evlrs.length} of its ${formatCount(count)} extended VLRs can be read`);
  return evlrs;
}
