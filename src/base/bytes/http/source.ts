import type { IncomingMessage } from 'node:http';
import { formatCount, MEGABYTE } from '../../format.ts';
import { type ByteSource, sizedSource } from '../byte-source.ts';
import { unpacked } from '../gzip.ts';
import { urlName } from '../location.ts';
import type { ByteContext } from '../options.ts';
import { spoolChunks } from '../stream.ts';
import { httpError, Setback } from './failure.ts';
import { get } from './request.ts';
import { readBody } from './send.ts';
import { type Fetched, sameVersionTest, type Version, versionOf } from './versions.ts';

/** The first request fetches this much, which is enough for most headers. */
const HEAD_BYTES = 4096;

interface Copy {
  readonly source: ByteSource;
  readonly version: Version;
}

/** A file on a web server, read by range requests; or from a temporary copy, if the server ignores them. */
export async function httpSource(url: URL, outer: ByteContext): Promise<ByteSource> {
  const closing = new AbortController();
  const context = { ...outer, signal: AbortSignal.any([closing.signal, ...(outer.signal ? [outer.signal] : [])]) };
  const head = await get<Fetched | Copy | undefined>(url, `0-${HEAD_BYTES - 1}`, context, (reply) =>
    reply.statusCode === 200 ? copyOf(reply, url, context) : pieceOf(reply, url, 0, HEAD_BYTES),
  );
  const download = (): Promise<Copy> => get(url, undefined, context, (reply) => copyOf(reply, url, context));
  const first = head ?? (await download());
  if ('source' in first) return { ...first.source, url, location: url };

  const fetchPiece = (offset: number, length: number): Promise<Fetched | undefined> =>
    get(url, `${offset}-${offset + length - 1}`, context, (reply) => pieceOf(reply, url, offset, length));
  const isSameVersion = sameVersionTest(first, fetchPiece);
  const changed = (): Error =>
    httpError(url, 'the file changed on the server while it was being read; run the job again');

  // Some caches honour Range only now and then.
  let copy: Promise<Copy> | undefined;
  const readSome = async (offset: number, length: number): Promise<Uint8Array> => {
    if (offset < first.bytes.length) return first.bytes.subarray(offset, offset + length);
    const piece = !copy && (await fetchPiece(offset, length));
    if (piece) {
      if (await isSameVersion(piece)) return piece.bytes;
      throw changed();
    }
    copy ??= download();
    const { source, version } = await copy;
    const hasSameHead = Buffer.compare(first.bytes, await source.read(0, first.bytes.length)) === 0;
    if (hasSameHead && (await isSameVersion({ offset, bytes: new Uint8Array(0), version })))
      return source.read(offset, length);
    throw changed();
  };
  const read = async (offset: number, length: number): Promise<Uint8Array> => {
    const bytes = new Uint8Array(length);
    // A server may answer with only the start of a range.
    for (let done = 0; done < length; ) {
      const some = await readSome(offset + done, length - done);
      bytes.set(some, done);
      done += some.length;
    }
    return bytes;
  };
  return {
    ...sizedSource(urlName(url), first.version.size, read),
    url,
    location: url,
    async close() {
      closing.abort();
      await (await copy?.catch(() => undefined))?.source.close();
    },
  };
}

/** A small file, whole. */
export function fetchBytes(url: URL, limit: number, context: ByteContext): Promise<Uint8Array> {
  return get(url, undefined, context, async (reply) => {
    const bytes = await readBody(reply, limit + 1);
    if (bytes.length > limit)
      throw httpError(url, `is over ${formatCount(limit / MEGABYTE)} MB; is it the right file?`, 200);
    // A bucket sends what was uploaded, whatever the request accepts.
    return reply.headers['content-encoding'] === 'gzip' ? unpacked(bytes, urlName(url), limit) : bytes;
  });
}

/** Undefined if the reply is not a range of a file of known size. */
async function pieceOf(reply: IncomingMessage, url: URL, offset: number, length: number): Promise<Fetched | undefined> {
  const range = reply.statusCode === 206 && reply.headers['content-range']?.match(/^bytes[ =](\d+)-(\d+)\/(\d+)$/i);
  if (!range) return undefined;
  const [start, end, size] = range.slice(1).map(Number);
  if (start !== offset || end < start || end >= size) {
    throw httpError(
      url,
      `the server sent bytes ${start}-${end} when asked for those from ${offset}; download the file`,
    );
  }
  const expected = Math.min(length, end + 1 - start);
  const bytes = await readBody(reply, expected + 1);
  if (bytes.length < expected) throw new Setback(`the reply was short: ${bytes.length} of ${expected} bytes`);
  return { offset, bytes: bytes.subarray(0, expected), version: versionOf(reply, size) };
}

async function copyOf(reply: IncomingMessage, url: URL, { tmp, warn }: ByteContext): Promise<Copy> {
  const source = await spoolChunks(urlName(url), reply, tmp);
  const size = source.size as number;
  if (size > HEAD_BYTES)
    warn(`${url.protocol}//${url.host}: the server ignores Range requests, so files are downloaded whole`);
  return { source, version: versionOf(reply, size) };
}
