// The manifest of the files that an EPT was made from.
import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { onFile, PointbinError } from '../../../base/errors.ts';
import { decodeText, isObject, parseJson } from '../../../base/text-file.ts';
import type { InputFacts } from '../../write/schema.ts';
import type { EptFiles } from './folder.ts';

export interface EptSource {
  readonly path: string;
  /** These two are what its header claims, if it does. */
  readonly points?: number;
  readonly bounds?: readonly number[];
}

const MANIFEST = 'ept-sources/manifest.json';

export function sourceOf({ name, isFile, count, bounds }: InputFacts): EptSource {
  return {
    path: isFile ? resolve(name) : name,
    points: count ?? undefined,
    bounds: bounds ? [...bounds.min, ...bounds.max] : undefined,
  };
}

/** A file that was moved is known by its name and its header. */
export function isSameSource(a: EptSource, b: EptSource): boolean {
  return a.path === b.path || (basename(a.path) === basename(b.path) && a.bounds !== undefined && hasSameHeader(a, b));
}

export function hasSameHeader(a: EptSource, b: EptSource): boolean {
  return a.points === b.points && `${a.bounds}` === `${b.bounds}`;
}

export function writeSources(sources: readonly EptSource[], files: EptFiles): void {
  const entries = sources.map(({ path, points, bounds }, at) => {
    files.write(`ept-sources/${at}.json`, JSON.stringify({ path, points, bounds }));
    return { path, points, bounds, inserted: true, metadataPath: `${at}.json` };
  });
  files.write(MANIFEST, `${JSON.stringify(entries, null, 2)}\n`);
}

/** `path` is that of ept.json. */
export function readSources(path: string): EptSource[] {
  const name = join(dirname(path), MANIFEST);
  const entries = parseJson(decodeText(onFile(name, () => readFileSync(name))), name);
  if (Array.isArray(entries) && entries.every((entry) => isObject(entry) && typeof entry.path === 'string'))
    return entries;
  throw new PointbinError('BAD_DATA', `${name}: is not a list of sources; write the EPT again`);
}
