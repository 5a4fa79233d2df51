import { type ErrorCode, PointbinError } from '../errors.ts';

const DEEPEST_NESTING = 64;
const LONGEST_EXCERPT = 24;

/** A cursor over the tokens of a small language, whose errors point at the place. */
export class Tokens {
  /** The token at the cursor; empty at the end. */
  current = '';
  readonly #text: string;
  readonly #pattern: RegExp;
  readonly #name: string;
  readonly #code: ErrorCode;
  #position = 0;
  #depth = 0;

  /** `pattern` is global, and matches at least every character that is not a space. */
  constructor(text: string, pattern: RegExp, name: string, code: ErrorCode) {
    this.#text = text;
    this.#pattern = new RegExp(pattern);
    this.#name = name;
    this.#code = code;
    this.take();
  }

  take(): string {
    const taken = this.current;
    this.#pattern.lastIndex = this.#position + taken.length;
    const match = this.#pattern.exec(this.#text);
    this.current = match?.[0] ?? '';
    this.#position = match?.index ?? this.#text.length;
    return taken;
  }

  /** Takes the current token if it is one of these, in any case. */
  accept(...spellings: string[]): boolean {
    const found = spellings.includes(this.current.toLowerCase());
    if (found) this.take();
    return found;
  }

  expect(spelling: string): void {
    if (!this.accept(spelling)) throw this.error(`expected "${spelling}"`);
  }

  /** Reads `(item, item, ...)`. */
  list<T>(item: () => T): T[] {
    this.expect('(');
    const items = [];
    do items.push(this.nested(item));
    while (this.accept(','));
    this.expect(')');
    return items;
  }

  /** Guards a recursive rule against running out of stack. */
  nested<T>(rule: () => T): T {
    if (++this.#depth > DEEPEST_NESTING) throw this.error(`nests more than ${DEEPEST_NESTING} deep`);
    const result = rule();
    this.#depth--;
    return result;
  }

  error(problem: string): PointbinError {
    const excerpt = this.#text.slice(this.#position, this.#position + LONGEST_EXCERPT).replace(/\s+/g, ' ');
    const place = this.current ? `at character ${this.#position + 1} (${JSON.stringify(excerpt)})` : 'at the end';
    return new PointbinError(this.#code, `${this.#name}: ${place}: ${problem}`);
  }
}
