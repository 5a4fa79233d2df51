// For formats whose header says how many lines of points follow: PTS, PTX and ASCII PLY.
import { type ByteSource, type PartBytes, partBytes } from '../../base/bytes/byte-source.ts';
import { type Encoding, unitSize } from '../../base/encoding.ts';
import type { Layout } from './layout.ts';
import { Parser } from './parser.ts';
import type { TextPart } from './parts.ts';
import { type Line, LONGEST_LINE, lineTooLong } from './sample.ts';

/** In characters. It keeps a few rows from costing the read of a whole part. */
const USUAL_ROW = 256;

/** Each is a WebAssembly instance, and no call on it spans an `await`, so all cursors share one. */
let parser: Parser | undefined;

interface Stretch {
  readonly bytes: PartBytes;
  readonly rows: number;
  readonly line: number;
}

/** A place in a text, which moves on by rows: lines that are not blank or comments. */
export class RowCursor {
  readonly #source: ByteSource;
  readonly #encoding: Encoding;
  offset: number;
  /** The number of the line at `offset`. */
  line: number;

  constructor(source: ByteSource, encoding: Encoding, { offset, number }: Pick<Line, 'offset' | 'number'>) {
    this.#source = source;
    this.#encoding = encoding;
    this.offset = offset;
    this.line = number;
  }

  /** Yields the next `count` rows in parts, and returns how many there were. */
  async *parts(count: number, layout: Layout): AsyncGenerator<TextPart, number> {
    const { name, size } = this.#source;
    let found = 0;
    for (let next = await this.#advance(count); next; next = await this.#advance(count - found)) {
      const { bytes, rows, line } = next;
      found += rows;
      if (rows > 0) yield { decoder: 'text', name, layout, bytes, line, done: size ? this.offset / size : undefined };
      this.#source.release(this.offset);
    }
    return found;
  }

  /** Passes over `count` rows, and returns how many there were. */
  async skip(count: number): Promise<number> {
    let found = 0;
    for (let next = await this.#advance(count); next; next = await this.#advance(count - found)) found += next.rows;
    return found;
  }

  /** The next row, or undefined at the end. */
  async next(): Promise<Line | undefined> {
    for (let next = await this.#advance(1); next; next = await this.#advance(1)) {
      if (next.rows === 0) continue;
      const { bytes } = next;
      const row = bytes instanceof Uint8Array ? bytes : await this.#source.read(bytes.offset, bytes.length);
      const text = new TextDecoder(this.#encoding).decode(row).trimEnd();
      const start = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1;
      return {
        text: text.slice(start).trim(),
        number: this.line - 1,
        offset: this.offset - row.length,
        end: this.offset,
      };
    }
    return undefined;
  }

  /** Moves over up to `most` rows, as far as they fit in a part. */
  async #advance(most: number, reach = Math.min(LONGEST_LINE, most * USUAL_ROW)): Promise<Stretch | undefined> {
    const source = this.#source;
    const unit = unitSize(this.#encoding);
    const bytes = await partBytes(source, this.offset, Math.min(reach * unit, (source.size ?? Infinity) - this.offset));
    if (bytes.length < unit) return undefined;
    parser ??= new Parser();
    parser.load(bytes, this.#encoding);
    const { end, rows, lines } = parser.skipRows(most, bytes.length < reach * unit);
    if (end === 0 && reach < LONGEST_LINE) return this.#advance(most, LONGEST_LINE);
    if (end === 0) throw lineTooLong(source.name, this.line);
    const length = end * unit;
    const stretch = {
      rows,
      line: this.line,
      bytes: bytes instanceof Uint8Array ? bytes.slice(0, length) : { ...bytes, length },
    };
    this.offset += length;
    this.line += lines;
    return stretch;
  }
}
