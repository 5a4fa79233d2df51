// Which version, point format and fields a LAS file gets.

import { PointbinError, type Warn } from '../../../base/errors.ts';
import { checkChoice } from '../../../base/options/checks.ts';
import type { FormatOptions } from '../../../jobs/convert/options.ts';
import { AXES } from '../../dimensions.ts';
import type { Field, FieldType, RecordLayout } from '../../records/layout.ts';
import { isSameButForAxes, packedLayout } from '../../records/pack.ts';
import type { Schema } from '../../write/schema.ts';
import type { WriterRequest } from '../../write/writer.ts';
import { BASE_RECORD_LENGTHS, FIRST_EXTENDED_FORMAT, standardFields } from '../point-formats.ts';
import type { Profile } from './profile.ts';
import type { Quantum } from './quantise.ts';

export interface LasPlan {
  readonly minorVersion: number;
  readonly pointFormat: number;
  readonly layout: RecordLayout;
  /** The extra bytes to describe; absent where the input's own description holds. */
  readonly extras?: readonly Field[];
}

const FORMATS = [0, 1, 2, 3, 6, 7, 8];
const EXTRA_TYPES: readonly FieldType[] = ['uint8', 'int8', 'uint16', 'int16', 'uint32', 'int32', 'float64'];

function namesIn(pointFormat: number): string[] {
  return standardFields(pointFormat, [], []).map(({ name }) => name);
}

function withQuanta({ recordLength, fields }: RecordLayout, quanta: readonly Quantum[]): RecordLayout {
  return { recordLength, fields: fields.map((field, at) => ({ ...field, ...quanta[at] })) };
}

function wantedVersion({ lasVersion, pointFormat }: FormatOptions): number | undefined {
  const minor =
    lasVersion === undefined ? undefined : Number(checkChoice(`${lasVersion}`, 'las-version', ['1.2', '1.4'])[2]);
  if (minor === 2 && (pointFormat ?? 0) > 3)
    throw new PointbinError('BAD_OPTION', "LAS 1.2 has the point formats 0 to 3; give `lasVersion: '1.4'`");
  return minor;
}

/** Whether the inputs' records serve as they are. */
export function keepsRecords({ schema: { las, layouts, dimensions }, fields, options }: WriterRequest): boolean {
  if (!las || fields || !layouts.every((layout) => isSameButForAxes(layout, las.header.layout))) return false;
  const { pointFormat, layout } = las.header;
  const holdsAll = dimensions.every((name) => layout.fields.some((field) => field.name === name));
  return (
    holdsAll &&
    (options.pointFormat ?? pointFormat) === pointFormat &&
    !(wantedVersion(options) === 2 && pointFormat > 3)
  );
}

export function planLike({ las }: Schema, options: FormatOptions, quanta: readonly Quantum[]): LasPlan {
  const { minorVersion, pointFormat, layout } = (las as NonNullable<Schema['las']>).header;
  const least = pointFormat >= FIRST_EXTENDED_FORMAT ? 4 : 0;
  return {
    minorVersion: Math.max(wantedVersion(options) ?? Math.min(minorVersion, 4), least),
    pointFormat,
    layout: withQuanta(layout, quanta),
  };
}

function chooseFormat(names: readonly string[], options: FormatOptions): number {
  if (options.pointFormat !== undefined)
    return Number(checkChoice(`${options.pointFormat}`, 'point-format', FORMATS.map(String)));
  const usable = FORMATS.filter((format) => format < FIRST_EXTENDED_FORMAT === (wantedVersion(options) === 2));
  const held = (format: number): number => namesIn(format).filter((name) => names.includes(name)).length;
  return usable.reduce((best, format) => (held(format) > held(best) ? format : best));
}

/** A dimension that has no field in the point format, or does not fit it, goes into extra bytes. */
export function planFor(
  profiles: ReadonlyMap<string, Profile>,
  options: FormatOptions,
  quanta: readonly Quantum[],
  warn: Warn,
): LasPlan {
  const pointFormat = chooseFormat([...profiles.keys()], options);
  const all = standardFields(pointFormat, [], []);
  const standard = all.filter((field) => AXES.includes(field.name) || (profiles.get(field.name)?.fits(field) ?? true));
  for (const { name } of all.filter((field) => !standard.includes(field))) {
    warn(
      `${name} does not fit its field in point format ${pointFormat}, so it is kept in extra bytes, which read as ${name}_2`,
    );
  }
  const angle = profiles.get('scan_angle');
  if (angle && pointFormat >= FIRST_EXTENDED_FORMAT && angle.max > angle.min)
    warn('scan_angle is rounded to steps of 0.006');
  // A flag that only LAS 1.4 has is not worth a byte where it is never set.
  const isSpare = (name: string, { min, max }: Profile): boolean =>
    min === 0 && max === 0 && namesIn(FIRST_EXTENDED_FORMAT).includes(name);
  const others = [...profiles].filter(
    ([name, profile]) => !standard.some((field) => field.name === name) && !isSpare(name, profile),
  );
  const typed = others.map(([name, profile]) => ({
    name,
    type: EXTRA_TYPES.find((type) => profile.fits({ type })) as FieldType,
  }));
  const { recordLength, fields: extras } = packedLayout(typed, BASE_RECORD_LENGTHS[pointFormat]);
  return {
    minorVersion: wantedVersion(options) ?? 4,
    pointFormat,
    layout: withQuanta({ recordLength, fields: [...standard, ...extras] }, quanta),
    extras,
  };
}
