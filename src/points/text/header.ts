// Finds where the points start, and what the lines above them say.
import { BLANKS, splitFields, withoutCommentMark } from './fields.ts';
import { findAxes } from './names.ts';
import { isMissingValue, isNumber } from './numbers.ts';
import { USUAL_SEPARATORS } from './punctuation.ts';
import type { Line, TextSample } from './sample.ts';

export interface Header {
  readonly line: Line;
  readonly names: readonly string[];
}

export interface Table {
  readonly header?: Header;
  readonly hasCounts: boolean;
  /** The sampled lines from the first point on, and their fields. */
  readonly lines: readonly Line[];
  readonly rows: readonly string[][];
  /** How many fields a usual row has, without empty ones at its end. */
  readonly width: number;
}

/** A field in a row of units or a rule, such as some programs put under the names. */
const UNIT = /^([([].*[)\]]|[-=_:+]*|[cmk]?m|ft|feet|met(er|re)s?|deg(rees?)?(_\w+)?|°|s)$/i;

function usedWidth(row: readonly string[]): number {
  return row.findLastIndex((field) => field !== '') + 1;
}

function namesXAndY(names: readonly string[]): boolean {
  const [x, y] = findAxes(names);
  return x >= 0 && y >= 0 && !names.some(isNumber);
}

/** The ways to read a line as names. A header need not have the separator of its points, and names can hold spaces. */
function readings(line: Line, separators: string): string[][] {
  const text = withoutCommentMark(line.text).replace(/^\s*(columns?|fields|format|variables)\s*[:=]/i, '');
  const words = splitFields(text.replace(/(?<=\S)\s+(?=[([])/g, ''), BLANKS);
  const all = [separators, ...USUAL_SEPARATORS].map((any) => (any === BLANKS ? words : splitFields(text, any)));
  return [...all, text.trim().split(/\s{2,}/)];
}

/** The line as a header, if it names x and y. One that is not `sure` must fit the points, or be a list. */
function asHeader(line: Line, separators: string, width: number, sure: boolean): Header | undefined {
  const every = readings(line, separators);
  // Where the points' own separator gives a name for each column, the words of those names are no columns.
  const isPlain = separators !== BLANKS && width > 0 && usedWidth(every[0]) === width;
  const all = every.slice(0, isPlain ? 1 : undefined).filter(namesXAndY);
  // A list with commas, or one that leads with the axes, is no prose even if it names too few or too many.
  const isList = (reading: string[]): boolean => {
    const axes = findAxes(reading);
    const areBare = axes.every((at) => at >= 0 && at < width && !reading[at].includes(' '));
    return (
      areBare && (Math.max(...axes) < 3 || (/^\S+,/.test(withoutCommentMark(line.text).trim()) && reading.length > 3))
    );
  };
  const names = all.find((reading) => usedWidth(reading) === width) ?? (sure ? all[0] : all.find(isList));
  return names && { line, names };
}

/** A test for rows that are meant as points, even broken ones: those must be reported, not dropped as titles. */
function pointTest(usual: readonly string[]): (row: readonly string[]) => boolean {
  const numeric = usual.flatMap((field, at) => (isNumber(field) ? [at] : [])).slice(0, 3);
  const startsAsNumber = (field = ''): boolean => /^[+\u2212-]?[.,]?\d/.test(field);
  return (row) => {
    const present = numeric.filter((at) => startsAsNumber(row[at]));
    if (
      numeric.length > 0 &&
      numeric.every((at) => at < row.length && (isMissingValue(row[at]) || isNumber(row[at])))
    ) {
      // A spreadsheet pads a title or a count with empty cells.
      if (usedWidth(row) > Math.max(numeric[0], 1)) return true;
    }
    return present.length >= 2 && (isNumber(row[numeric[0]]) || usedWidth(row) === usedWidth(usual));
  };
}

export function findTable({ lines, comments }: TextSample, separators: string): Table {
  const rows = lines.map(({ text }) => splitFields(text, separators));
  const numbers = rows.map((row) => row.filter(isNumber).length);
  const ranked = [...rows.keys()].filter((at) => numbers[at] >= 2).sort((a, b) => numbers[a] - numbers[b]);
  const usual = rows[ranked[ranked.length >> 1]] ?? [];
  const width = usedWidth(usual);
  const isPoint = pointTest(usual);

  let start = rows.findIndex(isPoint);
  if (start < 0) start = rows.length;
  let header: Header | undefined;
  // A title can look like a point, so the names are also sought a little further down.
  for (let at = Math.min(start + 2, rows.length - 1); at >= 0 && !header; at--) {
    const isRepeat = at > 0 && lines.slice(0, at).some(({ text }) => text.trim() === lines[at].text.trim());
    if (numbers[at] === 0 && !isRepeat) header = asHeader(lines[at], separators, width, true);
    if (header) start = at + 1;
  }
  const isCount = (row: readonly string[]): boolean => usedWidth(row) === 1 && /^\d+$/.test(row[0]);
  if (header) {
    while (start < rows.length && (isCount(rows[start]) || rows[start].every((field) => UNIT.test(field)))) start++;
  } else if (start > 0 && start < rows.length && numbers[start - 1] === 0 && usedWidth(rows[start - 1]) >= width) {
    const names = readings(lines[start - 1], separators)[0];
    if (separators !== BLANKS || names.length === width) header = { line: lines[start - 1], names };
  }
  for (const comment of comments.toReversed()) {
    if (comment.number < lines[start]?.number) header ??= asHeader(comment, separators, width, false);
  }
  const hasCounts = rows.slice(0, start).some(isCount);
  return { header, hasCounts, lines: lines.slice(start), rows: rows.slice(start), width };
}
