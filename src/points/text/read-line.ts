// The rules for one line. The WebAssembly parser is a faster way to the same answers, and leaves any doubt to this.
import { plural } from '../../base/format.ts';
import { isAngle, parseAngle } from './angles.ts';
import { isBlank, isComment, splitFields, splitLiterally } from './fields.ts';
import type { Layout } from './layout.ts';
import { isNumber, parseNumber } from './numbers.ts';

export interface Fault {
  readonly problem: string;
  readonly remedy: string;
}

const LONGEST_EXCERPT = 40;

/** A piece of the input, fit for a one-line message. */
export function excerpt(text: string): string {
  const shown = text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}...` : text;
  return `"${shown.replace(/\s/g, ' ').replace(/\p{C}/gu, '?')}"`;
}

function notANumber(text: string, field: number, { decimal = '.', isGrass }: Layout): Fault {
  const problem = `${excerpt(text)} in column ${field + 1} is not a number`;
  if (/^\([\d.,]+\)$/.test(text)) return { problem, remedy: 'if the brackets mean a negative one, write a minus' };
  if (isAngle(text)) return { problem, remedy: 'write it without letters or marks' };
  if (!isNumber(text)) return { problem, remedy: 'correct it' };
  const remedy = isGrass ? 'use one mark throughout' : 'use one mark throughout, name it with `decimal`';
  return { problem: `${problem} with "${decimal}" as the decimal mark`, remedy };
}

function degreesOf(text: string, axis: string): number | undefined {
  const angle = parseAngle(text);
  // Beyond the limit it may be NMEA's degrees and minutes run together.
  const fits = angle && (angle.axis ?? axis) === axis && Math.abs(angle.degrees) <= (axis === 'x' ? 360 : 90);
  return fits ? angle.degrees : undefined;
}

function notAnAngle(text: string, field: number, axis: string): Fault {
  const problem = `${excerpt(text)} in column ${field + 1} is not a ${axis === 'x' ? 'longitude' : 'latitude'}`;
  return { problem, remedy: 'write it in decimal degrees' };
}

function readFields(line: string, fields: string[], wanted: readonly number[], layout: Layout): number[] | Fault {
  if (fields.length < layout.leastFields) {
    return {
      problem: `${excerpt(line)} has ${plural(fields.length, 'column')} where ${layout.leastFields} are needed`,
      remedy: `correct it, check ${layout.isGrass ? 'separator=' : '`separator`'}`,
    };
  }
  const values: number[] = [];
  for (const field of wanted) {
    const axis = layout.angles && ['x', 'y'].find((name) => layout.fields.get(name) === field);
    const text = (fields[field] ?? '') + (axis && layout.angles === 'apart' ? (fields[field + 1] ?? '') : '');
    const value = parseNumber(text, layout) ?? (axis ? degreesOf(text, axis) : undefined);
    if (value === undefined) return axis ? notAnAngle(text, field, axis) : notANumber(text, field, layout);
    values.push(Number.isFinite(value) || layout.isGrass ? value : Number.NaN);
  }
  return values;
}

/** The values of the `wanted` fields, or null for a line that holds no point. */
export function readLine(line: string, wanted: readonly number[], layout: Layout): number[] | Fault | null {
  if (layout.literal !== undefined) {
    if (line === '' || line.startsWith('#')) return null;
    const fields = splitLiterally(line, layout.literal);
    const values = readFields(line, fields, wanted, layout);
    const grassSkips = layout.ignoreBroken && fields.length < layout.leastFields;
    if (grassSkips || (Array.isArray(values) && wanted.every((field) => fields[field] !== ''))) return values;
  }
  const text = line.trim();
  if (isBlank(text) || isComment(text) || text === layout.header) return null;
  if (layout.hasCounts && /^\d+$/.test(text)) return null;
  return readFields(text, splitFields(line, layout.separators), wanted, layout);
}
