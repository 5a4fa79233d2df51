import { existsSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { locationText, resolveLocation, urlName } from '../../base/bytes/location.ts';
import { openBytes } from '../../base/bytes/open.ts';
import { onFile, PointbinError, throwIfAborted } from '../../base/errors.ts';
import { readTextFile } from '../../base/text-file.ts';
import { splitBand } from '../../raster/band-choice.ts';
import type { PointInput, SourceContext } from '../source.ts';
import { mayBeIndex, PARQUET_NAME } from './endings.ts';
import type { InputEntry } from './entry.ts';
import { cloudsInFolder, cloudsMatching, isPattern } from './folders.ts';
import { inputName } from './kinds.ts';

export type { InputEntry };

/** One input or several. A string may also be a folder, a glob pattern, "@list.txt" or a tile index. */
export type PointInputs = PointInput | readonly PointInput[];

/** What a shell's `tiles/*` brings along. */
const SIDECAR_NAME = /\.(lax|lasx|lasd|wdp|wdz|prj|qpj|wkt|xml|md5|sha\d*|shx|dbf|cpg|pdf|md)$/i;

/** The single inputs that `inputs` stand for: in the order given, and by name within a folder or pattern. */
export async function expandInputs(inputs: PointInputs, context: SourceContext): Promise<InputEntry[]> {
  const given: readonly PointInput[] = Array.isArray(inputs) ? inputs : [inputs];
  // A shapefile that is meant as an index comes without its other parts.
  const isSidecar = (path: string): boolean =>
    (/\.shp$/i.test(path)
      ? given.includes(path.replace(/p$/i, (p) => (p === 'p' ? 'x' : 'X')))
      : SIDECAR_NAME.test(path)) && existsSync(path);
  const clouds = given.filter((input) => !(typeof input === 'string' && isSidecar(input)));
  const entries: InputEntry[][] = [];
  for (const input of clouds.length > 0 ? clouds : given) entries.push(await expandInput(input, context));
  const all = entries.flat();
  if (all.length === 0) throw new PointbinError('BAD_OPTION', 'no input was given; name at least one point cloud');
  if (all.filter(({ input }) => input === '-').length > 1) {
    throw new PointbinError('BAD_OPTION', 'standard input can be read only once; give "-" once');
  }
  return all;
}

async function expandInput(input: PointInput, context: SourceContext): Promise<InputEntry[]> {
  if (typeof input === 'string' && input.startsWith('@') && !existsSync(input))
    return expandList(input.slice(1), context);
  if (typeof input === 'string' || input instanceof URL) return expandLocation(input, context);
  if (typeof input === 'object' && input !== null && !Array.isArray(input)) return [{ input, name: inputName(input) }];
  throw new PointbinError(
    'BAD_OPTION',
    'an input must be a path, a URL, a stream, bytes, or columns such as {x, y, z}',
  );
}

async function expandLocation(given: string | URL, context: SourceContext): Promise<InputEntry[]> {
  throwIfAborted(context.signal);
  const location = resolveLocation(given);
  if (location === '-') return [{ input: location, name: inputName(location) }];
  if (location instanceof URL) {
    // A STAC API answers a search with a list of items.
    const isIndex = mayBeIndex(location.pathname) || /^https?:.*\/(search|items)$/.test(urlName(location));
    const tiles = isIndex ? await tilesOf(location, context) : undefined;
    return tiles ?? (await (await import('./remote.ts')).cloudsAt(location, context)).map(entryAt);
  }
  const file = String(splitBand(location).location);
  const isIndex = mayBeIndex(location);
  if (file !== location && !isIndex) return [{ input: location, name: location, path: file }];
  const isThere = existsSync(location);
  if (!isThere && isPattern(location)) return (await cloudsMatching(location)).map(entryAt);
  if (isThere || !isIndex) {
    const stats = onFile(location, () => statSync(location));
    if (stats.isDirectory()) return (await cloudsInFolder(location)).map(entryAt);
    if (!stats.isFile()) return [{ input: location, name: location }];
  }
  return (isIndex && (await tilesOf(location, context))) || [entryAt(location)];
}

async function tilesOf(index: string | URL, context: SourceContext): Promise<InputEntry[] | undefined> {
  const isParquet = PARQUET_NAME.test(index instanceof URL ? index.pathname : index);
  if (isParquet && (await (await import('../parquet/role.ts')).holdsPoints(await openBytes(index, context))))
    return undefined;
  const tiles = await (await import('./tile-index.ts')).readTileIndex(index, context);
  return tiles?.map(({ location, ...claims }) => {
    const isElsewhere = index instanceof URL && location instanceof URL && location.origin !== index.origin;
    return { ...entryAt(location), ...claims, isElsewhere };
  });
}

function entryAt(location: string | URL): InputEntry {
  if (location instanceof URL) return { input: locationText(location), name: urlName(location) };
  return { input: location, name: location, path: location };
}

/** One input a line. A relative path starts at the working folder, as in GRASS, or failing that at the list's. */
async function expandList(list: string, context: SourceContext): Promise<InputEntry[]> {
  const entries: InputEntry[][] = [];
  for (const [index, text] of readTextFile(list).split('\n').entries()) {
    const line = text.trim().replace(/^"(.*)"$/, '$1');
    if (line === '' || line.startsWith('#')) continue;
    const beside = join(dirname(list), line);
    const isBeside = !isAbsolute(line) && !existsSync(line) && existsSync(beside);
    try {
      entries.push(await expandLocation(isBeside ? beside : line, context));
    } catch (error) {
      if (!(error instanceof PointbinError) || error.code === 'ABORTED') throw error;
      const message = `${list}: line ${index + 1}: ${error.message}`;
      if (!context.options.ignoreBroken) throw new PointbinError(error.code, message);
      context.warn(`${message} (skipped)`);
    }
  }
  if (entries.length > 0) return entries.flat();
  throw new PointbinError('NOT_FOUND', `${list}: lists no point clouds; write one path or URL a line`);
}
