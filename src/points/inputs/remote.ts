// The point clouds that a URL stands for: a file, an EPT folder, or the keys of a bucket under a prefix or pattern.
import { posix } from 'node:path';
import { fetchBytes } from '../../base/bytes/http/source.ts';
import { keyOf, objectUrl, statusOf, urlBeside, urlName } from '../../base/bytes/location.ts';
import { openBytes } from '../../base/bytes/open.ts';
import type { ByteContext } from '../../base/bytes/options.ts';
import { hasWildcard, keysMatching } from '../../base/bytes/s3/glob.ts';
import { listKeys } from '../../base/bytes/s3/list.ts';
import { PointbinError } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/format.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import { EPT_FILE, EPT_PARTS, hasCloudEnding, isCloud, namesEnding } from './endings.ts';

const PROBES_AT_ONCE = 8;

export async function cloudsAt(url: URL, context: ByteContext): Promise<URL[]> {
  const key = keyOf(url);
  if (url.protocol === 's3:' && hasWildcard(key)) return matching(url, key, context);
  if (hasCloudEnding(key)) return [url];
  const isFolder = key === '' || key.endsWith('/');
  if (url.protocol !== 's3:') return [(await eptIn(url, context)) ?? url];
  const listing = await listKeys(url.host, isFolder ? key : `${key}/`, false, context).catch((error) => {
    if (statusOf(error) !== 403) throw error;
    return error as Error;
  });
  if (listing instanceof Error) {
    // Many buckets may be read and not listed.
    const ept = await eptIn(url, context);
    if (!ept && isFolder) throw listing;
    return [ept ?? url];
  }
  const { keys, folders } = listing;
  if (!isFolder && keys.length + folders.length === 0) return [url];
  const ept = keys.find((any) => posix.basename(any) === EPT_FILE);
  const clouds = await keepClouds(url.host, ept ? [ept] : keys.sort(), context);
  if (clouds.length > 0) return clouds;
  const remedy =
    folders.length > 0 ? `to search its folders, give "${urlName(url).replace(/\/?$/, '/')}**"` : 'check the name';
  throw new PointbinError('NOT_FOUND', `${urlName(url)}: has no point clouds; ${remedy}`);
}

async function matching(url: URL, pattern: string, context: ByteContext): Promise<URL[]> {
  const { keys, folders } = await keysMatching(url.host, pattern.replace(/\/$/, '/*'), context);
  const sets = new Set(keys.filter((key) => posix.basename(key) === EPT_FILE).map(posix.dirname));
  const isEptPart = (key: string): boolean => {
    const folder = posix.dirname(key);
    return (
      EPT_PARTS.test(posix.basename(folder)) &&
      (sets.has(posix.dirname(folder)) || !EPT_PARTS.test(pattern.split('/').at(-2) ?? ''))
    );
  };
  const own = keys.filter((key) => !isEptPart(key));
  const clouds = namesEnding(pattern)
    ? own.map((key) => objectUrl(url.host, key))
    : await keepClouds(url.host, own, context);
  const probe = (folder: string): Promise<URL | undefined> => eptIn(objectUrl(url.host, folder), context);
  for await (const ept of mapInOrder(folders, probe, () => PROBES_AT_ONCE)) if (ept) clouds.push(ept);
  if (clouds.length > 0) return clouds;
  throw new PointbinError('NOT_FOUND', `${urlName(url)}: matches no point clouds; check the pattern`);
}

async function keepClouds(bucket: string, keys: readonly string[], context: ByteContext): Promise<URL[]> {
  const judge = async (key: string): Promise<URL[]> => {
    const url = objectUrl(bucket, key);
    return !posix.basename(key).startsWith('.') && (await isCloud(key, () => openBytes(url, context))) ? [url] : [];
  };
  const clouds: URL[] = [];
  for await (const kept of mapInOrder(keys, judge, () => PROBES_AT_ONCE)) clouds.push(...kept);
  return clouds;
}

/** The ept.json in a folder, if it has one. Whatever else a server answers, the URL may still be that of a file. */
async function eptIn(folder: URL, context: ByteContext): Promise<URL | undefined> {
  const url = urlBeside(folder, `${folder.pathname.replace(/^\/+/, '/').replace(/\/?$/, '/')}${EPT_FILE}`);
  try {
    const bytes = await fetchBytes(url, MEGABYTE, context);
    return bytes[0] === 0x1f || Buffer.from(bytes).includes('"schema"') ? url : undefined;
  } catch (error) {
    // A server that is down would only be waited for twice.
    if (error instanceof PointbinError && error.code === 'HTTP' && statusOf(error)) return undefined;
    throw error;
  }
}
