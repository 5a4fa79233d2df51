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
