// A quoted cell may hold line breaks, so that one row takes several lines.
import { BLANKS } from './fields.ts';
import { isNumber } from './numbers.ts';
import type { Line } from './sample.ts';

/** In characters, and the most that a spreadsheet's cell holds. A quote that stays open for longer is a stray one. */
export const LONGEST_CELL = 2 ** 15;

function startsField(text: string, at: number, separators: string): boolean {
  let before = at - 1;
  while (separators !== BLANKS && text[before] === ' ') before--;
  return before < 0 || `\r\n\ufeff${separators === BLANKS ? ' \t' : separators}`.includes(text[before]);
}

/**
 * Where the quote stands that is open at `end`, or -1. It looks back only as far as it must: a doubled quote changes
 * nothing, and after a single one that does not start a field, no quote is open.
 */
export function openQuote(text: string, end: number, separators: string): number {
  let last = -1;
  let isOpen = false;
  for (let at = end; at > 0; ) {
    const runEnd = text.lastIndexOf('"', at - 1) + 1;
    if (runEnd === 0) break;
    for (at = runEnd - 1; text[at - 1] === '"'; ) at--;
    if ((runEnd - at) % 2 === 0) continue;
    if (!startsField(text, at, separators)) break;
    if (last < 0) last = at;
    isOpen = !isOpen;
  }
  return isOpen ? last : -1;
}

export interface Row {
  readonly text: string;
  /** How many further lines it takes. */
  readonly joined: number;
  /** Whether several of those look like points, so that the quotes may be stray ones. */
  readonly isDoubtful?: boolean;
}

function looksLikePoint(line: string, separators: string): boolean {
  return (
    line.split(separators === BLANKS ? /\s+/ : separators[0]).filter((field) => isNumber(field.trim())).length >= 3
  );
}

/** The row that starts with `first`. `next` gives the lines after it, and undefined at their end. */
export function joinRow(first: string, next: () => string | undefined, separators: string): Row {
  const alone = { text: first, joined: 0 };
  const opening = openQuote(first, first.length, separators);
  if (opening < 0) return alone;
  const further: string[] = [];
  for (let length = first.length - opening, isOpen = true; isOpen; ) {
    const line = next();
    if (line === undefined) return alone;
    length += line.length + 1;
    if (length > LONGEST_CELL) return alone;
    // A quote with more of its field after it closes nothing: it opens the next row's cell.
    const [, after] = /^[^"]*"\s*(.?)/.exec(line.replaceAll('""', '')) ?? [];
    if (after && separators !== BLANKS && !separators.includes(after) && !line.includes('"\t')) return alone;
    further.push(line);
    isOpen = openQuote(`" ${line}`, line.length + 2, separators) >= 0;
  }
  const points = further.filter((line) => looksLikePoint(line, separators)).length;
  const isDitto = first.trimEnd().length === opening + 1 && points === further.length;
  if (isDitto) return alone;
  return { text: [first, ...further].join(' '), joined: further.length, isDoubtful: points > 1 };
}

export function joinLines(lines: readonly Line[], separators: string): Line[] {
  const rows: Line[] = [];
  for (let at = 0; at < lines.length; at++) {
    let ahead = at;
    const { text, joined } = joinRow(lines[at].text, () => lines[++ahead]?.text, separators);
    rows.push({ ...lines[at], text, end: lines[at + joined].end });
    at += joined;
  }
  return rows;
}
