// Finds the point clouds in a folder, or those that a pattern matches.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { fileSource } from '../../base/bytes/local.ts';
import { onFile, PointbinError } from '../../base/errors.ts';
import { decodeText } from '../../base/text-file.ts';

const EPT_FILE = 'ept.json';
const CLOUD_NAME = /\.(la[sz]|copc|[sz]poc|npy|xyz\w*|pts)(\.gz)?$|\.(txt|csv|tsv|dat)\.gz$/i;
/** These can as well be a read-me, a list of tiles or a raster. */
const MAYBE_CLOUD_NAME = /\.(txt|csv|tsv|dat|asc)$/i;
const SAMPLE_BYTES = 8192;

/** The clouds directly in a folder, by name. A folder of Entwine tiles (EPT) is one cloud. */
export async function cloudsInFolder(folder: string): Promise<string[]> {
  if (isEptFolder(folder)) return [join(folder, EPT_FILE)];
  const names = onFile(folder, () => readdirSync(folder)).filter((name) => !name.startsWith('.'));
  const paths = names.sort().map((name) => join(folder, name));
  const clouds = await keepClouds(paths);
  if (clouds.length > 0) return clouds;
  const remedy = paths.some(isFolder)
    ? `to search its subfolders, give "${join(folder, '**')}" in quotes`
    : 'files with other endings than .las, .laz, .spoc, .zpoc, .npy, .xyz, .pts, .csv and .txt must be named';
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
  const namesEnding = /\.[^*?]+$/.test(basename(pattern));
  const clouds = namesEnding ? outsideEpt.filter((path) => !isFolder(path)) : await keepClouds(outsideEpt);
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

function isEptFolder(path: string): boolean {
  return existsSync(join(path, EPT_FILE));
}

/** Whether the path is one of the tiles or tables of an EPT cloud, which would count its points twice. */
function isEptInternal(path: string): boolean {
  const folder = dirname(path);
  return /^ept-(data|hierarchy|sources)$/.test(basename(folder)) && isEptFolder(dirname(folder));
}

async function keepClouds(paths: readonly string[]): Promise<string[]> {
  const clouds: string[] = [];
  for (const path of paths) {
    if (isFolder(path)) {
      if (isEptFolder(path)) clouds.push(join(path, EPT_FILE));
    } else if (basename(path) === EPT_FILE || CLOUD_NAME.test(path)) clouds.push(path);
    else if (MAYBE_CLOUD_NAME.test(path) && (await holdsPoints(path))) clouds.push(path);
  }
  return clouds;
}

/** Whether a text file starts mostly with lines of three or more numbers, and is no raster or table of tiles. */
async function holdsPoints(path: string): Promise<boolean> {
  if (!existsSync(path) || !statSync(path).isFile()) return false;
  const text = decodeText(await fileSource(path).read(0, SAMPLE_BYTES));
  if (/^\s*(ncols\s|north:)|^[^#\n]*\w\.la[sz]\b.*\d/im.test(text)) return false;
  const lines = text.split('\n').filter((line) => /^\s*[^#\s]/.test(line));
  const isNumber = (field: string): boolean => field !== '' && !Number.isNaN(Number(field));
  const rows = lines.filter((line) => line.split(/[\s,;|"]+/).filter(isNumber).length >= 3);
  return rows.length > 0 && rows.length * 2 >= lines.length;
}
