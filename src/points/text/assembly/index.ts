// The fast path of the text reader. It gives the answers of ../read-line.ts, and declines any line that is unusual.
import { TABLE, TEXT, WIDE_TEXT } from './memory';
import { readNumber } from './number';
import { plainOffset, readPlainLines } from './plain-lines';
import {
  BLANK,
  decimalMark,
  isLiteral,
  KINDS,
  kindAt,
  LINE_END,
  merges,
  OTHER,
  SEPARATOR,
  skipBlanks,
  tableEnd,
} from './syntax';
import { CR, findLineEnd, findQuoteOrLineEnd, LF, QUOTE, SPACE, TAB, textEnd } from './text';

export { addColumn, addSeparator, setSyntax, setTable } from './syntax';
export { accept, countLines } from './text';

const HASH = 0x23;
const APOSTROPHE = 0x27;
/** After a line that is not plain, this many are read the general way before a plain one is hoped for again. */
const LINES_OF_DOUBT = 8;

/** The rows that are filled when `parse` returns. */
export let rows = 0;

export function textAddress(isWide: bool): usize {
  return isWide ? WIDE_TEXT : TEXT;
}

export function endOfLine(at: usize): usize {
  return findLineEnd(TEXT + at) - TEXT;
}

export function afterLineEnd(end: usize): usize {
  return end + 1 + <usize>(load<u8>(TEXT + end) === CR && load<u8>(TEXT + end, 1) === LF);
}

/** The line after the one that `at` is in, or 0 if a quote in the rest of it stays open. */
function skipRest(at: usize): usize {
  if (isLiteral) return findLineEnd(at) + 1;
  let isOpen = false;
  for (at = findQuoteOrLineEnd(at); load<u8>(at) === QUOTE; at = findQuoteOrLineEnd(at + 1)) {
    // A quote inside a field that is not quoted, as in 12", opens nothing.
    isOpen = !isOpen && (kindAt(at - 1) !== OTHER || load<u8>(at - 1) === QUOTE);
  }
  return isOpen ? 0 : at + 1;
}

/** Passes over a field that is not wanted. */
function skipField(at: usize): usize {
  const first = load<u8>(at);
  if (!isLiteral && (first === QUOTE || first === APOSTROPHE)) {
    while (load<u8>(at) === first) {
      do if (kindAt(++at) === LINE_END) return 0;
      while (load<u8>(at) !== first);
      at++;
    }
  }
  const lastInField: u32 = merges ? OTHER : BLANK;
  while (kindAt(at) <= lastInField) at++;
  return at;
}

/** Passes over an empty value, NaN, NA or null. */
function skipMissing(at: usize): usize {
  const word = load<u32>(at) | 0x20202020;
  if (word === 0x6c6c756e) return at + 4;
  if ((word & 0xffffff) === 0x6e616e) return at + 3;
  if ((word & 0xffff) === 0x616e) return at + 2;
  return isLiteral && kindAt(at) >= SEPARATOR && (load<u8>(SPACE, KINDS) | load<u8>(TAB, KINDS)) & SEPARATOR ? 0 : at;
}

function readField(at: usize, target: usize): usize {
  const quote = load<u8>(at);
  const isQuoted = (quote === QUOTE || quote === APOSTROPHE) && !isLiteral;
  if (isQuoted) at = skipBlanks(at + 1);
  let end = readNumber(at, target, decimalMark);
  if (!end) {
    store<f64>(target, NaN);
    end = skipMissing(at);
  }
  if (!isQuoted) return end;
  end = skipBlanks(end);
  return load<u8>(end) === quote ? end + 1 : 0;
}

/** Reads the line at `at` into the row at `offset` of the columns. Returns the next line, or 0 to decline. */
function readLine(at: usize, offset: usize): usize {
  let entry = TABLE;
  while (true) {
    const column = load<usize>(entry);
    const end = column ? readField(at, column + offset) : skipField(at);
    if (!end) return 0;
    at = skipBlanks(end);
    const kind = kindAt(at);
    if (kind === OTHER && !(merges && at > end)) return 0;
    entry += 4;
    if (entry === tableEnd) return kind === LINE_END ? at + 1 : skipRest(at);
    if (kind === LINE_END) return 0;
    if (kind === SEPARATOR) at = skipBlanks(at + 1);
  }
}

/** Whether a line has nothing but separators, blanks and quotes. */
function isEmptyRow(at: usize): bool {
  while (kindAt(at) === BLANK || kindAt(at) === SEPARATOR || load<u8>(at) === QUOTE) at++;
  return kindAt(at) === LINE_END;
}

/** Whether a line starts with #, //, %, > or `; or with what might be a byte-order mark or an unusual blank before one. */
function mayBeComment(first: u32): bool {
  return first === HASH || first === 0x2f || first === 0x25 || first === 0x3e || first === 0x60 || first >= 0x80;
}

/** Parses lines from `from` into the rows from `row`. Returns where it stopped: the end, or a line that it declines. */
export function parse(from: usize, row: i32): usize {
  let line = TEXT + from;
  for (let doubt = 0; line < textEnd; doubt--) {
    if (doubt === 0) {
      line = readPlainLines(line, row * 8);
      row = <i32>(plainOffset / 8);
      doubt = LINES_OF_DOUBT;
      if (line >= textEnd) break;
    }
    const start = skipBlanks(line);
    const first = load<u8>(start);
    if (<u32>first - 0x30 > 9) {
      // With a capital after it, it may be a spreadsheet's #N/A or #REF!.
      const isComment = first === HASH && <u32>load<u8>(start, 1) - 0x41 >= 26;
      const isPassedOver = isLiteral
        ? start === line && (first === HASH || kindAt(start) === LINE_END)
        : isComment || isEmptyRow(start);
      if (isPassedOver) {
        line = findLineEnd(start) + 1;
        continue;
      }
      if (mayBeComment(first) || (isLiteral && kindAt(start) !== OTHER)) break;
    }
    const next = readLine(start, row * 8);
    if (!next) break;
    line = next;
    row++;
  }
  rows = row;
  return line - TEXT;
}
