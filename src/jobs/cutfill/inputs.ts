// A raster or a cloud, as a surface that can be put on any grid.
import { badOption } from '../../base/errors.ts';
import type { Run } from '../../base/run.ts';
import { planBands } from '../../binning/methods.ts';
import type { Crs } from '../../crs/crs.ts';
import { toCrs } from '../../crs/parse.ts';
import { openCloud } from '../../points/cloud.ts';
import type { PointInputs } from '../../points/inputs/expand.ts';
import { rasterName, splitBand } from '../../raster/band-choice.ts';
import { RasterGrid } from '../../raster/grid.ts';
import { namesRaster, oneBandOf, openBand } from '../../raster/open.ts';
import type { Raster } from '../../raster/raster.ts';
import { rasterWith } from '../../raster/raster-with.ts';
import { warp } from '../../raster/warp.ts';
import { type Box, boxOf } from '../../region/box.ts';
import type { Region } from '../../region/region.ts';
import { binJob, requestFor } from '../bin/bin-job.ts';
import { Surveyor } from '../bin/surveyor.ts';
import type { CutFillSettings, SurfaceInput } from './options.ts';

export interface GivenSurface {
  readonly name: string;
  readonly crs: Crs | null;
  /** In its own CRS. */
  readonly bounds: Box;
  /** The local files, which no output may replace. */
  readonly paths: readonly string[];
  /** For a raster. */
  readonly grid?: Region;
  /** What a raster's band says that its values are in. */
  readonly unit?: string;
  /** Of its points, or its cells. */
  readonly count: number;
  /** Its heights as they are, at the cells of `region`. `crs` is that of the region, where that is not its own. */
  on(region: Region, crs: Crs | undefined, notes: string[]): Promise<Raster>;
}

const CACHE_SHARE = 1 / 8;

function ofRaster(
  stored: Raster,
  name: string,
  paths: string[],
  { inputCrs }: CutFillSettings,
  run: Run,
): GivenSurface {
  const raster = inputCrs === undefined ? stored : rasterWith(stored, { crs: toCrs(inputCrs) });
  const { region: grid, crs, bands } = raster;
  return {
    name,
    crs,
    bounds: boxOf(grid),
    paths,
    grid,
    unit: bands[0].unit,
    count: grid.cells,
    on: (region, target) => warp(raster, region, target, run.memory * CACHE_SHARE, run.warn),
  };
}

async function ofCloud(input: PointInputs, options: CutFillSettings, run: Run): Promise<GivenSurface> {
  const { polygon, polygonWhere, polygonCrs, resolution, output, crs, method = 'tin', ...own } = options;
  const bands = planBands(method, {});
  if (bands.length > 1) throw badOption(`\`method\` takes one method here, not "${method}"`);
  const cloud = run.own(await openCloud(input, { ...own, reread: true }, run));
  const { count, bounds } = await new Surveyor(cloud, run).survey();
  return {
    name: cloud.name,
    crs: cloud.crs,
    bounds,
    paths: cloud.paths,
    count,
    async on(region, target, notes) {
      const placed = target ? run.own(await openCloud(input, { ...own, crs: target, reread: true }, run)) : cloud;
      const request = await requestFor(placed, { ...own, method: [method], region }, false, run);
      const { raster } = await binJob(request, bands, run);
      notes.push(...request.chain.notes);
      return run.own(raster);
    },
  };
}

/** It stays open until the run ends. */
export async function openGiven(input: SurfaceInput, options: CutFillSettings, run: Run): Promise<GivenSurface> {
  if (input instanceof RasterGrid)
    return ofRaster(oneBandOf(RasterGrid.rasterOf(input), 'the grid', run.warn), 'the grid', [], options, run);
  if (!(typeof input === 'string' || input instanceof URL) || !namesRaster(input))
    return ofCloud(input as PointInputs, options, run);
  const raster = run.own(await openBand(input, { ...run, options, cacheBytes: run.memory * CACHE_SHARE }));
  return ofRaster(raster, rasterName(input), [String(splitBand(input).location)], options, run);
}
