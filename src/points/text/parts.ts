import { type ByteSource, type PartBytes, partBytes } from '../../base/bytes/byte-source.ts';
import { afterLastLine, codeUnits, unitSize } from '../../base/encoding.ts';
import type { Warn } from '../../base/errors.ts';
import type { Part } from '../source.ts';
import type { Layout } from './layout.ts';
import { LineCounter } from './line-counter.ts';
import { LONGEST_CELL, openQuote } from './quotes.ts';
import { excerpt } from './read-line.ts';
import { type Line, LONGEST_LINE, lineTooLong } from './sample.ts';

/** Some whole lines. */
export interface TextPart extends Part {
  readonly layout: Layout;
  readonly bytes: PartBytes;
  /** The number of its first line. In a local file, lines are counted only when a message needs one. */
  readonly line?: number;
}

/** In characters: how much of the end of a part is looked at to cut it. */
const PROBE = LONGEST_CELL + 4096;
const QUOTE = 0x22;
/** A last row that sums up the others, in a few languages. */
const TOTAL_ROW =
  /[\r\n]([ \t,;|"]*(?:(?:grand |sub)?totals?|totale|totaal|sum|summe|summa|suma|gesamt|average|mean):?"?[ \t,;|][^\r\n]*)[\s,;|"]*$/i;

/** The bytes of `tail` up to the end of its last whole row, or 0. */
function afterLastRow(tail: Uint8Array, { encoding, separators, literal }: Layout): number {
  const whole = afterLastLine(tail, encoding);
  if (literal !== undefined || !tail.includes(QUOTE)) return whole;
  const size = unitSize(encoding);
  const text = codeUnits(tail, encoding);
  let end = whole / size;
  for (let open = openQuote(text, end, separators); open >= 0 && end - open <= LONGEST_CELL; ) {
    end = Math.max(text.lastIndexOf('\n', open), text.lastIndexOf('\r', open)) + 1;
    open = openQuote(text, end, separators);
  }
  return end * size || whole;
}

interface Cut {
  /** Null if a line is too long. */
  readonly bytes: PartBytes | null;
  readonly isLast: boolean;
  /** The row of totals that was left off the end. */
  readonly totals?: string;
}

/** The whole rows that fit in a part. Of a local file, little more than the place of the cut is read here. */
async function cut(source: ByteSource, offset: number, layout: Layout): Promise<Cut> {
  const { encoding } = layout;
  const unit = unitSize(encoding);
  const most = LONGEST_LINE * unit;
  const chunk = source.path === undefined || source.size === null ? await source.read(offset, most) : undefined;
  const size = chunk?.length ?? Math.min(most, (source.size as number) - offset);
  const start = Math.max(0, size - (size % unit) - PROBE * unit);
  const tail = chunk
    ? Buffer.from(chunk.buffer, chunk.byteOffset + start, size - start)
    : await source.read(offset + start, size - start);
  const take = async (length: number): Promise<PartBytes> =>
    chunk?.subarray(0, length) ?? partBytes(source, offset, length);
  if (size < most) {
    const totals = layout.isGrass ? null : TOTAL_ROW.exec(codeUnits(tail, encoding).slice(-1024));
    return { bytes: await take(size - (totals?.[0].length ?? 0) * unit), isLast: true, totals: totals?.[1] };
  }
  const inTail = afterLastRow(tail, layout);
  const length = inTail > 0 ? start + inTail : afterLastLine(chunk ?? (await source.read(offset, size)), encoding);
  return { bytes: length > 0 ? await take(length) : null, isLast: false };
}

export async function* textParts(
  source: ByteSource,
  layout: Layout,
  first: Line,
  warn: Warn,
): AsyncGenerator<TextPart> {
  const { name, path, size } = source;
  const counter = new LineCounter();
  let { offset, number: line } = first;
  let previous: PartBytes | undefined;
  for (;;) {
    const { bytes, isLast, totals } = await cut(source, offset, layout);
    if (totals) warn(`${name}: the last row, ${excerpt(totals)}, is taken for a summary and not for a point`);
    if (bytes?.length === 0) return;
    if (previous instanceof Uint8Array) line += counter.count(previous, layout.encoding);
    if (bytes === null) throw lineTooLong(name, path ? counter.lineAt(path, offset, layout.encoding) : line);
    offset += bytes.length;
    source.release(offset);
    yield {
      decoder: 'text',
      name,
      layout,
      bytes,
      line: path ? undefined : line,
      done: size ? offset / size : undefined,
    };
    if (isLast) return;
    previous = bytes;
  }
}
