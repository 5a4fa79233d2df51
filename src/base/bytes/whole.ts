// Small files that are read at once: lists, indexes, polygons and their sidecars.
import { existsSync } from 'node:fs';
import { PointbinError } from '../errors.ts';
import { formatCount, MEGABYTE } from '../format.ts';
import { isMissing, resolveLocation, statusOf } from './location.ts';
import { openBytes } from './open.ts';
import type { ByteContext } from './options.ts';
import { chunksOf } from './stream.ts';

export const LARGEST_WHOLE_FILE = 256 * MEGABYTE;

export function tooLarge(name: string, limit = LARGEST_WHOLE_FILE): PointbinError {
  return new PointbinError('LIMIT', `${name}: is over ${formatCount(limit / MEGABYTE)} MB; is it the right file?`);
}

/** The bytes of a path or URL. */
export async function readWhole(given: string | URL, context: ByteContext): Promise<Uint8Array> {
  const location = resolveLocation(given);
  if (location instanceof URL) {
    return (await import('./http/source.ts')).fetchBytes(location, LARGEST_WHOLE_FILE, context);
  }
  const source = await openBytes(location, context);
  try {
    if ((source.size ?? 0) > LARGEST_WHOLE_FILE) throw tooLarge(source.name);
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of chunksOf(source)) {
      size += chunk.length;
      if (size > LARGEST_WHOLE_FILE) throw tooLarge(source.name);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } finally {
    await source.close();
  }
}

/** The bytes as they are, or what they hold if they are gzip. */
export async function unpacked(bytes: Uint8Array, name: string, limit = LARGEST_WHOLE_FILE): Promise<Uint8Array> {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const { gunzipSync } = await import('node:zlib');
  try {
    return gunzipSync(bytes, { maxOutputLength: limit });
  } catch {
    throw new PointbinError('BAD_DATA', `${name}: its gzip data is damaged or too large; is it the right file?`);
  }
}

/** The file that differs from this one in its ending, such as "prj"; undefined if there is none. */
export async function readSidecar(
  given: string | URL,
  ending: string,
  context: ByteContext,
): Promise<Uint8Array | undefined> {
  const location = resolveLocation(given);
  const renamed = (path: string, to: string): string => `${path.replace(/\.[^./\\]*$/, '')}.${to}`;
  if (typeof location === 'string') {
    const path = [ending, ending.toUpperCase()].map((to) => renamed(location, to)).find(existsSync);
    return path === undefined ? undefined : readWhole(path, context);
  }
  const url = new URL(location);
  url.pathname = renamed(url.pathname, /\.[A-Z]+$/.test(url.pathname) ? ending.toUpperCase() : ending);
  return readWhole(url, context).catch((error) => {
    // A bucket that may not be listed denies the files that it lacks.
    if (isMissing(error) || statusOf(error) === 403) return undefined;
    throw error;
  });
}
