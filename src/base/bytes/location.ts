import { fileURLToPath } from 'node:url';
import { PointbinError } from '../errors.ts';

/** A URL that needs the network, or else the path (or "-") that `location` stands for. */
export function resolveLocation(location: string | URL): string | URL {
  if (typeof location === 'string' && !/^[a-z][a-z\d+]+:\/\//i.test(location)) return location;
  const text = String(location);
  const shown = text.replace(/[?#].*/s, '').replace(/\/\/.*@/s, '//');
  if (!/^(https?|file):/i.test(text)) {
    throw new PointbinError('UNSUPPORTED', `${shown}: only http and https are read; give its https or signed URL`);
  }
  try {
    return /^file:/i.test(text) ? fileURLToPath(text) : new URL(text);
  } catch {
    throw new PointbinError('BAD_OPTION', `${shown}: is not a valid URL`);
  }
}

/** A URL fit to print or store: without its password and query string, which can be secrets. */
export function urlName(url: URL): string {
  return url.origin + url.pathname;
}

/** The HTTP status that a request failed with, if it did. */
export function statusOf(error: unknown): number | undefined {
  return error instanceof PointbinError ? (error.cause as { status?: number } | undefined)?.status : undefined;
}

/** Whether a file is not there, on a disk or on a server. */
export function isMissing(error: unknown): boolean {
  return (error instanceof PointbinError && error.code === 'NOT_FOUND') || [404, 410].includes(statusOf(error) ?? 0);
}

/** Whether an error is a fault of one input, which `ignoreBroken` passes over, and not of the network or the job. */
export function isBrokenInput(error: unknown): error is PointbinError {
  return isMissing(error) || (error instanceof PointbinError && ['BAD_DATA', 'UNSUPPORTED'].includes(error.code));
}
