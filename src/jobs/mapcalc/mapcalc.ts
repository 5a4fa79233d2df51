// Map algebra for programs.
import { HTTP_OPTIONS } from '../../base/bytes/options.ts';
import { badOption, PointbinError } from '../../base/errors.ts';
import type { MapScript } from '../../base/expression/maps/grammar.ts';
import { checkOptions, type Given, option } from '../../base/options/table.ts';
import { readLater, wholeFrom } from '../../base/options/types.ts';
import { warnOfUnknown } from '../../base/options/unknown.ts';
import { RUN_OPTIONS, type Run, type RunOptions, withRun } from '../../base/run.ts';
import { isObject } from '../../base/text-file.ts';
import type { Crs } from '../../crs/crs.ts';
import { requireSameCrs } from '../../points/cloud-crs.ts';
import type { Grid } from '../../raster/grid-types.ts';
import type { CellType, Raster } from '../../raster/raster.ts';
import { selectBands } from '../../raster/views.ts';
import { projectionOf } from '../../region/file/projection.ts';
import { Region, type RegionOptions } from '../../region/region.ts';
import { RASTER_OUTPUT_OPTIONS } from '../grids/options.ts';
import { checkRasterOutputs, writeRasterFiles } from '../grids/outputs.ts';
import type { CalculationRequest, SourceMap } from './calculate.ts';
import { jointRegion } from './extent.ts';
import type { GivenMap } from './given-maps.ts';

const MAPCALC_OPTIONS = {
  maps: option('', readLater<Readonly<Record<string, GivenMap>>>(), 'by name; any other name is taken for a path'),
  mask: option('', readLater<GivenMap>(), 'rasters are null where this is null or 0'),
  region: option('', readLater<RegionOptions | 'union' | 'intersect'>(), "the grid (default: the first map's)"),
  seed: option('', wholeFrom(-(2 ** 31)), 'the seed of rand()'),
  output: option(
    '',
    readLater<string | Readonly<Record<string, string>>>(),
    'the file of the only result, or files by name',
  ),
  ...RASTER_OUTPUT_OPTIONS,
};

export interface MapcalcOptions extends Given<typeof MAPCALC_OPTIONS>, Given<typeof HTTP_OPTIONS>, RunOptions {}

export interface MapcalcSummary {
  readonly region: Region;
  readonly crs: Crs | null;
  /** Of the maps that the script makes. */
  readonly names: readonly string[];
  readonly types: Readonly<Record<string, CellType>>;
  /** The files that were written. */
  readonly outputs: readonly string[];
  readonly warnings: readonly string[];
}

type WithOutput = MapcalcOptions & Required<Pick<MapcalcOptions, 'output'>>;
type InMemory = MapcalcOptions & { output?: undefined };

/** Evaluates r.mapcalc's language over rasters: into the files of `output`, or else into a grid with a band for each result. */
export function mapcalc(script: string, options: WithOutput): Promise<MapcalcSummary>;
export function mapcalc(script: string, options?: InMemory): Promise<Grid & MapcalcSummary>;
export function mapcalc(script: string, options: MapcalcOptions = {}): Promise<MapcalcSummary> {
  return calculate(script, options, false);
}

/** The same over volumes. A raster among them is the same at every level. */
export function mapcalc3d(script: string, options: WithOutput): Promise<MapcalcSummary>;
export function mapcalc3d(script: string, options?: InMemory): Promise<Grid & MapcalcSummary>;
export function mapcalc3d(script: string, options: MapcalcOptions = {}): Promise<MapcalcSummary> {
  return calculate(script, options, true);
}

/** Each file, with the index of its result. */
function plannedFiles({ outputs }: MapScript, output: MapcalcOptions['output']): { path: string; band: number }[] {
  const names = [...outputs.keys()];
  if (output === undefined) return [];
  if (typeof output === 'string' && names.length === 1) return [{ path: output, band: 0 }];
  const entries = isObject(output) ? Object.entries(output) : [];
  if (entries.length > 0 && entries.every(([name, path]) => outputs.has(name) && typeof path === 'string'))
    return entries.map(([name, path]) => ({ path, band: names.indexOf(name) }));
  throw badOption(
    `\`output\` takes paths under the names of the results (${names.join(', ')}), as in { ${names[0]}: 'a.tif' }`,
  );
}

function regionOf({ region }: MapcalcOptions, rasters: readonly Raster[], isVolume: boolean): Region {
  const grids = rasters.filter((raster) => raster.isVolume === isVolume).map((raster) => raster.region);
  if (region === 'union' || region === 'intersect') return jointRegion(grids, region, isVolume);
  if (isObject(region))
    return new Region(isVolume ? region : { ...region, bottom: 0, top: 1, levels: 1, zresolution: 1 });
  if (region !== undefined) throw badOption('`region` takes a region, "union" or "intersect"');
  if (grids.length > 0) return grids[0];
  throw new PointbinError(
    'BAD_REGION',
    `the script reads no ${isVolume ? 'volume' : 'raster'}, so it needs \`region\``,
  );
}

async function requestOf(
  script: MapScript,
  options: MapcalcOptions,
  isVolume: boolean,
  run: Run,
): Promise<CalculationRequest> {
  const { openGivenMap } = await import('./given-maps.ts');
  const { maps: given = {}, mask: givenMask, seed } = options;
  const http = checkOptions(HTTP_OPTIONS, options);
  const maps: SourceMap[] = [];
  for (const name of script.maps)
    maps.push(await openGivenMap(name, Object.hasOwn(given, name) ? given[name] : name, http, run));
  const mask = givenMask === undefined ? undefined : await openGivenMap('`mask`', givenMask, http, run);
  const named = [...maps, ...(mask ? [mask] : [])].map(({ raster }, at) => ({
    crs: raster.crs,
    isVolume: raster.isVolume,
    name: script.maps[at] ?? '`mask`',
  }));
  const placed = named.find(({ crs }) => crs);
  for (const map of named) requireSameCrs(map, placed ?? map, 'reproject one of them, as gdalwarp does');
  const volume = named.slice(isVolume ? maps.length : 0).find((map) => map.isVolume);
  if (volume) throw badOption(`${volume.name} is a volume, where a raster is needed; mapcalc3d reads volumes`);
  const region = regionOf(
    options,
    maps.map(({ raster }) => raster),
    isVolume,
  );
  return {
    script,
    maps,
    mask,
    region,
    isVolume,
    projection: projectionOf(placed?.crs ?? null),
    seed,
    seedRemedy: 'add `seed`',
  };
}

async function calculate(text: string, given: MapcalcOptions, isVolume: boolean): Promise<MapcalcSummary> {
  if (typeof text !== 'string') throw badOption('the script must be text, such as "c = a + b"');
  const { parseMapScript } = await import('../../base/expression/maps/grammar.ts');
  const { withCalculation } = await import('./calculate.ts');
  const options: MapcalcOptions = checkOptions(MAPCALC_OPTIONS, given);
  const script = parseMapScript(text, 'expression');
  const files = plannedFiles(script, options.output);
  checkRasterOutputs(
    files.map(({ path }) => path),
    { isVolume, bandNames: [''] },
    options,
  );
  return withRun(options, async (run) => {
    warnOfUnknown({ ...MAPCALC_OPTIONS, ...HTTP_OPTIONS, ...RUN_OPTIONS }, given, run.warn);
    const made = await withCalculation(await requestOf(script, options, isVolume, run), run, async (results) => {
      const { RasterGrid, toGrid } = await import('../../raster/grid.ts');
      if (files.length === 0) return Object.assign(await toGrid(results), { outputs: [] });
      const { region, crs, names, types } = new RasterGrid(results);
      const rasters = files.map(({ path, band }) => ({ path, raster: selectBands(results, [band]) }));
      return {
        region,
        crs,
        names,
        types,
        outputs: await writeRasterFiles(rasters, { ...options, isSideBySide: true }, run),
      };
    });
    return Object.assign(made, { warnings: [...run.warnings] });
  });
}
