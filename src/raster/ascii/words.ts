import { TextDecoder } from 'node:util';
import { detectEncoding } from '../../base/encoding.ts';
import { PointbinError } from '../../base/errors.ts';

const SPACE = 32;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const LONGEST_WORD = 1024;

/** A number with a decimal point or comma, or C's spelling of infinity or NaN. Undefined for anything else. */
export function parseValue(word: string): number | undefined {
  const value = Number(word);
  // Number() also reads 0x10, 0o7 and 0b1, which have a letter second, where a decimal can only have an e.
  const second = word.charAt(1);
  if (!Number.isNaN(value) && (second <= '9' || second === 'e' || second === 'E')) return value;
  if (/^[-+]?\d+,\d+(e[-+]?\d+)?$/i.test(word)) return Number(word.replace(',', '.'));
  if (/^[-+]?(nan(\(ind\))?|1\.#(QNAN|IND)0*)$/i.test(word)) return Number.NaN;
  return /^[-+]?inf(inity)?$/i.test(word) ? Number(`${word[0] === '-' ? '-' : ''}Infinity`) : undefined;
}

/** The words of a text of any length, between any white space. Lines matter only in headers and messages. */
export class WordReader {
  readonly name: string;
  /** Of the word last looked at. */
  line = 1;
  readonly #chunks: AsyncIterator<Uint8Array>;
  #text = '';
  #at = 0;
  #decoder: TextDecoder | undefined;
  #hasEnded = false;

  constructor(chunks: AsyncIterable<Uint8Array>, name: string) {
    this.#chunks = chunks[Symbol.asyncIterator]();
    this.name = name;
  }

  error(problem: string, line = this.line): PointbinError {
    return new PointbinError('BAD_DATA', `${this.name}: line ${line}: ${problem}`);
  }

  /** The next word, which stays to be read. Undefined at the end. */
  async peek(): Promise<string | undefined> {
    let word = this.#peekBuffered();
    while (word === undefined && (await this.#refill())) word = this.#peekBuffered();
    return word;
  }

  async next(): Promise<string | undefined> {
    const word = await this.peek();
    this.#at += word?.length ?? 0;
    return word;
  }

  /** Fills `into` with numbers, and returns how many there were: fewer only at the end. `nullWord` reads as NaN. */
  async readNumbers(into: Float64Array, nullWord?: string): Promise<number> {
    let count = 0;
    while (count < into.length) {
      const word = this.#peekBuffered() ?? (await this.peek());
      if (word === undefined) break;
      const value = word === nullWord ? Number.NaN : parseValue(word);
      if (value === undefined) {
        throw this.error(`"${word.slice(0, 40)}" is not a number${nullWord ? ` or the null value ${nullWord}` : ''}`);
      }
      into[count++] = value;
      this.#at += word.length;
    }
    return count;
  }

  /** Lets go of the stream. */
  async close(): Promise<void> {
    await this.#chunks.return?.();
  }

  #peekBuffered(): string | undefined {
    const text = this.#text;
    let start = this.#at;
    // The last character stays, in case it is the first half of CR LF.
    const last = this.#hasEnded ? text.length : text.length - 1;
    for (; start < last && text.charCodeAt(start) <= SPACE; start++) {
      const code = text.charCodeAt(start);
      if (code === LINE_FEED || (code === CARRIAGE_RETURN && text.charCodeAt(start + 1) !== LINE_FEED)) this.line++;
    }
    this.#at = start;
    let end = start;
    while (end < text.length && text.charCodeAt(end) > SPACE) end++;
    if (end - start > LONGEST_WORD)
      throw this.error(`a word of over ${LONGEST_WORD} characters; is this an ASCII grid?`);
    return end > start && (end < text.length || this.#hasEnded) ? text.slice(start, end) : undefined;
  }

  async #refill(): Promise<boolean> {
    if (this.#hasEnded) return false;
    const { done, value } = await this.#chunks.next();
    this.#text = this.#text.slice(this.#at) + (done ? '' : this.#decode(value));
    [this.#at, this.#hasEnded] = [0, done === true];
    return true;
  }

  /** PowerShell saves a command's output as UTF-16. */
  #decode(chunk: Uint8Array): string {
    this.#decoder ??= new TextDecoder(detectEncoding(chunk));
    return this.#decoder.decode(chunk, { stream: true });
  }
}
