import { badOption, PointbinError } from '../../base/errors.ts';
import { checkOutput, writeOutputs } from '../../base/output-file.ts';
import { type Run, withOptions } from '../../base/run.ts';
import { type BandPlan, isSurface, planBands } from '../../binning/methods.ts';
import { withCloud } from '../../points/cloud.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import type { PointInputs } from '../../points/inputs/expand.ts';
import { transformationsOf } from '../../points/transform.ts';
import { splitBand } from '../../raster/band-choice.ts';
import type { Cells, Grid } from '../../raster/grid-types.ts';
import type { Raster } from '../../raster/raster.ts';
import { rasterWith } from '../../raster/raster-with.ts';
import { chainReadsAll } from '../chain/chain.ts';
import { checkRasterOutputs, formatOf, writeRasterOutputs } from '../grids/outputs.ts';
import { binJob, requestFor, rereads } from './bin-job.ts';
import {
  type BinOptions,
  type BinSettings,
  type BinSummary,
  GRID_OPTIONS,
  VOXEL_OPTIONS,
  type VoxelOptions,
} from './options.ts';

export type WithOutput = { output: string | readonly string[] };
export type Methods = string | readonly string[];
export type InMemory<Method> = { output?: undefined; method?: Method };
type Trimmed<Name> = Name extends ` ${infer Rest}` | `${infer Rest} `
  ? Trimmed<Rest>
  : Name extends 'rgb'
    ? 'red' | 'green' | 'blue'
    : Name;
type Split<Text> = Text extends `${infer First},${infer Rest}` ? Trimmed<First> | Split<Rest> : Trimmed<Text>;

/** A grid with a band for each method. */
export type GridOf<Method extends Methods> = Omit<Grid, 'bands'> & {
  readonly bands: Readonly<Record<Split<Method extends readonly string[] ? Method[number] : Method> & string, Cells>>;
};

/** Bins points into a raster: into the files of `output`, or else into memory. */
export function binPoints(input: PointInputs, options: BinOptions & WithOutput): Promise<BinSummary>;
export function binPoints<const Method extends Methods = 'mean'>(
  input: PointInputs,
  options?: BinOptions & InMemory<Method>,
): Promise<GridOf<Method> & BinSummary>;
export function binPoints(input: PointInputs, options: BinOptions = {}): Promise<BinSummary> {
  return bin(input, options, false);
}

/** Bins points into a volume: into the files of `output`, or else into memory. */
export function voxelize(input: PointInputs, options: VoxelOptions & WithOutput): Promise<BinSummary>;
export function voxelize<const Method extends Methods = 'mean'>(
  input: PointInputs,
  options?: VoxelOptions & InMemory<Method>,
): Promise<GridOf<Method> & BinSummary>;
export function voxelize(input: PointInputs, options: VoxelOptions = {}): Promise<BinSummary> {
  return bin(input, options, true);
}

/** Checks what can be checked before the work, and returns the bands. */
export function checkJob(options: BinSettings, isVolume: boolean, cloud?: Cloud): BandPlan[] {
  const bands = planBands(options.method ?? 'mean', options);
  const surface = isVolume && bands.find(isSurface);
  if (surface) throw badOption(`the method ${surface.name} makes a surface, which has no levels; use pointbin grid`);
  const paths = options.output ?? [];
  const { like, baseRaster, colorize, region } = options;
  const rasters = [like, baseRaster, colorize].map(
    (raster) => typeof raster === 'string' && splitBand(raster).location,
  );
  const inputs = [...(cloud?.paths ?? []), ...rasters, region].filter((path) => typeof path === 'string');
  if (options.subset === undefined || paths.length === 0) {
    checkRasterOutputs(paths, { isVolume, bandNames: bands.map(({ name }) => name) }, options, inputs);
  } else if (paths.length === 1 && formatOf(paths[0]) === '.tif') checkOutput(paths[0], options, inputs);
  else throw new PointbinError('BAD_OPTION', 'a share is one .tif file; choose other formats when you merge');
  return bands;
}

/** A share keeps all its bands in one file, even as a volume. */
async function writeShare(raster: Raster, path: string, options: BinSettings, run: Run): Promise<string[]> {
  const { writeGeoTiff } = await import('../../raster/geotiff/write.ts');
  await writeOutputs(options, (create) => writeGeoTiff(raster, create(path), {}, run));
  return [path];
}

/** Nothing is written, so nothing is rounded unless a type was asked for. */
async function loadGrid(raster: Raster, { type }: BinSettings): Promise<Grid> {
  const bands = raster.bands.map((band) =>
    type || band.type === 'int32' ? band : { ...band, type: 'float64' as const },
  );
  return (await import('../../raster/grid.ts')).toGrid(rasterWith(raster, { bands }));
}

export function bin(input: PointInputs, given: VoxelOptions, isVolume: boolean): Promise<BinSummary> {
  return withOptions((isVolume ? VOXEL_OPTIONS : GRID_OPTIONS) as typeof VOXEL_OPTIONS, given, (asked, run) => {
    checkJob(asked, isVolume);
    const paths = asked.output ?? [];
    const opening = { ...asked, reread: rereads(asked, isVolume), readsAll: chainReadsAll(asked) };
    return withCloud(input, opening, run, async (cloud) => {
      // The header of a raster gives no count of points.
      const options =
        cloud.count === null ? await (await import('../grids/from-cells.ts')).withDefaultsOfCells(asked, cloud) : asked;
      const bands = checkJob(options, isVolume, cloud);
      const request = await requestFor(cloud, options, isVolume, run);
      const { raster, points, countEmptyCells } = await binJob(request, bands, run);
      const summarize = async (outputs: string[]): Promise<Omit<BinSummary, 'region' | 'crs' | 'names'>> => ({
        outputs,
        points,
        emptyCells: await countEmptyCells(),
        brokenInputs: cloud.broken.size,
        transformations: transformationsOf(request.cloud.members),
        notes: request.chain.notes,
        warnings: [...run.warnings],
      });
      try {
        if (paths.length === 0) return Object.assign(await loadGrid(raster, options), await summarize([]));
        const outputs = await (options.subset
          ? writeShare(raster, paths[0], options, run)
          : writeRasterOutputs(raster, paths, options, run));
        return {
          region: raster.region,
          crs: raster.crs,
          names: bands.map(({ name }) => name),
          ...(await summarize(outputs)),
        };
      } finally {
        await raster.close();
      }
    });
  });
}
