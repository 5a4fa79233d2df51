// Keeps what was fetched of remote clouds in a folder, from one visit to the next.
import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileError, onFile, type Warn } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/format.ts';

const MOST_BYTES = 2048 * MEGABYTE;
/** Nothing else in the folder is ever removed. */
const OUR_FILE = /^[0-9a-f]{64}\.pointbin-node$/;

/** `key` must change when the bytes do. */
export type NodeCache = (key: string, fetch: () => Promise<Uint8Array>) => Promise<Uint8Array>;

export const digestOf = (data: string | Uint8Array): string => createHash('sha256').update(data).digest('hex');

/** Removes the files used longest ago until `room` holds the rest. Returns their size. */
function trim(folder: string, room: number): number {
  const files = readdirSync(folder)
    .filter((name) => OUR_FILE.test(name))
    .map((name) => ({ path: join(folder, name), stats: statSync(join(folder, name), { throwIfNoEntry: false }) }))
    .sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0));
  let kept = 0;
  for (const { path, stats } of files) {
    if (kept + (stats?.size ?? 0) > room) rmSync(path, { force: true });
    else kept += stats?.size ?? 0;
  }
  return kept;
}

export function folderCache(folder: string, warn: Warn, most = MOST_BYTES): NodeCache {
  onFile(folder, () => mkdirSync(folder, { recursive: true }));
  let size = onFile(folder, () => trim(folder, most));
  return async (key, fetch) => {
    const path = join(folder, `${digestOf(key)}.pointbin-node`);
    try {
      utimesSync(path, new Date(), new Date());
      return new Uint8Array(readFileSync(path));
    } catch {
      // Not there, or just trimmed by another viewer.
    }
    const bytes = await fetch();
    const draft = `${path}.${randomUUID()}`;
    try {
      writeFileSync(draft, bytes, { mode: 0o600 });
      renameSync(draft, path);
      size += bytes.length;
      if (size > most) size = trim(folder, most * 0.8);
    } catch (error) {
      rmSync(draft, { force: true });
      warn(`nodes are not being cached: ${(fileError(error, folder) as Error).message}`);
    }
    return bytes;
  };
}
