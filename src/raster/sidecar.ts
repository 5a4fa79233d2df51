import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { PointbinError, type Warn } from '../base/errors.ts';
import { MEGABYTE } from '../base/format.ts';
import { decodeText, readTextFile } from '../base/text-file.ts';
import type { Crs } from '../crs/crs.ts';
import { crsOfFile } from '../crs/parse.ts';
import type { OpenBeside } from './bytes.ts';

const LARGEST_SIDECAR = 64 * MEGABYTE;
const PRJ_ENDINGS = ['.prj', '.PRJ'];

/** The path of a file beside `path`: the same stem, and `ending` in place of its extension. */
export function withExtension(path: string, ending: string): string {
  return path.slice(0, path.length - extname(path).length) + ending;
}

/** The CRS in the .prj file beside `path`, if there is one. */
export function sidecarCrs(path: string, warn: Warn): Crs | null {
  const sidecar = PRJ_ENDINGS.map((ending) => withExtension(path, ending)).find(existsSync);
  return sidecar ? crsOfFile(sidecar, [readTextFile(sidecar)], warn) : null;
}

/** The text of a file beside a raster. In `endings`, "+" adds to the raster's extension instead of replacing it. */
export async function textBeside(
  beside: OpenBeside,
  endings: readonly string[],
): Promise<{ name: string; text: string } | undefined> {
  const source = await beside(
    ...endings.map(
      (ending) => (path: string) => (ending[0] === '+' ? path + ending.slice(1) : withExtension(path, ending)),
    ),
  );
  if (!source) return undefined;
  try {
    const { name, size } = source;
    if (size <= LARGEST_SIDECAR) return { name, text: decodeText(await source.read(0, size)) };
    throw new PointbinError('LIMIT', `${name}: is over ${LARGEST_SIDECAR / MEGABYTE} MB; is it the right file?`);
  } finally {
    await source.close();
  }
}

export async function crsBeside(beside: OpenBeside, warn: Warn): Promise<Crs | null> {
  const prj = await textBeside(beside, PRJ_ENDINGS);
  return prj ? crsOfFile(prj.name, [prj.text], warn) : null;
}
