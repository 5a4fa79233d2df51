import type { PartBytes } from '../../base/bytes/byte-source.ts';
import { type Encoding, unitSize } from '../../base/encoding.ts';
import { Parser } from './parser.ts';

const STEP = 2 ** 20;

/** Finds line numbers for messages. */
export class LineCounter {
  #parser: Parser | undefined;
  /** The last answer, from which a later place in the same file is counted. */
  #known = { path: '', offset: 0, line: 1 };

  /** The line ends in `bytes`, without those in the last `spare` characters. */
  count(bytes: PartBytes, encoding: Encoding, spare = 0): number {
    this.#parser ??= new Parser();
    return this.#parser.countLines(this.#parser.load(bytes, encoding) - spare);
  }

  /** The number of the line that starts at `offset` of a file. */
  lineAt(path: string, offset: number, encoding: Encoding): number {
    if (this.#known.path !== path || this.#known.offset > offset) this.#known = { path, offset: 0, line: 1 };
    const known = this.#known;
    while (known.offset < offset) {
      const length = Math.min(STEP, offset - known.offset);
      // One character more shows whether a last CR is half of a CRLF.
      known.line += this.count({ path, offset: known.offset, length: length + unitSize(encoding) }, encoding, 1);
      known.offset += length;
    }
    return known.line;
  }
}
