import { PointbinError } from '../../base/errors.ts';
import { checkOutput, writeOutputs } from '../../base/output-file.ts';
import { type Run, withRun } from '../../base/run.ts';
import { type BandPlan, planBands } from '../../binning/methods.ts';
import { type Cloud, withCloud } from '../../points/cloud.ts';
import type { PointInputs } from '../../points/inputs/expand.ts';
import type { Grid } from '../../raster/grid-types.ts';
import type { Raster } from '../../raster/raster.ts';
import { rasterWith } from '../../raster/raster-with.ts';
import { checkRasterOutputs, formatOf, writeRasterOutputs } from '../grids/outputs.ts';
import { binJob, requestFor, rereads } from './bin-job.ts';
import type { BinOptions, BinSummary, VoxelOptions } from './options.ts';

type WithOutput = { output: string | readonly string[] };

/** Bins points into a raster: into the files of `output`, or else into memory. */
export function binPoints(input: PointInputs, options: BinOptions & WithOutput): Promise<BinSummary>;
export function binPoints(
  input: PointInputs,
  options?: BinOptions & { output?: undefined },
): Promise<Grid & BinSummary>;
export function binPoints(input: PointInputs, options: BinOptions = {}): Promise<BinSummary> {
  return bin(input, options, false);
}

/** Bins points into a volume: into the files of `output`, or else into memory. */
export function voxelize(input: PointInputs, options: VoxelOptions & WithOutput): Promise<BinSummary>;
export function voxelize(
  input: PointInputs,
  options?: VoxelOptions & { output?: undefined },
): Promise<Grid & BinSummary>;
export function voxelize(input: PointInputs, options: VoxelOptions = {}): Promise<BinSummary> {
  return bin(input, options, true);
}

/** Checks what can be checked before the work, and returns the bands. */
export function checkJob(options: VoxelOptions, isVolume: boolean, cloud?: Cloud): BandPlan[] {
  const bands = planBands(options.method ?? 'mean', options);
  const paths = [options.output ?? []].flat();
  const { like, baseRaster, region } = options;
  const inputs = [...(cloud?.paths ?? []), like, baseRaster, region].filter((path) => typeof path === 'string');
  if (options.subset === undefined || paths.length === 0) {
    checkRasterOutputs(paths, { isVolume, bandNames: bands.map(({ name }) => name) }, options, inputs);
  } else if (paths.length === 1 && formatOf(paths[0]) === '.tif') checkOutput(paths[0], options, inputs);
  else throw new PointbinError('BAD_OPTION', 'a share is one .tif file; choose other formats when you merge');
  return bands;
}

/** A share keeps all its bands in one file, even as a volume. */
async function writeShare(raster: Raster, path: string, options: BinOptions, run: Run): Promise<string[]> {
  const { writeGeoTiff } = await import('../../raster/geotiff/write.ts');
  await writeOutputs(options, (create) => writeGeoTiff(raster, create(path), {}, run));
  return [path];
}

/** Nothing is written, so nothing is rounded unless a type was asked for. */
async function loadGrid(raster: Raster, { type }: BinOptions): Promise<Grid> {
  const bands = raster.bands.map((band) =>
    type || band.type === 'int32' ? band : { ...band, type: 'float64' as const },
  );
  return (await import('../../raster/grid.ts')).toGrid(rasterWith(raster, { bands }));
}

export async function bin(input: PointInputs, options: VoxelOptions, isVolume: boolean): Promise<BinSummary> {
  checkJob(options, isVolume);
  const paths = [options.output ?? []].flat();
  const reading = { ...options, reread: rereads(options, isVolume) };
  return withRun(options, (run) =>
    withCloud(input, reading, run, async (cloud) => {
      const bands = checkJob(options, isVolume, cloud);
      const { raster, ...counts } = await binJob(await requestFor(cloud, options, isVolume, run), bands, run);
      const summarize = (outputs: string[]): Omit<BinSummary, 'region' | 'crs' | 'names'> => ({
        outputs,
        ...counts,
        brokenInputs: cloud.broken.size,
        warnings: [...run.warnings],
      });
      try {
        if (paths.length === 0) return Object.assign(await loadGrid(raster, options), summarize([]));
        const outputs = await (options.subset
          ? writeShare(raster, paths[0], options, run)
          : writeRasterOutputs(raster, paths, options, run));
        return { region: raster.region, crs: raster.crs, names: bands.map(({ name }) => name), ...summarize(outputs) };
      } finally {
        await raster.close();
      }
    }),
  );
}
