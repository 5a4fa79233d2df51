import { writeSync } from 'node:fs';
import { fileError } from '../base/errors.ts';
import type { Progress, RunOptions } from '../base/run.ts';
import { ProgressBar } from './progress-bar.ts';
import { AS_FLAG, respell, type Spelling } from './spelling.ts';

const STDERR = 2;

/** A file's own text can reach a message, and must neither steer the terminal nor break the line. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}

/** Straight to the descriptor: setting up `process.stderr` costs a small job several milliseconds. */
function writeStderr(text: string): void {
  try {
    writeSync(STDERR, text);
  } catch {
    // A closed or full stderr is no reason to fail the job.
  }
}

/** How a command talks: data to stdout, everything else to stderr. */
export class Terminal {
  readonly signal: AbortSignal;
  /** No progress and no summary. Warnings and errors still show. */
  quiet = false;
  /** Errors come with their stack. */
  verbose = false;
  /** GRASS-named commands spell "ERROR:" and "WARNING:" as GRASS does. */
  shouts = false;
  /** How messages name an option. */
  spelling: Spelling = AS_FLAG;
  /** Asking whether stderr is a terminal loads Node's streams, so that waits until there is something to draw. */
  readonly #bar = new ProgressBar((text) => process.stderr.isTTY && writeStderr(text));
  #stdout: NodeJS.WriteStream | undefined;

  constructor(signal: AbortSignal) {
    this.signal = signal;
  }

  /** What connects a library call to this terminal. */
  get hooks(): Pick<RunOptions, 'signal' | 'onProgress' | 'onWarning'> {
    return {
      signal: this.signal,
      onProgress: (progress: Progress) => this.quiet || this.#bar.update(progress),
      onWarning: (message) => this.warn(message),
    };
  }

  /** Writes data to stdout, and resolves when it has been taken. */
  print(data: string | Uint8Array): Promise<void> {
    this.#bar.clear();
    // A failed write rejects below; without a listener it would also be thrown.
    this.#stdout ??= process.stdout.on('error', () => undefined);
    const stdout = this.#stdout;
    return new Promise((resolve, reject) => {
      stdout.write(data, (error) => (error ? reject(fileError(error, 'standard output')) : resolve()));
    });
  }

  say(...lines: string[]): void {
    if (!this.quiet) for (const line of lines) this.#line(line);
  }

  warn(message: string): void {
    this.#line(`${this.shouts ? 'WARNING' : 'warning'}: ${message}`);
  }

  fail(error: unknown): void {
    this.#line(`${this.shouts ? 'ERROR' : 'error'}: ${error instanceof Error ? error.message : error}`);
    if (this.verbose && error instanceof Error) writeStderr(`${error.stack}\n`);
  }

  close(): void {
    this.#bar.clear();
  }

  #line(text: string): void {
    this.#bar.clear();
    writeStderr(`${printable(respell(text, this.spelling))}\n`);
  }
}
