import { loadBytes, type PartBytes } from '../../base/bytes/byte-source.ts';
import { decodeLine, type Encoding, unitSize } from '../../base/encoding.ts';
import { instantiate, type WasmMemory } from '../../base/wasm.ts';
import { BLANKS } from './fields.ts';
import type { Layout } from './layout.ts';

/** See assembly/index.ts. Booleans cross as 0 and 1. */
interface Exports {
  readonly memory: WasmMemory;
  readonly rows: { readonly value: number };
  textAddress(isWide: boolean): number;
  accept(length: number, isWide: boolean, isBigEndian: boolean): void;
  countLines(length: number): number;
  endOfLine(at: number): number;
  afterLineEnd(end: number): number;
  setSyntax(decimalMark: number, merges: boolean, isLiteral: boolean): void;
  addSeparator(character: number): void;
  setTable(fields: number, columns: number, capacity: number): void;
  addColumn(field: number): number;
  parse(at: number, row: number): number;
}

/** The WebAssembly parser, with the text of one part in its memory. Places in the text are counted in characters. */
export class Parser {
  readonly #wasm = instantiate<Exports>('text');
  #encoding: Encoding = 'utf-8';

  /** Takes in a part, and returns its length. */
  load(bytes: PartBytes, encoding: Encoding): number {
    this.#encoding = encoding;
    const length = Math.floor(bytes.length / unitSize(encoding));
    loadBytes(bytes, this.#stored());
    this.#wasm.accept(length, encoding !== 'utf-8', encoding === 'utf-16be');
    return length;
  }

  /** The lines that end in the first `length` characters. */
  countLines(length: number): number {
    return this.#wasm.countLines(length);
  }

  /** The line that starts at `at`, and where the next one does. */
  line(at: number): { text: string; next: number } {
    const size = unitSize(this.#encoding);
    const end = this.#wasm.endOfLine(at);
    return {
      text: decodeLine(this.#stored().subarray(at * size, end * size), this.#encoding),
      next: this.#wasm.afterLineEnd(end),
    };
  }

  /** Prepares to parse, and returns a column for each of `fields`. */
  start(layout: Layout, fields: readonly number[], capacity: number): Float64Array[] {
    const wasm = this.#wasm;
    const isLiteral = layout.literal !== undefined;
    const merges = !isLiteral && layout.separators === BLANKS;
    wasm.setSyntax((layout.decimal ?? '.').charCodeAt(0), merges, isLiteral);
    if (!merges)
      for (const character of layout.literal ?? layout.separators) wasm.addSeparator(character.charCodeAt(0));
    wasm.setTable(Math.max(layout.leastFields, Math.max(...fields) + 1), fields.length, capacity);
    return fields.map((field) => new Float64Array(wasm.memory.buffer, wasm.addColumn(field), capacity));
  }

  /** Fills the columns from `row` on, and stops at the end of the text or at a line that it declines. */
  parse(at: number, row: number): { at: number; row: number } {
    return { at: this.#wasm.parse(at, row), row: this.#wasm.rows.value };
  }

  #stored(): Uint8Array {
    return new Uint8Array(this.#wasm.memory.buffer, this.#wasm.textAddress(this.#encoding !== 'utf-8'));
  }
}
