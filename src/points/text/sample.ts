import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { afterLastLine, codeUnits, decodeLine, detectEncoding, type Encoding, unitSize } from '../../base/encoding.ts';
import { PointbinError, throwIfAborted } from '../../base/errors.ts';
import { formatCount } from '../../base/format.ts';
import { isBlank, isComment } from './fields.ts';

/** In characters, with its line end. It is also the size of a part, which so holds at most 500,000 points. */
export const LONGEST_LINE = 1_000_000;

const FIRST_READ = 32_768;
const SAMPLE_LINES = 300;
const SAMPLE_BYTES = 2 * LONGEST_LINE;
/** Of the comments before the first other line, only the last few can be a header. */
const COMMENTS_KEPT = 20;

export interface Line {
  readonly text: string;
  /** From 1. */
  readonly number: number;
  readonly offset: number;
  /** The offset of the next line. */
  readonly end: number;
}

/** The start of a file, from which its layout is told. */
export interface TextSample {
  readonly encoding: Encoding;
  /** The first lines that are not skipped, blank or comments. */
  readonly lines: readonly Line[];
  readonly comments: readonly Line[];
}

export function lineTooLong(name: string, line: number): PointbinError {
  const problem = `has no end within ${formatCount(LONGEST_LINE)} characters`;
  return new PointbinError('LIMIT', `${name}: line ${line}: ${problem}; a text file needs one point on each line`);
}

/** The whole lines at the start of `length` bytes from `offset`: none if the first is longer, null at the end. */
async function readWholeLines(
  bytes: ByteSource,
  encoding: Encoding,
  offset: number,
  length: number,
): Promise<Uint8Array | null> {
  const chunk = await bytes.read(offset, length);
  if (chunk.length < unitSize(encoding)) return null;
  return chunk.length < length ? chunk : chunk.subarray(0, afterLastLine(chunk, encoding));
}

function* linesOf(chunk: Uint8Array, encoding: Encoding, offset: number, number: number): Generator<Line> {
  const size = unitSize(encoding);
  for (const { 0: whole, 1: units, index } of codeUnits(chunk, encoding).matchAll(/(?!$)([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    const start = index * size;
    const isAscii = !/[^\0-~]/.test(units);
    const text = isAscii ? units : decodeLine(chunk.subarray(start, start + units.length * size), encoding);
    yield { text, number: number++, offset: offset + start, end: offset + start + whole.length * size };
  }
}

export async function readSample(bytes: ByteSource, skip: number, signal?: AbortSignal): Promise<TextSample> {
  const encoding = detectEncoding(await bytes.read(0, 2));
  const lines: Line[] = [];
  const comments: Line[] = [];
  let [offset, number] = [0, 1];
  while (lines.length === 0 || offset - lines[0].offset < SAMPLE_BYTES) {
    throwIfAborted(signal);
    if (lines.length === 0) bytes.release(offset);
    let chunk = await readWholeLines(bytes, encoding, offset, FIRST_READ);
    if (chunk?.length === 0) chunk = await readWholeLines(bytes, encoding, offset, LONGEST_LINE * unitSize(encoding));
    if (chunk === null) break;
    if (chunk.length === 0) throw lineTooLong(bytes.name, number);
    for (const line of linesOf(chunk, encoding, offset, number)) {
      [offset, number] = [line.end, line.number + 1];
      if (line.number <= skip || isBlank(line.text)) continue;
      (isComment(line.text) ? comments : lines).push(line);
      if (comments.length > COMMENTS_KEPT) comments.splice(lines.length === 0 ? 0 : -1, 1);
      if (lines.length === SAMPLE_LINES) return { encoding, lines, comments };
    }
  }
  return { encoding, lines, comments };
}
