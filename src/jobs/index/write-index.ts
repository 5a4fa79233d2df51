import { isBrokenInput } from '../../base/bytes/location.ts';
import { badOption, PointbinError } from '../../base/errors.ts';
import { checkOutput, writeOutputs } from '../../base/output-file.ts';
import { type Run, withOptions } from '../../base/run.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import type { Crs } from '../../crs/crs.ts';
import { toCrs } from '../../crs/parse.ts';
import { isPlaced, sameCrs } from '../../crs/resolve.ts';
import { withCloud } from '../../points/cloud.ts';
import { isUtm } from '../../points/cloud-crs.ts';
import { warnOfCopies } from '../../points/inputs/copies.ts';
import type { InputEntry } from '../../points/inputs/entry.ts';
import { expandInputs, type PointInputs } from '../../points/inputs/expand.ts';
import type { Shape } from '../../region/features/shape.ts';
import { INDEX_FORMATS, type IndexFormat } from './formats.ts';
import { locationsOf } from './locations.ts';
import { INDEX_OPTIONS, type IndexOptions, type IndexSettings } from './options.ts';
import { type IndexRow, surveyTile, type TileFacts } from './tile.ts';

export type { IndexOptions };

export interface IndexSummary {
  readonly outputs: readonly string[];
  readonly tiles: number;
  readonly count: number;
  /** Of the footprints: that of `crs`, or else of the first tile; WGS 84 in a format that asks for it. */
  readonly crs: Crs | null;
  readonly brokenInputs: number;
}

type Tile = TileFacts & { readonly entry: InputEntry; readonly name: string; readonly location: string };

const HEADERS_AT_ONCE = 8;

/** Writes a tile index: GeoJSON, a virtual point cloud (.vpc), a GeoPackage or GeoParquet. */
export function writeIndex(inputs: PointInputs, given: IndexOptions): Promise<IndexSummary> {
  return withOptions(INDEX_OPTIONS, given, async (options, run) => {
    const { output, pathPrefix } = options;
    if (!output) throw badOption('no output was given; add -o tiles.geojson');
    const format = INDEX_FORMATS.find(({ ending }) => ending.test(output));
    if (!format) throw badOption(`${output}: a tile index ends in .geojson, .vpc, .gpkg or .parquet`);
    const named = isUtm(options.crs) ? await withCloud(inputs, options, run, async ({ crs }) => crs) : options.crs;
    const wanted = named ? toCrs(named) : undefined;
    if (format.isInDegrees && wanted && wanted.epsg !== 4326) {
      throw badOption(`${output}: its footprints are always in WGS 84; leave \`crs\` out, or write a .gpkg`);
    }
    const entries = await expandInputs(inputs, { ...run, options });
    const paths = entries.flatMap(({ path }) => path ?? []);
    checkOutput(output, options, paths);
    const tiles = await surveyTiles(entries, locationsOf(entries, output, pathPrefix), options, run);
    await warnOfCopies(tiles, run.warn);
    const { rows, crs } = await placeTiles(tiles, format, wanted, options.grids, run);
    const content = await format.write(rows, crs);
    await writeOutputs(options, (create) => create(output).write(content));
    const count = tiles.reduce((sum, tile) => sum + tile.count, 0);
    return { outputs: [output], tiles: tiles.length, count, crs, brokenInputs: entries.length - tiles.length };
  });
}

async function surveyTiles(
  entries: readonly InputEntry[],
  locations: readonly string[],
  options: IndexSettings,
  run: Run,
): Promise<Tile[]> {
  const survey = async ([at, entry]: [number, InputEntry]): Promise<Tile[]> => {
    try {
      const facts = await surveyTile(entry, options, { ...run, progress: () => undefined });
      return [{ ...facts, entry, name: entry.name, location: locations[at] }];
    } catch (error) {
      if (options.ignoreBroken && isBrokenInput(error)) return [];
      throw error;
    }
  };
  const tiles: Tile[] = [];
  // Only headers on a server are worth overlapping: reading points takes all threads anyway.
  const depth = options.scan || options.exact || entries[0].path ? 1 : HEADERS_AT_ONCE;
  let done = 0;
  for await (const surveyed of mapInOrder(entries.entries(), survey, () => depth)) {
    tiles.push(...surveyed);
    run.progress({ stage: 'indexing', fraction: ++done / entries.length });
    await run.checkpoint();
  }
  if (tiles.length === 0) throw new PointbinError('BAD_DATA', 'none of the inputs can be read');
  return tiles;
}

/** A tile without a CRS is taken to be in that of the first that has one, as when they are read together. */
async function placeTiles(
  tiles: readonly Tile[],
  { isInDegrees }: IndexFormat,
  wanted: Crs | undefined,
  grids: string | undefined,
  run: Run,
): Promise<{ rows: IndexRow[]; crs: Crs | null }> {
  const usual = tiles.find((tile) => isPlaced(tile.crs))?.crs ?? null;
  if (!usual && wanted) {
    throw new PointbinError(
      'CRS',
      `${tiles[0].name}: has no CRS to reproject from; say what it is in with \`inputCrs\``,
    );
  }
  const crs = wanted ?? (isInDegrees && usual ? toCrs('EPSG:4326') : usual);
  const movers = new Map<string, (shape: Shape) => Shape>();
  const moverOf = async (from: Crs | null, name: string): Promise<(shape: Shape) => Shape> => {
    if (!from || !crs || sameCrs(from, crs)) return (shape) => shape;
    return (await import('../../region/features/reproject.ts')).shapeMover(from, crs, name, run.warn, grids);
  };
  const rows: IndexRow[] = [];
  for (const tile of tiles) {
    const from = isPlaced(tile.crs) ? tile.crs : usual;
    const key = JSON.stringify(from);
    const move = movers.get(key) ?? (await moverOf(from, tile.name));
    movers.set(key, move);
    rows.push({ ...tile, polygons: move({ polygons: tile.outline, lines: [] }).polygons });
  }
  return { rows, crs };
}
