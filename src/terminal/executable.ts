import type { Terminal } from './terminal.ts';

/** A command, whichever syntax it parses. */
export interface Executable {
  /** Every option and flag as it is typed: "--resolution", "separator=", "-s". */
  readonly optionNames: readonly string[];
  run(argv: readonly string[], terminal: Terminal): Promise<void>;
}

export interface CommandEntry {
  readonly summary: string;
  load(): Promise<{ command: Executable }>;
}
