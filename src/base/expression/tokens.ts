import { type ErrorCode, PointbinError } from '../errors.ts';

const DEEPEST_NESTING = 64;
const LONGEST_EXCERPT = 24;

/** A place in a text, for a message. Columns count characters from 1; a text of several lines gives the line too. */
export function placeInText(text: string, position: number): string {
  if (text.slice(position).trim() === '') return 'at the end';
  const before = text.slice(0, position).split('\n');
  const column = [...(before.at(-1) as string)].length + 1;
  const place = text.trim().includes('\n') ? `line ${before.length}, column ${column}` : `character ${column}`;
  return `at ${place} (${JSON.stringify(text.slice(position, position + LONGEST_EXCERPT).replace(/\s+/g, ' '))})`;
}

/** A cursor over the tokens of a small language, whose errors point at the place. */
export class Tokens {
  /** The token at the cursor; empty at the end. */
  current = '';
  /** Where it starts. */
  position = 0;
  readonly #text: string;
  readonly #pattern: RegExp;
  readonly #name: string;
  readonly #code: ErrorCode;
  readonly #deepest: number;
  #depth = 0;

  /** `pattern` is global, and matches at least every character that is not a space. */
  constructor(text: string, pattern: RegExp, name: string, code: ErrorCode, deepest = DEEPEST_NESTING) {
    this.#text = text;
    this.#pattern = new RegExp(pattern);
    this.#name = name;
    this.#code = code;
    this.#deepest = deepest;
    this.take();
  }

  /** The token after the current one. */
  get next(): string {
    return this.#following()?.[0] ?? '';
  }

  take(): string {
    const [taken, match] = [this.current, this.#following()];
    this.current = match?.[0] ?? '';
    this.position = match?.index ?? this.#text.length;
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
    if (++this.#depth > this.#deepest) throw this.error(`nests more than ${this.#deepest} deep`);
    const result = rule();
    this.#depth--;
    return result;
  }

  error(problem: string, position = this.position): PointbinError {
    return new PointbinError(this.#code, `${this.#name}: ${placeInText(this.#text, position)}: ${problem}`);
  }

  #following(): RegExpExecArray | null {
    this.#pattern.lastIndex = this.position + this.current.length;
    return this.#pattern.exec(this.#text);
  }
}
