// Patterns over keys. A bucket can hold billions, so they are walked a folder at a time, as far as a "**".
import { mapInOrder } from '../../threads/ordered.ts';
import type { ByteContext } from '../options.ts';
import { type Listing, listKeys } from './list.ts';

const WILDCARD = /\*\*\/?|\*|\?|\[[!^]?[\w.-]+\]|\{[^{}]*,[^{}]*\}/;
const LISTS_AT_ONCE = 8;

export function hasWildcard(key: string): boolean {
  return WILDCARD.test(key);
}

/** What `pattern` matches, in order of name. Brackets and braces also stand for themselves. */
export async function keysMatching(bucket: string, pattern: string, context: ByteContext): Promise<Listing> {
  const names = pattern.split('/');
  let folders = [''];
  for (let at = 0; ; at++) {
    const name = names[at];
    const isDeep = name.includes('**');
    const isLast = isDeep || at === names.length - 1;
    if (!isLast && !hasWildcard(name)) {
      folders = folders.map((folder) => `${folder}${name}/`);
      continue;
    }
    const matches = expressionOf(isDeep ? names.slice(at).join('/') : name);
    const list = async (folder: string): Promise<Listing> => {
      const all = await listKeys(bucket, folder + name.split(WILDCARD)[0], isDeep, context);
      const isMatch = (key: string): boolean => matches.test(key.slice(folder.length).replace(/\/$/, ''));
      return { keys: all.keys.filter(isMatch), folders: all.folders.filter(isMatch) };
    };
    const listings: Listing[] = [];
    for await (const listing of mapInOrder(folders, list, () => LISTS_AT_ONCE)) listings.push(listing);
    folders = listings.flatMap((listing) => listing.folders).sort();
    if (isLast) return { keys: listings.flatMap(({ keys }) => keys).sort(), folders };
  }
}

function expressionOf(pattern: string): RegExp {
  const plain = (text: string): string => text.replace(/[^\w/]/g, (sign) => (sign < '\x7f' ? `\\${sign}` : sign));
  const translate = (text: string): string =>
    text.replace(new RegExp(`(${WILDCARD.source})|.`, 'gs'), (sign, wildcard) => {
      if (!wildcard) return plain(sign);
      if (sign[0] === '{') return `(?:${[...sign.slice(1, -1).split(',').map(translate), plain(sign)].join('|')})`;
      if (sign[0] !== '[') return { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*' }[sign] ?? '[^/]';
      const isOrdered = [...sign.matchAll(/(?=([\w.-])-([\w.-]))/g)].every(([, low, high]) => low <= high);
      return isOrdered ? `(?:${sign.replace('[!', '[^')}|${plain(sign)})` : plain(sign);
    });
  return new RegExp(`^${translate(pattern)}$`, 's');
}
