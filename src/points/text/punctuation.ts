// Tells a file's separator and decimal mark from its first lines.
import { PointbinError } from '../../base/errors.ts';
import { BLANKS, splitFields } from './fields.ts';
import { groupMark, isMissingValue, isNumber, type NumberStyle, parseNumber } from './numbers.ts';
import type { Line } from './sample.ts';

/** Of two that split the lines equally well, the earlier is meant: "1 , 2 , 3" has commas. */
export const USUAL_SEPARATORS = ['|', ';', '\t', ',', BLANKS];

const NAMED_SEPARATORS: ReadonlyMap<string, string> = new Map(
  Object.entries({ pipe: '|', semicolon: ';', tab: '\t', '\\t': '\t', comma: ',', space: BLANKS, newline: '\n' }),
);
const LINES_TO_JUDGE = 24;

/** The characters that a `separator` option stands for. Only GRASS takes a set of several. */
export function parseSeparator(option: string, isGrass: boolean): string {
  const characters = NAMED_SEPARATORS.get(option.toLowerCase()) ?? (isGrass ? option : option.trim() || option);
  if (/^[\t\n -~]+$/.test(characters) && (isGrass || /^[^\d\n".+-]$/.test(characters))) return characters;
  const choices = 'one ASCII character that is no part of a number, or comma, semicolon, tab, pipe or space';
  throw new PointbinError('BAD_OPTION', `the separator must be ${choices}, not ${JSON.stringify(option)}`);
}

/** The separator that gives the most lines their three numbers. The last lines judge, as the first may be a title. */
export function detectSeparator(lines: readonly Line[]): string {
  const judges = lines.slice(-LINES_TO_JUDGE).map(({ text }) => text);
  const score = (separator: string): number => {
    if (separator !== BLANKS && !judges.some((text) => text.includes(separator))) return 0;
    const rows = judges.map((text) => splitFields(text, separator));
    // Tabs that line up columns leave the same cells empty in every row.
    const isPadding = separator === '\t' && rows.every((row) => row[0] !== '' && !row[1]);
    return isPadding ? 0 : rows.reduce((sum, row) => sum + Math.min(row.filter(isNumber).length, 3), 0);
  };
  const scores = USUAL_SEPARATORS.map(score);
  const best = Math.max(...scores);
  const present = USUAL_SEPARATORS.find((separator) => judges.at(-1)?.includes(separator)) ?? BLANKS;
  return best > 0 ? USUAL_SEPARATORS[scores.indexOf(best)] : present;
}

/** The style of some values, and one of them if all could as well be whole numbers with their thousands grouped. */
export function detectNumberStyle(values: readonly string[], given?: '.' | ','): NumberStyle & { doubt?: string } {
  const marked = values.filter((value) => /[.,]/.test(value) && !isMissingValue(value));
  const commas = marked.filter((value) => value.includes(','));
  if (commas.length === 0) return { decimal: given ?? (marked.length > 0 ? '.' : undefined), grouped: given === ',' };
  const reads = (value: string, decimal: '.' | ',', grouped: boolean): boolean =>
    parseNumber(value, { decimal, grouped }) !== undefined;
  const votes = (decimal: '.' | ','): number => marked.filter((value) => reads(value, decimal, true)).length;
  const decimal = given ?? (votes(',') >= votes('.') ? ',' : '.');
  // "1.234,5" and "1.234.567" prove grouping; "1.234" among decimal commas might be a slip.
  const proves = (value: string): boolean =>
    /[.,].*[.,]/.test(value) && groupMark(value) !== decimal && reads(value, decimal, true);
  const isOpen = given === undefined && marked.every((value) => reads(value, '.', true) && reads(value, ',', true));
  return { decimal, grouped: given !== undefined || marked.some(proves), doubt: isOpen ? commas[0] : undefined };
}

/** Whether comma-separated rows look like "636001,76,848935,20,406,26": numbers cut in two at their decimal commas. */
export function hasSplitDecimals(rows: readonly string[][], names: number | undefined): boolean {
  if (!rows.every((row) => row.every((field) => /^[+-]?\d*$/.test(field)))) return false;
  if (names !== undefined) return rows.filter((row) => row.filter(Boolean).length > names + 1).length > rows.length / 2;
  if (rows.some((row) => row.length > 4 && /^0\d/.test(row[1]))) return true;
  const isFraction = (field: number): boolean =>
    rows.every((row) => /^\d+$/.test(row[field] ?? '') && row[field].length === rows[0][field].length);
  return rows.every((row) => row.length === 6) && [1, 3, 5].every(isFraction);
}
