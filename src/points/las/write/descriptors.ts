// The record that describes a new file's extra bytes.

import type { ByteSource } from '../../../base/bytes/byte-source.ts';
import { AXES } from '../../dimensions.ts';
import type { Field } from '../../records/layout.ts';
import type { LasOrigin, Schema } from '../../write/schema.ts';
import { DESCRIPTOR_BYTES, EXTRA_BYTES, EXTRA_TYPES, extraFields } from '../extra-bytes.ts';
import { readRecords, type Vlr } from '../vlrs.ts';
import type { LasPlan } from './plan.ts';

const AT = { type: 2, options: 3, name: 4, noData: 40, scale: 112, offset: 136 };
const HAS = { noData: 1, range: 2 | 4, scale: 8, offset: 16 };
const NAME_BYTES = 32;

function describe({ name, type, noData, scale, offset }: Field): Uint8Array {
  const bytes = Buffer.alloc(DESCRIPTOR_BYTES);
  bytes[AT.type] = EXTRA_TYPES.indexOf(type) + 1;
  bytes.write(name, AT.name, NAME_BYTES);
  for (const [key, value] of Object.entries({ noData, scale, offset }) as ['noData' | 'scale' | 'offset', number?][]) {
    if (value === undefined) continue;
    bytes[AT.options] |= HAS[key];
    if (key !== 'noData' || type.startsWith('float')) bytes.writeDoubleLE(value, AT[key]);
    else {
      // All ones are read as the double just beyond them.
      const isBeyond = value >= 2 ** (type.startsWith('u') ? 64 : 63);
      bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value) - BigInt(isBeyond)), AT.noData);
    }
  }
  return bytes;
}

async function descriptorsOf({ header, read }: LasOrigin): Promise<Uint8Array[]> {
  const records = await readRecords({ read } as ByteSource, header, EXTRA_BYTES);
  return records.flatMap((data) =>
    Array.from({ length: Math.floor(data.length / DESCRIPTOR_BYTES) }, (_, index) =>
      Uint8Array.from(data.subarray(index * DESCRIPTOR_BYTES, (index + 1) * DESCRIPTOR_BYTES)),
    ),
  );
}

/** The first input's own descriptors serve where they can, as they have its arrays and its comments. */
function describeAll(extras: readonly Field[], inherited: readonly Uint8Array[]): Uint8Array[] {
  const keyOf = (fields: readonly Field[]): string =>
    JSON.stringify(fields.map(({ name, type, noData, scale, offset }) => [name, type, noData, scale, offset]));
  const known = inherited
    .map((bytes) => ({ bytes, fields: extraFields([bytes], 0, Infinity, () => undefined) }))
    .filter(({ fields }) => fields.length > 0);
  const descriptors: Uint8Array[] = [];
  for (let at = 0; at < extras.length; ) {
    const match = known.find(({ fields }) => keyOf(fields) === keyOf(extras.slice(at, at + fields.length)));
    descriptors.push(match?.bytes ?? describe(extras[at]));
    at += match?.fields.length ?? 1;
  }
  return descriptors;
}

/** Undefined where the first input's own records hold. */
export async function extraBytesRecord({ las, changed }: Schema, { extras }: LasPlan): Promise<Vlr | undefined> {
  const inherited = las ? await descriptorsOf(las) : [];
  // The least and greatest value that one input states say nothing of other points.
  const isStale = las?.others !== undefined || changed.some((name) => !AXES.includes(name));
  const stale = inherited.filter((bytes) => isStale && bytes[AT.type] !== 0 && bytes[AT.options] & HAS.range);
  for (const bytes of stale) bytes[AT.options] &= ~HAS.range;
  if (!extras && stale.length === 0) return undefined;
  return { ...EXTRA_BYTES, description: '', data: Buffer.concat(extras ? describeAll(extras, inherited) : inherited) };
}
