import { MEGABYTE } from '../../format.ts';
import { httpError } from '../http/failure.ts';
import { fetchBytes } from '../http/source.ts';
import { decodedPath, objectUrl } from '../location.ts';
import type { ByteContext } from '../options.ts';
import { elementsOf, withoutEntities } from './xml.ts';

export interface Listing {
  readonly keys: string[];
  /** Each ends in "/". */
  readonly folders: string[];
}

const LARGEST_PAGE = 16 * MEGABYTE;
const MOST_KEYS = 2 ** 22;

/** The keys that start with `prefix`: all of them if `isDeep`, and else those with no further "/". */
export async function listKeys(
  bucket: string,
  prefix: string,
  isDeep: boolean,
  context: ByteContext,
): Promise<Listing> {
  const listing: Listing = { keys: [], folders: [] };
  const shown = objectUrl(bucket, prefix);
  const tokens = new Set<string>();
  for (let token: string | undefined; ; ) {
    const query = {
      'list-type': '2',
      'encoding-type': 'url',
      prefix,
      delimiter: isDeep ? '' : '/',
      'continuation-token': token,
    };
    const pairs = Object.entries(query).flatMap(([key, value]) => (value ? `${key}=${encodeURIComponent(value)}` : []));
    const xml = Buffer.from(
      await fetchBytes(new URL(`s3://${bucket}/?${pairs.join('&')}`), LARGEST_PAGE, context),
    ).toString();
    const page = parseListing(xml);
    if (!page) throw httpError(shown, 'the reply is not a list of keys; check AWS_ENDPOINT_URL');
    for (const kind of ['keys', 'folders'] as const) for (const name of page[kind]) listing[kind].push(name);
    if (!page.isTruncated) return listing;
    token = page.token;
    if (!token || tokens.has(token)) throw httpError(shown, 'the store cuts its list of keys short; give a tile index');
    if (listing.keys.length > MOST_KEYS) throw httpError(shown, 'has millions of keys; give a longer prefix');
    tokens.add(token);
  }
}

/** Undefined unless it is a whole page of ListObjectsV2. */
export function parseListing(xml: string): (Listing & { isTruncated: boolean; token?: string }) | undefined {
  if (!/<\/ListBucketResult>\s*$/.test(xml.slice(-100))) return undefined;
  const first = (text: string, name: string): string => withoutEntities(elementsOf(text, name)[0] ?? '');
  const isEncoded = first(xml, 'EncodingType') === 'url';
  const names = (outer: string, inner: string): string[] =>
    elementsOf(xml, outer)
      .map((item) => first(item, inner))
      .map((name) => (isEncoded ? decodedPath(name.replaceAll('+', ' ')) : name));
  return {
    // A console makes a folder as an empty object.
    keys: names('Contents', 'Key').filter((key) => !key.endsWith('/')),
    folders: names('CommonPrefixes', 'Prefix'),
    isTruncated: first(xml, 'IsTruncated') === 'true',
    token: first(xml, 'NextContinuationToken'),
  };
}
