/** What went wrong, for a program to switch on. */
export type ErrorCode =
  | 'BAD_OPTION'
  | 'BAD_REGION'
  | 'BAD_DATA'
  | 'UNSUPPORTED'
  | 'NOT_FOUND'
  | 'NO_POINTS'
  | 'CRS'
  | 'OUTPUT_EXISTS'
  | 'LIMIT'
  | 'IO'
  | 'HTTP'
  | 'WORKER'
  | 'ABORTED';

/**
 * The one error that pointbin throws. Its message is a line naming the file, the place and the remedy.
 * Messages put an option between backticks, as a program would give it; a command respells it in its own syntax.
 */
export class PointbinError extends Error {
  override readonly name = 'PointbinError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

export function badOption(problem: string): PointbinError {
  return new PointbinError('BAD_OPTION', problem);
}

export type Warn = (message: string) => void;

const SYSTEM_REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder; check the path',
  ENOTDIR: 'a part of the path is not a folder; check the path',
  EISDIR: 'is a folder, where a file is needed',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only; write somewhere else',
  ENOSPC: 'the disk is full; free some space or write somewhere else',
  EDQUOT: 'the disk quota is used up; free some space or write somewhere else',
  EFBIG: 'the file is larger than this file system allows; write somewhere else',
  EMFILE: 'too many files are open; raise the limit (ulimit -n)',
};

/** Turns a failed system call on `name` into our error. Any other error is returned as it is. */
export function fileError(error: unknown, name: string): unknown {
  if (!(error instanceof Error) || !('code' in error)) return error;
  if (name.includes('\0')) return new PointbinError('BAD_OPTION', `${JSON.stringify(name)}: is not a path`);
  if (!('syscall' in error)) return error;
  const reason = SYSTEM_REASONS[String(error.code)] ?? error.message;
  return new PointbinError(error.code === 'ENOENT' ? 'NOT_FOUND' : 'IO', `${name}: ${reason}`, { cause: error });
}

/** Runs system calls on the file called `name`, so that their failure is our error. */
export function onFile<T>(name: string, calls: () => T): T {
  try {
    return calls();
  } catch (error) {
    throw fileError(error, name);
  }
}

export function abortError(signal: AbortSignal): PointbinError {
  return new PointbinError('ABORTED', 'cancelled', { cause: signal.reason });
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError(signal);
}
