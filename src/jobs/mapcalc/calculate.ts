// Map algebra on open maps, for the library and for r-mapcalc.
import { badOption } from '../../base/errors.ts';
import type { MapScript } from '../../base/expression/maps/grammar.ts';
import { lowerMapScript } from '../../base/expression/maps/lower.ts';
import { writeOutputs } from '../../base/output-file.ts';
import type { Run } from '../../base/run.ts';
import { definitionOf } from '../../crs/resolve.ts';
import { writeGeoTiff } from '../../raster/geotiff/write.ts';
import { type Legend, legendIn } from '../../raster/legend/legend.ts';
import type { Raster } from '../../raster/raster.ts';
import { type GrassProjection, isLatLon } from '../../region/file/grass-region.ts';
import { describeProjection } from '../../region/file/projection.ts';
import type { Region } from '../../region/region.ts';
import { ComputedBlocks } from './blocks.ts';
import type { CellMetrics } from './grid-variables.ts';
import { type BlockOrder, type MapFile, mapcalcTask } from './task.ts';
import { factsOfMaps } from './units.ts';

/** One band, and where it is stored if it is. */
export interface SourceMap {
  readonly raster: Raster;
  readonly path?: string;
  readonly band?: number;
}

export interface CalculationRequest {
  readonly script: MapScript;
  /** One for each of the script's maps. */
  readonly maps: readonly SourceMap[];
  readonly mask?: SourceMap;
  readonly region: Region;
  readonly isVolume: boolean;
  /** Of the grid and the outputs. */
  readonly projection: GrassProjection;
  readonly seed?: number;
  /** How the caller gives a seed, for a message. */
  readonly seedRemedy: string;
}

/** Below this many cells times steps, the work is done before a worker has started. */
const WORTH_WORKERS = 2e7;

function groundOf(projection: GrassProjection): CellMetrics {
  if (isLatLon(projection)) return describeProjection(projection).ellipsoid;
  return (projection.crs && definitionOf(projection.crs).unit?.size) ?? 1;
}

/** Each thread opens the maps by their paths, so what is in memory, or slow to open, becomes a GeoTIFF once. */
async function fileOf({ raster, path, band = 0 }: SourceMap, number: number, run: Run): Promise<MapFile> {
  const legend = legendIn(raster.bands[0]);
  if (path !== undefined && /\.tiff?(:[^/\\]+)?$/i.test(path)) return { path, band, legend };
  const copy = run.tempPath(`map-${number}.tif`);
  await writeOutputs({}, (create) => writeGeoTiff(raster, create(copy), { storage: { isPlain: true } }, run));
  return { path: copy, band: 0, legend };
}

function checkLegends({ script, maps }: CalculationRequest, run: Run): void {
  for (const { leaf } of script.terms) {
    if (!leaf || !('map' in leaf) || !leaf.modifier) continue;
    const [name, { labels, colors }] = [script.maps[leaf.map], maps[leaf.map].raster.bands[0]];
    if (leaf.modifier === '@' && !labels)
      run.warn(`${name} has no labels, so @${name} is null; r-category gives it some`);
    if (leaf.modifier !== '@' && !colors)
      throw badOption(`${name} has no colours for ${leaf.modifier}${name}; r-colors gives it some`);
  }
}

/** As in GRASS, a plain copy of a map keeps its labels and colours. */
function legendOf({ script, maps }: CalculationRequest, term: number): Legend {
  const { leaf } = script.terms[term];
  return leaf && 'map' in leaf && !leaf.modifier ? legendIn(maps[leaf.map].raster.bands[0]) : {};
}

/** Gives `use` a band for each output, whose cells are computed as they are read. Read them side by side. */
export async function withCalculation<T>(
  request: CalculationRequest,
  run: Run,
  use: (outputs: Raster) => Promise<T>,
): Promise<T> {
  const { script, region, isVolume, projection, seed } = request;
  const facts = factsOfMaps(
    script.maps,
    request.maps.map(({ raster }) => raster),
  );
  const { program, types, warningOf } = lowerMapScript(script, facts);
  if (program.draws > 0 && seed === undefined) throw badOption(`rand() needs a seed; ${request.seedRemedy}`);
  checkLegends(request, run);

  const maps: MapFile[] = [];
  for (const map of request.maps) maps.push(await fileOf(map, maps.length, run));
  const mask = request.mask && (await fileOf(request.mask, maps.length, run));
  if (region.cells * (program.steps.length + 4 * maps.length) > WORTH_WORKERS) await run.pool.spread();
  const threadBytes = run.memory / 2 / (run.pool.size + 1);
  const grid = { region, isVolume, ground: groundOf(projection) };
  const job = run.pool.open(mapcalcTask, { ...grid, program, maps, mask, seed: seed ?? 0, threadBytes });
  const troubled = new Set<number>();
  const compute = async (order: BlockOrder): Promise<void> => {
    for (const step of await job.run(order)) troubled.add(step);
  };
  const blocks = new ComputedBlocks(compute, region, types.length, run.memory / 2, run);
  try {
    const result = await use({
      region,
      isVolume,
      crs: projection.crs,
      bands: [...script.outputs].map(([name, term], at) => ({ name, type: types[at], ...legendOf(request, term) })),
      metadata: { expression: script.text.trim(), ...(program.draws > 0 && { seed: String(seed) }) },
      read: (band, level, window, into) => blocks.read(band, level, window, into),
      close: async () => undefined,
    });
    for (const step of [...troubled].sort((a, b) => a - b)) run.warn(warningOf(step));
    return result;
  } finally {
    await job.close();
  }
}
