import { closeSync, openSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { onFile } from '../errors.ts';
import { readFully, uniqueName, writeFully } from '../io.ts';

/**
 * A scratch file. It loses its name as soon as it is open, so it is gone however the process ends.
 * Worker threads share descriptors, and read it through `fd`.
 */
export class TempFile {
  readonly fd: number;
  size = 0;
  readonly #folder: string;
  #open = true;

  constructor(folder: string) {
    this.#folder = folder;
    const path = join(folder, `pointbin-${uniqueName()}`);
    this.fd = this.#attempt(() => openSync(path, 'wx+', 0o600));
    this.#attempt(() => unlinkSync(path));
  }

  /** Returns where the data starts. */
  append(data: ArrayBufferView): number {
    const start = this.size;
    this.write(data, start);
    return start;
  }

  write(data: ArrayBufferView, position: number = this.size): void {
    this.#attempt(() => writeFully(this.fd, data, position));
    this.size = Math.max(this.size, position + data.byteLength);
  }

  read(into: ArrayBufferView, position: number): void {
    this.#attempt(() => readFully(this.fd, into, position));
  }

  close(): void {
    if (this.#open) closeSync(this.fd);
    this.#open = false;
  }

  #attempt<T>(call: () => T): T {
    return onTempFile(this.#folder, call);
  }
}

/** Runs system calls on a file in the temporary folder, so that their failure names the option. */
export function onTempFile<T>(folder: string, calls: () => T): T {
  return onFile(`temporary folder ${folder} (\`tmp\`)`, calls);
}
