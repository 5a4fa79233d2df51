// What r-mapcalc and r3-mapcalc share.
import { randomInt } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { badOption } from '../../base/errors.ts';
import { type MapScript, parseMapScript } from '../../base/expression/maps/grammar.ts';
import { decodeText, readTextFile } from '../../base/text-file.ts';
import { withCalculation } from '../../jobs/mapcalc/calculate.ts';
import { jointRegion } from '../../jobs/mapcalc/extent.ts';
import { requireSameCrs } from '../../points/cloud-crs.ts';
import type { Raster } from '../../raster/raster.ts';
import { rasterWith } from '../../raster/raster-with.ts';
import { selectBands } from '../../raster/views.ts';
import { type GrassProjection, UNIT_REGION } from '../../region/file/grass-region.ts';
import { projectionOf } from '../../region/file/projection.ts';
import type { Region } from '../../region/region.ts';
import { currentRegion, findCurrentRegion, isFile } from '../region/current-region.ts';
import { expandName } from '../syntax/abbreviations.ts';
import type { GrassCall } from '../syntax/command.ts';
import { type GrassOptions, integer } from '../syntax/syntax.ts';
import { MASK_FILE } from './maps.ts';
import { type MapReader, requireOneCrs, type StoredMap, withMaps } from './read-maps.ts';
import { checkMaps, writeMaps } from './write-maps.ts';

export const MAPCALC_FLAGS = {
  s: 'take a new seed for rand(); r-info -h shows it',
  l: 'list the maps that would be made and read, and compute nothing',
} as const;

export const MAPCALC_OPTIONS = {
  expression: { description: 'NAME = EXPRESSION; several with ";" between them' },
  region: {
    description: "current; the maps' union or intersect, at their smallest cell size; or a region file or saved region",
    default: 'current',
  },
  file: { description: 'a file of such statements, one a line, or - for stdin' },
  seed: { description: "the seed of rand(), which then gives GRASS's numbers", parse: integer },
  nprocs: { description: 'accepted for scripts; workers= sets the threads', parse: integer, added: true },
} as const satisfies GrassOptions;

type Call = GrassCall<typeof MAPCALC_OPTIONS, keyof typeof MAPCALC_FLAGS>;

async function scriptOf({ options: { expression, file } }: Call): Promise<MapScript> {
  if (expression !== undefined && file !== undefined) throw badOption('give expression= or file=, not both');
  if (expression !== undefined) return parseMapScript(expression, 'expression');
  if (file !== undefined && file !== '-') return parseMapScript(readTextFile(file), file);
  if (file === undefined && process.stdin.isTTY) throw badOption("give an expression, as in 'c = a + b', or file=");
  return parseMapScript(decodeText(await buffer(process.stdin)), 'standard input');
}

async function gridOf(
  { options }: Call,
  names: readonly string[],
  rasters: readonly Raster[],
  isVolume: boolean,
): Promise<{ region: Region; projection: GrassProjection }> {
  const how = expandName(options.region, ['current', 'union', 'intersect'], 'region=');
  const isJoint = how === 'union' || how === 'intersect';
  const grids = rasters.filter((raster) => raster.isVolume === isVolume).map(({ region }) => region);
  const find = grids.length > 0 || isJoint ? findCurrentRegion : currentRegion;
  const current = await find(how === undefined ? options.region : undefined);
  requireOneCrs(names, rasters, isJoint ? undefined : current, isVolume ? 'raster_3d' : 'raster');
  const crs = rasters.find((raster) => raster.crs)?.crs;
  return {
    region: isJoint ? jointRegion(grids, how, isVolume) : (current?.[isVolume ? 'region3d' : 'region2d'] ?? grids[0]),
    projection: crs ? projectionOf(crs) : (current ?? UNIT_REGION),
  };
}

/** GRASS has no volume of integers. */
function outputMap(outputs: Raster, band: number): Raster {
  const [own] = selectBands(outputs, [band]).bands;
  const type = outputs.isVolume && own.type === 'int32' ? 'float64' : own.type;
  return rasterWith(selectBands(outputs, [band]), { bands: [{ ...own, type }] });
}

async function calculate(call: Call, script: MapScript, isVolume: boolean, reader: MapReader): Promise<void> {
  const names = [...script.outputs.keys()];
  // A map may replace one that it is made of, as it takes its name only when it is whole.
  await checkMaps(call, names, isVolume);
  const maps: StoredMap[] = [];
  for (const name of script.maps)
    maps.push(await (isVolume ? reader.volumeOrRaster(name) : reader.stored(name, false)));
  const rasters = maps.map(({ raster }) => raster);
  const grid = await gridOf(call, script.maps, rasters, isVolume);
  const isMasked = isFile(MASK_FILE) && rasters.some((raster) => !raster.isVolume);
  const mask = isMasked ? await reader.stored(MASK_FILE, false) : undefined;
  if (mask)
    requireSameCrs(
      { name: 'the mask', crs: mask.raster.crs },
      { name: 'the map', crs: grid.projection.crs },
      '"r-mask -r" removes it',
    );
  const seed = call.flags.s ? randomInt(2 ** 31) : call.options.seed;
  const request = { ...grid, script, maps, mask, isVolume, seed, seedRemedy: 'add seed=NUMBER, or -s for a new one' };
  await withCalculation(request, call.run, (outputs) =>
    writeMaps(
      { ...call, isSideBySide: true },
      names.map((name, band) => [name, outputMap(outputs, band)]),
    ),
  );
}

export async function runMapcalc(call: Call, isVolume: boolean): Promise<void> {
  if (call.flags.s && call.options.seed !== undefined) throw badOption('-s and seed= contradict each other; give one');
  const script = await scriptOf(call);
  if (call.flags.l) return call.terminal.print(`output=${[...script.outputs.keys()]}\ninput=${script.maps}\n`);
  await withMaps(call.run, (reader) => calculate(call, script, isVolume, reader));
}
