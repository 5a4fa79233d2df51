import { type ErrorCode, PointbinError } from '../errors.ts';

/**
 * Work that any thread can do. `start` runs once per job on each thread that takes part. Setup, input and output are
 * plain data: they are copied between threads, except for what lives in a SharedArrayBuffer.
 * src/worker.ts lists the tasks by name.
 */
export interface Task<Setup, Input, Output> {
  readonly name: string;
  /** Its calls take so long that the last few are better not queued behind each other. */
  readonly isLong?: boolean;
  /** The memory of an output that its thread has no more use for. It is handed over, not copied. */
  releases?(output: Output): ArrayBuffer[];
  start(setup: Setup): Runner<Input, Output> | Promise<Runner<Input, Output>>;
}

/** A thread's state for one job. Calls never overlap, so a runner may reuse its buffers. */
export interface Runner<Input, Output> {
  run(input: Input): Output | Promise<Output>;
  close?(): void | Promise<void>;
}

export type Request =
  | { kind: 'start'; job: number; task: string; setup: unknown }
  | { kind: 'run'; job: number; input: unknown }
  | { kind: 'close'; job: number };

export type Reply = { kind: 'ready' } | { kind: 'done'; output: unknown } | { kind: 'failed'; error: SentError };

/** An error's class and code do not survive the copy between threads. */
export interface SentError {
  code: ErrorCode;
  message: string;
  stack?: string;
}

export function sendError(error: unknown): SentError {
  const stack = error instanceof Error ? error.stack : undefined;
  if (error instanceof PointbinError) return { code: error.code, message: error.message, stack };
  return { code: 'WORKER', message: `a worker thread failed: ${String(error)}`, stack };
}

export function receiveError({ code, message, stack }: SentError): PointbinError {
  return Object.assign(new PointbinError(code, message), stack ? { stack } : {});
}
