// The bytes of a raster and of the files beside it, on a disk or on a server.
import { closeSync, existsSync, fstatSync, openSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { type ByteSource, sizedSource } from '../base/bytes/byte-source.ts';
import { resolveLocation } from '../base/bytes/location.ts';
import { openBytes } from '../base/bytes/open.ts';
import type { ByteContext } from '../base/bytes/options.ts';
import { spool } from '../base/bytes/stream.ts';
import { onFile, PointbinError } from '../base/errors.ts';
import type { OpenRasterOptions } from './open-options.ts';
import { pagedSource } from './paged-source.ts';
import { readAt } from './read-at.ts';

/** A source of known size that is read at any offset. What it gives is the caller's own. */
export interface RasterBytes extends ByteSource {
  readonly size: number;
  /** Reads a range that lies inside a local file, without waiting. */
  readNow?(offset: number, length: number): Uint8Array;
}

function contextOf({ options = {}, warn, signal, tmp }: OpenRasterOptions): ByteContext {
  return { options, warn: warn ?? (() => undefined), signal, tmp: tmp ?? tmpdir() };
}

/** The file stays open, so that replacing it does not change what is read. */
function heldFile(path: string): RasterBytes {
  let fd: number | undefined = onFile(path, () => openSync(path, 'r'));
  const { size } = fstatSync(fd);
  const readNow = (offset: number, length: number): Uint8Array => readAt(path, offset, length, fd);
  async function close(): Promise<void> {
    if (fd !== undefined) closeSync(fd);
    fd = undefined;
  }
  return { ...sizedSource(path, size, readNow), size, path, readNow, close };
}

/** A pipe or a gzip file waits in a temporary file. */
export async function openRasterBytes(location: string | URL, options: OpenRasterOptions): Promise<RasterBytes> {
  const context = contextOf(options);
  let source = await openBytes(location, context);
  const { path, url } = source;
  try {
    const [first, second] = await source.read(0, 2);
    if (first === 0x1f && second === 0x8b) {
      source = (await import('../base/bytes/gzip.ts')).gunzipSource(source, context);
    }
  } catch (error) {
    await source.close();
    throw error;
  }
  if (!source.seekable) return { ...(await spool(source, context.tmp)), url } as RasterBytes;
  if (path === undefined) return pagedSource(source) as RasterBytes;
  if (!options.oneOfMany) return heldFile(path);
  return { ...source, readNow: (offset, length) => readAt(path, offset, length) } as RasterBytes;
}

/** Opens the first that exists of some files beside a raster. Each is named by a change to the raster's path. */
export type OpenBeside = (...renamings: ((path: string) => string)[]) => Promise<RasterBytes | undefined>;

export function besideRaster(given: string | URL, options: OpenRasterOptions): OpenBeside {
  const location = resolveLocation(given);
  if (typeof location === 'string') {
    return async (...renamings) => {
      const path = renamings.map((rename) => rename(location.replace(/\.gz$/i, ''))).find(existsSync);
      return path === undefined ? undefined : openRasterBytes(path, options);
    };
  }
  // Each costs a request, so only the usual name is asked for; and a service's address has no files beside it.
  return async (rename) => {
    if (!/\.(tiff?|asc)$/i.test(location.pathname)) return undefined;
    const url = new URL(location);
    url.pathname = rename(url.pathname);
    return openRasterBytes(url, options).catch((error) => {
      // Servers refuse a file that they lack in many ways: 404, 403 from a bucket, 400 for a signature.
      if (error instanceof PointbinError && error.code === 'HTTP') return undefined;
      throw error;
    });
  };
}
