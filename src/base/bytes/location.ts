import { fileURLToPath } from 'node:url';
import { PointbinError } from '../errors.ts';

/** A URL that needs the network, or else the path (or "-") that `location` stands for. */
export function resolveLocation(location: string | URL): string | URL {
  if (typeof location === 'string' && !/^[a-z][a-z\d+]+:\/\//i.test(location)) return location;
  const text = String(location);
  const [, bucket, key = ''] = text.match(/^s3:\/\/([\w.-]+)(?:\/(.*))?$/is) ?? [];
  // In text, a key stands as it is: "?", "#" and "%" are signs like any other.
  if (bucket) return location instanceof URL ? location : objectUrl(bucket, key);
  const shown = text.replace(/[?#].*/s, '').replace(/\/\/.*@/s, '//');
  if (/^s3:/i.test(text)) throw new PointbinError('BAD_OPTION', `${shown}: must be of the form s3://bucket/key`);
  if (!/^(https?|file):/i.test(text)) {
    throw new PointbinError('UNSUPPORTED', `${shown}: only http, https and s3 are read; give its https or signed URL`);
  }
  try {
    return /^file:/i.test(text) ? fileURLToPath(text) : new URL(text);
  } catch {
    throw new PointbinError('BAD_OPTION', `${shown}: is not a valid URL`);
  }
}

/** A URL fit to print or store: without its password and query string, which can be secrets. */
export function urlName(url: URL): string {
  return url.protocol === 's3:' ? `s3://${url.host}/${keyOf(url)}` : url.origin + url.pathname;
}

export function objectUrl(bucket: string, key: string): URL {
  return new URL(`s3://${bucket}/${encodedPath(key)}`);
}

export function keyOf({ pathname }: URL): string {
  return decodedPath(pathname.slice(1));
}

export function encodedPath(path: string): string {
  // The round trip mends half a surrogate pair, which cannot be encoded.
  return encodeURIComponent(Buffer.from(path).toString()).replaceAll('%2F', '/');
}

/** As it is, if it was never encoded. */
export function decodedPath(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** Text that `resolveLocation` reads back, secrets and all. */
export function locationText(location: string | URL): string {
  return location instanceof URL && location.protocol === 's3:' ? urlName(location) : String(location);
}

/** The file at a relative path from a URL. A signature in the query can cover a whole folder, so it comes along. */
export function urlBeside(url: URL, path: string): URL {
  const file = new URL(path, url);
  file.search ||= url.search;
  return file;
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
