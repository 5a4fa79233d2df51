import { existsSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { resolveLocation } from '../../base/bytes/location.ts';
import { onFile, PointbinError, throwIfAborted } from '../../base/errors.ts';
import { readTextFile } from '../../base/text-file.ts';
import { splitBand } from '../../raster/band-choice.ts';
import type { PointInput, SourceContext } from '../source.ts';
import { cloudsInFolder, cloudsMatching, isPattern } from './folders.ts';
import { inputName } from './kinds.ts';
import type { Indexed } from './tile-index.ts';

/** One input or several. A string may also be a folder, a glob pattern, "@list.txt" or a tile index. */
export type PointInputs = PointInput | readonly PointInput[];

/** One input that `openSource` takes. */
export interface InputEntry {
  readonly input: PointInput;
  /** Fit to print. */
  readonly name: string;
  /** Set for a local regular file. */
  readonly path?: string;
  readonly indexed?: Indexed;
}

/** What a shell's `tiles/*` brings along. */
const SIDECAR_NAME = /\.(lax|lasx|lasd|wdp|wdz|prj|qpj|wkt|xml|md5|sha\d*|shp|shx|dbf|cpg|pdf|md)$/i;

/** The single inputs that `inputs` stand for: in the order given, and by name within a folder or pattern. */
export async function expandInputs(inputs: PointInputs, context: SourceContext): Promise<InputEntry[]> {
  const given: readonly PointInput[] = Array.isArray(inputs) ? inputs : [inputs];
  const clouds = given.filter((input) => !(typeof input === 'string' && SIDECAR_NAME.test(input) && existsSync(input)));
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
  if (location instanceof URL || location === '-') return [{ input: String(location), name: inputName(location) }];
  const file = String(splitBand(location).location);
  if (file !== location) return [{ input: location, name: location, path: file }];
  if (!existsSync(location) && isPattern(location)) return (await cloudsMatching(location)).map(fileEntry);
  const stats = onFile(location, () => statSync(location));
  if (stats.isDirectory()) return (await cloudsInFolder(location)).map(fileEntry);
  if (!stats.isFile()) return [{ input: location, name: location }];
  const mayBeIndex = /\.(geo)?json$/i.test(location) && basename(location) !== 'ept.json';
  const tiles = mayBeIndex ? (await import('./tile-index.ts')).readTileIndex(location, context.warn) : undefined;
  if (!tiles) return [fileEntry(location)];
  return tiles.map(({ location: tile, indexed }) => ({
    ...(tile instanceof URL ? { input: String(tile), name: inputName(tile) } : fileEntry(tile)),
    indexed,
  }));
}

function fileEntry(path: string): InputEntry {
  return { input: path, name: path, path };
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
