import { closeSync, existsSync, openSync, renameSync, type Stats, statSync, unlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { onFile, PointbinError } from './errors.ts';
import { uniqueName, writeFully } from './io.ts';
import { flag, type Given } from './options/table.ts';

export const OVERWRITE_OPTIONS = { overwrite: flag('replace an output that exists') };

export type OutputOptions = Given<typeof OVERWRITE_OPTIONS>;

function statOf(path: string): Stats | undefined {
  return existsSync(path) ? statSync(path) : undefined;
}

/** Refuses an output that may not or cannot be written. Call it before the work, which can take hours. */
export function checkOutput(path: string, { overwrite }: OutputOptions, inputs: Iterable<string> = []): void {
  const existing = statOf(path);
  if (!existing) {
    if (statOf(dirname(path))?.isDirectory()) return;
    throw new PointbinError('NOT_FOUND', `${path}: there is no folder ${dirname(path)}; create it first`);
  }
  if (!existing.isFile()) throw new PointbinError('BAD_OPTION', `${path}: the output must be a regular file`);
  for (const input of inputs) {
    const stats = statOf(input);
    if (stats?.ino === existing.ino && stats.dev === existing.dev) {
      throw new PointbinError('BAD_OPTION', `${path}: the output is also an input; give it another name`);
    }
  }
  if (!overwrite) throw new PointbinError('OUTPUT_EXISTS', `${path}: already exists; add \`overwrite\` to replace it`);
}

/** The same for a name that was made from a pattern, whose folder is created when it is written. */
export function checkOutputAnywhere(path: string, options: OutputOptions, inputs: Iterable<string>): void {
  if (existsSync(path)) checkOutput(path, options, inputs);
}

/** A file written under a temporary name beside `path`, which it takes only when whole. */
export class OutputFile {
  readonly path: string;
  /** The end of what has been written. */
  size = 0;
  readonly #options: OutputOptions;
  readonly #partial: string;
  #fd: number | undefined;

  constructor(path: string, options: OutputOptions) {
    checkOutput(path, options);
    this.path = path;
    this.#options = options;
    this.#partial = join(dirname(path), `.${basename(path).slice(0, 64)}.${uniqueName()}.partial`);
    this.#fd = onFile(path, () => openSync(this.#partial, 'wx'));
  }

  /** Appends, or overwrites at `position`. */
  write(data: ArrayBufferView | string, position: number = this.size): void {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    onFile(this.path, () => {
      this.#fd ??= openSync(this.#partial, 'r+');
      writeFully(this.#fd, bytes, position);
    });
    this.size = Math.max(this.size, position + bytes.byteLength);
  }

  /** Gives up the descriptor until the next write, so that thousands of outputs can be under way. */
  rest(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    if (fd !== undefined) onFile(this.path, () => closeSync(fd));
  }

  commit(): void {
    this.rest();
    checkOutput(this.path, this.#options);
    onFile(this.path, () => renameSync(this.#partial, this.path));
  }

  /** Removes the file unless it was committed. */
  discard(): void {
    try {
      this.rest();
    } finally {
      if (existsSync(this.#partial)) unlinkSync(this.#partial);
    }
  }
}

/** Creates the files of one job. */
export type CreateOutput = (path: string) => OutputFile;

/** Runs `write`; the files that it creates all appear when it succeeds, and none does when it fails. */
export async function writeOutputs<T>(
  options: OutputOptions,
  write: (create: CreateOutput) => T | Promise<T>,
): Promise<T> {
  const files: OutputFile[] = [];
  try {
    const result = await write((path) => {
      const file = new OutputFile(path, options);
      files.push(file);
      return file;
    });
    for (const file of files) file.commit();
    return result;
  } finally {
    for (const file of files) file.discard();
  }
}
