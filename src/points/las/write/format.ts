// Which version and point format a LAS file gets.
import { badOption } from '../../../base/errors.ts';
import { checkChoice } from '../../../base/options/checks.ts';
import { AXES } from '../../dimensions.ts';
import type { Field } from '../../records/layout.ts';
import type { WriterRequest } from '../../write/writer.ts';
import { FIRST_EXTENDED_FORMAT, standardFields } from '../point-formats.ts';
import { fitsField, type Needs } from './profile.ts';

const FORMATS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

/** It has every standard field. */
export const RICHEST_FORMAT = 10;

export interface LasRequest extends WriterRequest {
  /** For a container that takes only some point formats, in LAS 1.4. */
  readonly only?: { readonly container: string; readonly formats: readonly number[] };
}

export function fieldsOfFormat(pointFormat: number): Field[] {
  return standardFields(pointFormat, [], []);
}

export function hasWaves(pointFormat: number): boolean {
  return [4, 5, 9, 10].includes(pointFormat);
}

function leastVersion(pointFormat: number): number {
  return pointFormat >= FIRST_EXTENDED_FORMAT ? 4 : [0, 0, 2, 2, 3, 3][pointFormat];
}

function wantedVersion({ options: { lasVersion }, only }: LasRequest): number | undefined {
  const minor =
    lasVersion === undefined ? undefined : Number(checkChoice(`${lasVersion}`, 'lasVersion', ['1.2', '1.4'])[2]);
  if (only && minor === 2) throw badOption(`${only.container} is LAS 1.4; drop \`lasVersion\``);
  return only ? 4 : minor;
}

/** The point formats that the options leave open. */
export function allowedFormats(request: LasRequest): number[] {
  const { options, only } = request;
  const version = wantedVersion(request) ?? 4;
  const open = (only?.formats ?? FORMATS).filter((format) => leastVersion(format) <= version);
  if (options.pointFormat === undefined) return open;
  const forced = Number(checkChoice(`${options.pointFormat}`, 'pointFormat', FORMATS.map(String)));
  if (open.includes(forced)) return [forced];
  if (only) throw badOption(`${only.container} has the point formats ${open.join(', ')}; drop \`pointFormat\``);
  throw badOption("LAS 1.2 has the point formats 0 to 3; give `lasVersion: '1.4'`");
}

/**
 * The format that has a fitting field for the most dimensions. Of equals it is the smallest, and one of LAS 1.4 unless
 * the first input has an older one.
 */
export function chooseFormat(needs: ReadonlyMap<string, Needs>, request: LasRequest): number {
  const merit = (format: number): number =>
    fieldsOfFormat(format).reduce((sum, field) => {
      const need = needs.get(field.name);
      return !need || AXES.includes(field.name) ? sum : sum + (fitsField(need, field) ? 2 : 1);
    }, 0);
  const isOld = (format: number): boolean => format < FIRST_EXTENDED_FORMAT;
  const wasOld = isOld(request.schema.las?.header.pointFormat ?? FIRST_EXTENDED_FORMAT);
  const isForeign = (format: number): number => Number(isOld(format) !== wasOld);
  return allowedFormats(request).sort((a, b) => merit(b) - merit(a) || isForeign(a) - isForeign(b) || a - b)[0];
}

/** The one asked for; or else the first input's, if it can tell of the point format and the kind of time. */
export function versionFor(pointFormat: number, request: LasRequest): number {
  const { las, timeTypes } = request.schema;
  const own = Math.min(las?.header.minorVersion ?? 4, 4);
  return wantedVersion(request) ?? Math.max(own, leastVersion(pointFormat), timeTypes?.includes('standard') ? 2 : 0);
}
