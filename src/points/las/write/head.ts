// All that a LAS file says besides its points: planned for a new file, or taken from one that is being added to.
import type { Warn } from '../../../base/errors.ts';
import { LASZIP_VLR } from '../../laz/compression.ts';
import { copyRange } from '../../write/append.ts';
import type { LasOrigin, Schema } from '../../write/schema.ts';
import type { Target } from '../../write/writer.ts';
import { HEADER_SIZES } from '../header.ts';
import { type Evlr, hasId, type Vlr } from '../vlrs.ts';
import { timeBit } from './encoding.ts';
import { encodeLasHeader, type HeaderFacts, identityOf } from './header.ts';
import { describesStorage, encodeEvlrHeader, encodeVlr, metadataFor, WAVEFORMS } from './metadata.ts';
import type { LasPlan } from './plan.ts';
import type { Totals } from './totals.ts';

export interface LasHead {
  readonly plan: LasPlan;
  readonly identity: Uint8Array;
  readonly vlrs: readonly Vlr[];
  /** Their data is still in `origin`. */
  readonly evlrs: readonly Evlr[];
  readonly origin?: Pick<LasOrigin, 'header' | 'read'>;
  /** The header's global encoding, which may depend on the least and greatest GPS time. */
  encodingFor(times: Float64Array): number;
}

/** What LAS 1.0 has before its points. */
const POINT_SIGNATURE = Uint8Array.of(0xdd, 0xcc);

export async function headFor(schema: Schema, plan: LasPlan, warn: Warn): Promise<LasHead> {
  const { vlrs, evlrs, globalEncoding } = await metadataFor(schema, plan, warn);
  const encodingFor = (times: Float64Array): number => globalEncoding | timeBit(schema, times, warn);
  return { plan, identity: identityOf(schema.las), vlrs, evlrs, origin: schema.las, encodingFor };
}

/** That of a file, without the records that tell how its points are stored. */
export function headOf(origin: Pick<LasOrigin, 'header' | 'read'>): LasHead {
  const { minorVersion, pointFormat, layout, vlrs, evlrs, globalEncoding } = origin.header;
  return {
    plan: { minorVersion, pointFormat, layout },
    identity: identityOf(origin),
    vlrs: vlrs.filter((vlr) => !describesStorage(vlr)),
    evlrs: evlrs.filter((evlr) => !describesStorage(evlr)),
    origin,
    encodingFor: () => globalEncoding,
  };
}

/** The VLRs as they lie between the header and the points. */
function encodeVlrs({ plan, vlrs }: Pick<LasHead, 'plan' | 'vlrs'>): Uint8Array {
  return Buffer.concat([...vlrs.map(encodeVlr), ...(plan.minorVersion === 0 ? [POINT_SIGNATURE] : [])]);
}

export const NO_EVLRS: HeaderFacts['evlrs'] = { start: 0, count: 0, waveforms: 0 };

/** A file up to its points. Its length depends on neither `totals` nor `evlrs`, so it can be written twice. */
export function encodeHead(head: Omit<LasHead, 'evlrs'>, totals: Totals, evlrs = NO_EVLRS): Uint8Array {
  const { plan, identity, vlrs } = head;
  const records = encodeVlrs(head);
  const facts = {
    identity,
    globalEncoding: head.encodingFor(totals.times),
    isCompressed: vlrs.some((vlr) => hasId(vlr, LASZIP_VLR)),
    pointOffset: HEADER_SIZES[plan.minorVersion] + records.length,
    vlrCount: vlrs.length,
    evlrs,
  };
  return Buffer.concat([encodeLasHeader(plan, facts, totals), records]);
}

export async function copyEvlrs(
  { evlrs, origin }: Pick<LasHead, 'evlrs' | 'origin'>,
  target: Target,
): Promise<HeaderFacts['evlrs']> {
  if (!origin || evlrs.length === 0) return NO_EVLRS;
  const placed = { start: target.size, count: evlrs.length, waveforms: 0 };
  for (const evlr of evlrs) {
    if (hasId(evlr, WAVEFORMS) || origin.header.minorVersion === 3) placed.waveforms = target.size;
    target.write(encodeEvlrHeader(evlr));
    await copyRange(origin.read, evlr.offset, evlr.length, target);
  }
  return placed;
}
