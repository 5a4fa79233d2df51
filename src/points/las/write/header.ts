import { PointbinError } from '../../../base/errors.ts';
import { version } from '../../../base/version.ts';
import type { LasOrigin } from '../../write/schema.ts';
import { HEADER_SIZES } from '../header.ts';
import { FIRST_EXTENDED_FORMAT } from '../point-formats.ts';
import type { LasPlan } from './plan.ts';
import type { Totals } from './totals.ts';

export interface HeaderFacts {
  /** The start of the header: the project's and the source's ids, the system and the date. */
  readonly identity: Uint8Array;
  readonly globalEncoding: number;
  readonly isCompressed: boolean;
  readonly pointOffset: number;
  readonly vlrCount: number;
  readonly evlrs: { readonly start: number; readonly count: number; readonly waveforms: number };
}

const IDENTITY_BYTES = 94;
const COMPRESSED = 128;

function freshIdentity(): Uint8Array {
  const bytes = Buffer.alloc(IDENTITY_BYTES);
  const now = new Date();
  bytes.write('LASF');
  bytes.write('OTHER', 26);
  bytes.writeUInt16LE(1 + Math.floor((+now - Date.UTC(now.getUTCFullYear(), 0)) / 864e5), 90);
  bytes.writeUInt16LE(now.getUTCFullYear(), 92);
  return bytes;
}

/** That of the first input, if they are LAS. A file that joins several sources has no source id. */
export function identityOf(origin: LasOrigin | undefined): Uint8Array {
  if (!origin) return freshIdentity();
  const bytes = origin.header.raw.slice(0, IDENTITY_BYTES);
  return origin.others?.sharesSourceId === false ? bytes.fill(0, 4, 6) : bytes;
}

export function encodeLasHeader(
  { minorVersion, pointFormat, layout }: Pick<LasPlan, 'minorVersion' | 'pointFormat' | 'layout'>,
  facts: HeaderFacts,
  totals: Totals,
): Uint8Array {
  const { count, byReturn } = totals;
  if (count >= 2 ** 32 && minorVersion < 4)
    throw new PointbinError('LIMIT', `LAS 1.${minorVersion} cannot count ${count} points; give \`lasVersion: '1.4'\``);
  const bytes = Buffer.alloc(HEADER_SIZES[minorVersion]);
  bytes.set(facts.identity);
  if (minorVersion >= 2) bytes.writeUInt16LE(facts.globalEncoding, 6);
  bytes.set([1, minorVersion], 24);
  bytes.fill(0, 58, 90).write(`pointbin ${version()}`, 58, 32);
  bytes.writeUInt16LE(bytes.length, 94);
  bytes.writeUInt32LE(facts.pointOffset, 96);
  bytes.writeUInt32LE(facts.vlrCount, 100);
  bytes[104] = pointFormat | (facts.isCompressed ? COMPRESSED : 0);
  bytes.writeUInt16LE(layout.recordLength, 105);
  if (pointFormat < FIRST_EXTENDED_FORMAT && count < 2 ** 32) {
    for (const [at, value] of [count, ...byReturn.subarray(1, 6)].entries()) bytes.writeUInt32LE(value, 107 + 4 * at);
  }
  for (const [axis, { scale = 1, offset = 0 }] of layout.fields.slice(0, 3).entries()) {
    const ends = [totals.min[axis], totals.max[axis]].map((stored) => (count > 0 ? stored * scale + offset : 0));
    bytes.writeDoubleLE(scale, 131 + 8 * axis);
    bytes.writeDoubleLE(offset, 155 + 8 * axis);
    bytes.writeDoubleLE(Math.max(...ends), 179 + 16 * axis);
    bytes.writeDoubleLE(Math.min(...ends), 187 + 16 * axis);
  }
  if (minorVersion >= 3) bytes.writeBigUInt64LE(BigInt(facts.evlrs.waveforms), 227);
  if (minorVersion < 4) return bytes;
  bytes.writeBigUInt64LE(BigInt(facts.evlrs.start), 235);
  bytes.writeUInt32LE(facts.evlrs.count, 243);
  for (const [at, value] of [count, ...byReturn.subarray(1)].entries())
    bytes.writeBigUInt64LE(BigInt(value), 247 + 8 * at);
  return bytes;
}
