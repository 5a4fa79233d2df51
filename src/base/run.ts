import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { PointbinError, throwIfAborted, type Warn } from './errors.ts';
import { MEGABYTE } from './format.ts';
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

/** What every job takes. */
export interface RunOptions {
  /** Threads. Default: one per core. */
  workers?: number;
  /** The memory budget in MB. Default: a quarter of the machine's or its container's, at most 2048. */
  memory?: number;
  /** The folder for temporary files. Default: the system's. */
  tmp?: string;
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
}

const LARGEST_DEFAULT_MEMORY = 2048 * MEGABYTE;
/** The allowance beyond the budget covers this many threads; each further one needs a share of the budget. */
const FREE_THREADS = 5;
const BUDGET_PER_THREAD = 128 * MEGABYTE;

function memoryBudget(megabytes: number | undefined): number {
  if (megabytes === undefined) {
    const available = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
    return Math.min(available / 4, LARGEST_DEFAULT_MEMORY);
  }
  if (Number.isFinite(megabytes) && megabytes >= 1) return megabytes * MEGABYTE;
  throw new PointbinError('BAD_OPTION', `memory must be at least 1 (MB), not ${megabytes}`);
}

function threadCount(workers: number | undefined, memory: number): number {
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1)) {
    throw new PointbinError('BAD_OPTION', `workers must be a whole number from 1, not ${workers}`);
  }
  return Math.min(workers ?? availableParallelism(), FREE_THREADS + Math.floor(memory / BUDGET_PER_THREAD));
}

/** A run that its caller must close; for jobs that outlive one call, such as an iterator. */
export function startRun(options: RunOptions): Run & { close(): Promise<void> } {
  const { signal, onProgress, onWarning, tmp = tmpdir() } = options;
  throwIfAborted(signal);
  const memory = memoryBudget(options.memory);
  const pool = new Pool(threadCount(options.workers, memory), signal);
  const warnings = new Set<string>();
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
    async close() {
      await pool.close();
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
