import { INNER_BLANKS } from './angles.ts';

/** As a separator, a space stands for any run of spaces and tabs. */
export const BLANKS = ' ';

/** `>` starts a segment in GMT's files, and a fence stands round text pasted from Markdown. #REF! is a cell. */
const COMMENT = /^\s*(#(?!N\/A|(DIV\/0|VALUE|REF|NUM|NULL)!|NAME\?)|\/\/|%|>|```)+/;
const QUOTES = `"'`;

export function isComment(line: string): boolean {
  return COMMENT.test(line);
}

export function withoutCommentMark(line: string): string {
  return line.replace(COMMENT, '');
}

/** Whether a line has only empty cells, or the character that ends a DOS file. */
export function isBlank(line: string): boolean {
  return /^[\s,;|"]*$/.test(line.replace('\x1a', ''));
}

/** Where the quote that opens at `start` closes, or -1. A doubled quote stands for itself. */
function closingQuote(line: string, start: number): number {
  let at = line.indexOf(line[start], start + 1);
  while (at >= 0 && line[at + 1] === line[start]) at = line.indexOf(line[start], at + 2);
  return at;
}

/** The fields of a line, trimmed and unquoted, without a comment at its end. Each of `separators` ends a field. */
export function splitFields(line: string, separators: string): string[] {
  const merges = separators === BLANKS;
  const ends = (character: string): boolean => (merges ? /\s/.test(character) : separators.includes(character));
  const text = merges ? (/[°º]/.test(line) ? line.replace(INNER_BLANKS, '') : line).trim() : line;
  const fields: string[] = [];
  for (let at = 0; at <= text.length; at++) {
    while (at < text.length && /\s/.test(text[at]) && (merges || !ends(text[at]))) at++;
    const start = at;
    const close = QUOTES.includes(text[at]) ? closingQuote(text, at) : -1;
    at = Math.max(at, close);
    while (at < text.length && !ends(text[at])) at++;
    const field = text.slice(start, at).trim();
    const isQuoted = field.length === close + 1 - start;
    fields.push(isQuoted ? field.slice(1, -1).trim() : field.replace(/(?<=\d)\s+#.*/, ''));
  }
  return fields;
}

/** The fields as GRASS sees them: the line is trimmed, runs of separators make empty fields, and nothing is quoted. */
export function splitLiterally(line: string, separators: string): string[] {
  const [first, ...others] = separators;
  const unified = others.reduce((text, other) => text.replaceAll(other, first), line.trim());
  return unified.split(first).map((field) => field.trim());
}
