import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { throwIfAborted, type Warn } from './errors.ts';
import { MEGABYTE } from './format.ts';
import { type Checked, checkOptions, type Given, group, type OptionTable, option } from './options/table.ts';
import { numberFrom, TEXT, wholeFrom } from './options/types.ts';
import { warnOfUnknown } from './options/unknown.ts';
import { onTempFile } from './spill/temp-file.ts';
import { Pool } from './threads/pool.ts';

export interface Progress {
  /** What is being done, such as "scanning", "binning" or "writing". */
  stage: string;
  /** The share of this stage that is done, from 0 to 1; absent when the size of the input is unknown. */
  fraction?: number;
  /** Points read so far, in the stages that read points. */
  points?: number;
}

export const RUN_OPTIONS = group('Resources', {
  workers: option('N', wholeFrom(1), 'threads (default: one per core)'),
  memory: option('MB', numberFrom(1), "memory budget (default: a quarter of the machine's, at most 2048)"),
  tmp: option('DIR', TEXT, 'folder for temporary files (default: TMPDIR)'),
});

/** What every job takes. */
export interface RunOptions extends Given<typeof RUN_OPTIONS> {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onWarning?: (message: string) => void;
}

/** The means of one library call. */
export interface Run {
  readonly pool: Pool;
  /** The budget in bytes. */
  readonly memory: number;
  readonly tmp: string;
  readonly signal?: AbortSignal;
  /** Says each message once, however often an input is opened. */
  readonly warn: Warn;
  readonly warnings: ReadonlySet<string>;
  progress(progress: Progress): void;
  /** Lets the event loop turn, and throws if the job was cancelled. Await it every so often in a long loop. */
  checkpoint(): Promise<void>;
  /** A path for a temporary file that needs a name. It is removed when the run ends. */
  tempPath(name: string): string;
  /** Closes `resource` when the run ends, and returns it. */
  own<Resource extends { close(): unknown }>(resource: Resource): Resource;
}

const LARGEST_DEFAULT_MEMORY = 2048 * MEGABYTE;
/** The allowance beyond the budget covers this many threads; each further one needs a share of the budget. */
const FREE_THREADS = 5;
const BUDGET_PER_THREAD = 128 * MEGABYTE;

function memoryBudget(megabytes: number | undefined): number {
  if (megabytes !== undefined) return megabytes * MEGABYTE;
  const available = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  return Math.min(available / 4, LARGEST_DEFAULT_MEMORY);
}

function threadCount(workers: number | undefined, memory: number): number {
  return Math.min(workers ?? availableParallelism(), FREE_THREADS + Math.floor(memory / BUDGET_PER_THREAD));
}

/** A run that its caller must close; for jobs that outlive one call, such as an iterator. */
export function startRun(options: RunOptions): Run & { close(): Promise<void> } {
  const { signal, onProgress, onWarning } = options;
  const { workers, memory: megabytes, tmp = tmpdir() } = checkOptions(RUN_OPTIONS, options);
  throwIfAborted(signal);
  const memory = memoryBudget(megabytes);
  const pool = new Pool(threadCount(workers, memory), signal);
  const warnings = new Set<string>();
  const owned: { close(): unknown }[] = [];
  let folder: string | undefined;
  return {
    pool,
    memory,
    tmp,
    signal,
    warnings,
    warn(message) {
      if (!warnings.has(message)) onWarning?.(message);
      warnings.add(message);
    },
    progress: (progress) => onProgress?.(progress),
    async checkpoint() {
      await new Promise(setImmediate);
      throwIfAborted(signal);
    },
    tempPath(name) {
      folder ??= onTempFile(tmp, () => mkdtempSync(join(tmp, 'pointbin-')));
      return join(folder, name);
    },
    own(resource) {
      owned.push(resource);
      return resource;
    },
    async close() {
      await pool.close();
      for (const resource of owned.splice(0)) await resource.close();
      if (folder) rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** Runs `job`, then frees its threads and temporary files, however it ended. */
export async function withRun<T>(options: RunOptions, job: (run: Run) => Promise<T>): Promise<T> {
  const run = startRun(options);
  try {
    return await job(run);
  } finally {
    await run.close();
  }
}

/** The start of a library function: checks what it was given against its table, and runs `job` with that. */
export function withOptions<Table extends OptionTable, Options extends RunOptions, T>(
  table: Table,
  given: Options | undefined,
  job: (options: Omit<Options, keyof Table> & Checked<Table>, run: Run) => Promise<T>,
): Promise<T> {
  return withRun(given ?? {}, (run) => {
    warnOfUnknown(table, given ?? {}, run.warn);
    return job(checkOptions(table, given ?? {}) as Omit<Options, keyof Table> & Checked<Table>, run);
  });
}
