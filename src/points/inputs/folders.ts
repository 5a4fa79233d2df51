// Finds the point clouds in a folder, or those that a pattern matches.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { fileSource } from '../../base/bytes/local.ts';
import { onFile, PointbinError } from '../../base/errors.ts';
import { EPT_FILE, EPT_PARTS, isCloud, namesEnding } from './endings.ts';

/** The clouds directly in a folder, by name. A folder of Entwine tiles (EPT) is one cloud. */
export async function cloudsInFolder(folder: string): Promise<string[]> {
  if (isEptFolder(folder)) return [join(folder, EPT_FILE)];
  const names = onFile(folder, () => readdirSync(folder)).filter((name) => !name.startsWith('.'));
  const paths = names.sort().map((name) => join(folder, name));
  const clouds = await keepClouds(paths);
  if (clouds.length > 0) return clouds;
  const remedy = paths.some(isFolder)
    ? `to search its subfolders, give "${join(folder, '**')}" in quotes`
    : 'files with other endings than .las, .laz, .spoc, .zpoc, .npy, .ply, .e57, .ptx, .parquet, .xyz, .pts, .csv and .txt must be named';
  throw new PointbinError('NOT_FOUND', `${folder}: has no point clouds; ${remedy}`);
}

export function isPattern(text: string): boolean {
  return /[*?]|\[.+\]|\{.+\}/.test(text);
}

/** What a pattern matches, by name. One that leaves the file ending open matches only point clouds. */
export async function cloudsMatching(pattern: string): Promise<string[]> {
  const { glob } = await import('tinyglobby');
  const [folder, rest] = splitAtWildcard(pattern);
  const matches = await glob(withPlainBrackets(rest), { cwd: folder, expandDirectories: false, onlyFiles: false });
  const paths = matches.map((path) => join(folder, path.replace(/\/$/, ''))).sort();
  const outsideEpt = paths.filter((path) => !isEptInternal(path));
  const clouds = namesEnding(pattern) ? outsideEpt.filter((path) => !isFolder(path)) : await keepClouds(outsideEpt);
  if (clouds.length > 0) return [...new Set(clouds)];
  throw new PointbinError('NOT_FOUND', `${pattern}: matches no point clouds; check the pattern`);
}

/** The longest start of a pattern that is a folder as it stands, whatever signs its names hold, and the rest. */
function splitAtWildcard(pattern: string): [folder: string, rest: string] {
  const names = pattern.split(sep).join('/').split('/');
  for (let kept = names.length - 1; kept > 0; kept--) {
    const folder = `${names.slice(0, kept).join('/')}/`;
    if (isFolder(folder)) return [folder, names.slice(kept).join('/')];
  }
  return ['.', names.join('/')];
}

/** To the glob library, round brackets group. In a name, as in "tile (1).las", they are text. */
function withPlainBrackets(pattern: string): string {
  return /[@+!]\(|[*?]\([^)]*\|/.test(pattern) ? pattern : pattern.replace(/(?<!\\)[()]/g, '[$&]');
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

function isEptFolder(path: string): boolean {
  return existsSync(join(path, EPT_FILE));
}

/** Whether the path is one of the tiles or tables of an EPT cloud, which would count its points twice. */
function isEptInternal(path: string): boolean {
  const folder = dirname(path);
  return EPT_PARTS.test(basename(folder)) && isEptFolder(dirname(folder));
}

async function keepClouds(paths: readonly string[]): Promise<string[]> {
  const clouds: string[] = [];
  for (const path of paths) {
    if (isFolder(path)) {
      if (isEptFolder(path)) clouds.push(join(path, EPT_FILE));
    } else if (await isCloud(path, async () => (isFile(path) ? fileSource(path) : undefined))) clouds.push(path);
  }
  return clouds;
}
