import { isAngle } from './angles.ts';

/** How a file writes its numbers. */
export interface NumberStyle {
  /** Undefined when the first lines have no fraction to tell by. */
  readonly decimal: '.' | ',' | undefined;
  /** Whether the other mark groups thousands. */
  readonly grouped: boolean;
}

/** Fortran writes a D for the E. */
const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;
const HEXADECIMAL = /^0x[\da-f]+$/i;
const INFINITE = /^[+-]?inf(inity)?$/i;
/** As C, R, Python, databases, spreadsheets and GRASS write "no value". */
const MISSING =
  /^([+-]?(nan(\(\w*\))?|1\.#(qnan|ind)0*)|#?n\/?a|#(div\/0|value|ref|num|null)!|#name\?|<na>|null|none|nodata|\\n|[*-]|)$/i;
const FULL_WIDTH = /[\uff0b-\uff19]/g;
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,'’ \u00a0\u202f])\d{3}(\1\d{3})*(?!\1)([.,]\d+)?$/;

export function isMissingValue(field: string): boolean {
  return MISSING.test(field);
}

/** The character that would group thousands in `field`, if its digits are in threes. */
export function groupMark(field: string): string | undefined {
  return GROUPED.exec(field)?.[1];
}

/** The value of a whole field: NaN if it is missing, undefined if it is not a number. */
export function parseNumber(field: string, { decimal, grouped }: NumberStyle): number | undefined {
  if (decimal !== ',' && PLAIN.test(field)) return Number(field.replace(/d/i, 'e'));
  if (isMissingValue(field)) return Number.NaN;
  if (HEXADECIMAL.test(field)) return Number(field);
  if (INFINITE.test(field)) return field.startsWith('-') ? -Infinity : Infinity;
  let text = field
    .replace(FULL_WIDTH, (character) => character.normalize('NFKC'))
    .replace('\u2212', '-')
    .replace(/^(\d[\d.,]*)-$/, '-$1');
  const mark = groupMark(text);
  if (mark !== undefined && mark !== (decimal ?? '.')) {
    if (!grouped && '.,'.includes(mark)) return undefined;
    text = text.replaceAll(mark, '');
  }
  if (decimal === ',' && text.includes('.')) return undefined;
  if (decimal !== '.') text = text.replace(',', '.');
  return PLAIN.test(text) ? Number(text.replace(/d/i, 'e')) : undefined;
}

/** Whether a field is a number in any style, or an angle. */
export function isNumber(field: string): boolean {
  const reads = (decimal: '.' | ','): boolean => !Number.isNaN(parseNumber(field, { decimal, grouped: true }) ?? NaN);
  return reads('.') || reads(',') || isAngle(field);
}
