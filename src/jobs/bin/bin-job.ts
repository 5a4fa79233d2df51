// The job of `grid` and `voxel`, from an open cloud to a raster.

import { PointbinError } from '../../base/errors.ts';
import type { Run } from '../../base/run.ts';
import { type Binned, binCloud } from '../../binning/bin-cloud.ts';
import { type BandPlan, isFillable, isSurface, planBands } from '../../binning/methods.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import type { Raster } from '../../raster/raster.ts';
import { rasterWith } from '../../raster/raster-with.ts';
import { cropRaster, placeIn } from '../../raster/views.ts';
import { unionOf } from '../../region/box.ts';
import type { Region, Window } from '../../region/region.ts';
import { chainRereads, planChain } from '../chain/chain.ts';
import { isGroundGridded } from '../chain/heights.ts';
import { thins } from '../chain/work.ts';
import { withNamedBands } from '../grids/named-bands.ts';
import { isHuddled, lookForOutliers, warnOfDegrees, warnOfElevations, warnOfNoise, whyEmpty } from './advice.ts';
import { type Survey, warnOfAdjustment, windowIn } from './fit-grid.ts';
import { hasExtent, readGivenGrid } from './given-grid.ts';
import type { BinSettings, BinSummary } from './options.ts';
import type { BinRequest, Plan } from './plan.ts';
import { planJob } from './plan-job.ts';
import { parseSubset, SHARE_REMEDY, shareMetadata, storedWindow } from './share.ts';
import { isBelievable, Surveyor, wrongHeader } from './surveyor.ts';

export interface Product extends Pick<BinSummary, 'points'> {
  /** The caller closes it. */
  readonly raster: Raster;
  /** Ask once the raster has been read: what filling leaves empty is known then. */
  countEmptyCells(): Promise<number | null>;
}

/** Whether the job may read its input more than once. */
export function rereads(options: BinSettings, isVolume: boolean): boolean {
  const isFixed = hasExtent(options) && !(options.bounds && options.resolution === undefined);
  return !isFixed || chainRereads(options) || (isVolume && !options.zbounds);
}

export async function requestFor(input: Cloud, options: BinSettings, isVolume: boolean, run: Run): Promise<BinRequest> {
  const request = await plainRequestFor(input, options, isVolume, run);
  if (input.crs?.unit !== 'degree') return request;
  const facing = await (await import('./longitudes.ts')).facingGrid(input, request, run);
  return facing === input ? request : plainRequestFor(facing, options, isVolume, run);
}

async function plainRequestFor(input: Cloud, options: BinSettings, isVolume: boolean, run: Run): Promise<BinRequest> {
  const subset = options.subset === undefined ? undefined : parseSubset(options.subset);
  const named = planBands(options.method ?? 'mean', options).map(({ dimension }) => dimension);
  const chain = await planChain(input, options, { named, isShare: subset !== undefined }, run);
  const { cloud } = chain;
  let given = await readGivenGrid(options, cloud, isVolume, run);
  if (options.centered && !given.cell)
    given = { ...given, cell: await (await import('./spacing.ts')).findSpacing(cloud, run) };
  return { cloud, chain, surveyor: new Surveyor(cloud, run, chain), options, isVolume, given, subset };
}

/** Whether a read that passed over nothing found so few points that a cell size picked for the claim is absurd. */
function isFarFewer(read: number, claimed: Survey, { given, chain, options, subset }: BinRequest): boolean {
  const isPartial = given.edges ?? chain.selection.polygon ?? options.count ?? options.lod ?? subset;
  return isPartial === undefined && read > 0 && read < claimed.count / 16;
}

/** Bins by `plan`. If that rested on headers which prove wrong, crops the result or bins again. */
async function binChecked(request: BinRequest, bands: readonly BandPlan[], run: Run): Promise<[Binned, Plan]> {
  const { cloud, surveyor, isVolume, options, subset } = request;
  const plan = await planJob(request, bands, run);
  const { region, window, refit } = plan;
  const flow = await plan.flow();
  const statistics = bands.filter((band) => !isSurface(band));
  const { classes, dropsNoise } = request.chain.selection;
  const binned = await binCloud(
    flow.cloud,
    {
      region,
      window,
      isVolume,
      edges: 'decimal',
      selection: flow.selection,
      // Points are counted even for a surface, so that each is accounted for.
      bands: statistics.length > 0 ? statistics : planBands('n', {}),
      percent: options.percent,
      measures: refit !== undefined,
      isVast: plan.isGuessed,
      watchesNoise: !classes && !dropsNoise,
    },
    run,
  );
  if (!refit) return [binned, plan];
  if (plan.isGuessed) {
    const survey = surveyor.correct({ count: binned.points.read, bounds: binned.extent });
    const window = isBelievable(refit, survey) && windowIn(region, refit(survey));
    if (window) return [binned, { ...plan, crop: { window, region: refit(survey) } }];
    await binned.raster.close();
    return binChecked(request, bands, run);
  }

  const claimed = await surveyor.survey();
  const { min, max } = binned.extent;
  const measured: Survey['bounds'] = isVolume
    ? binned.extent
    : { min: [min[0], min[1], claimed.bounds.min[2]], max: [max[0], max[1], claimed.bounds.max[2]] };
  const hasReadAll = !subset && binned.points.read >= (cloud.count as number) && binned.points.read > 0;
  const count = isFarFewer(binned.points.read, claimed, request) ? binned.points.read : claimed.count;
  const survey = { count, bounds: hasReadAll ? measured : unionOf(claimed.bounds, measured) };
  const wanted = refit(survey);
  const crop = windowIn(region, wanted);
  if (crop) return [binned, subset ? plan : { ...plan, crop: { window: crop, region: wanted } }];

  await binned.raster.close();
  if (subset) throw new PointbinError('BAD_DATA', `${wrongHeader(cloud, claimed)}; ${SHARE_REMEDY}`);
  surveyor.warnOfHeader(claimed, count);
  surveyor.correct(survey);
  return binChecked(request, bands, run);
}

function advise(
  binned: Binned,
  { region }: Plan,
  { cloud, chain, options, subset, given, isVolume }: BinRequest,
  run: Run,
): void {
  const [stray] = cloud.members.length > 1 ? binned.strays : [];
  const problem = `${stray}: has points beyond the bounds in its header`;
  if (stray && subset)
    throw new PointbinError('BAD_DATA', `${problem}, which other shares would miss; ${SHARE_REMEDY}`);
  if (stray && given.edges)
    run.warn(`${problem}; tiles are passed over by theirs, so check them with \`scan\` (pointbin info)`);
  const { polygon } = chain.selection;
  const advice = polygon && !cloud.bounds ? `; ${polygon.advice}` : '';
  if (binned.points.binned === 0 && !subset) run.warn(whyEmpty(binned, cloud, 'check the bounds and the CRS') + advice);
  const { zscale, ...filters } = chain.selection;
  const hasBase = options.baseRaster !== undefined || isGroundGridded(cloud, options);
  if (
    hasBase &&
    !thins(options) &&
    binned.points.filtered > 0 &&
    Object.values(filters).every((filter) => filter === undefined)
  ) {
    run.warn('some points have no base or ground under them, and are counted as filtered');
  }
  warnOfAdjustment(given, region, isVolume, run.warn);
  warnOfNoise(binned, run.warn);
  warnOfDegrees(binned, region, cloud, run.warn);
}

function cropped(raster: Raster, window: Window, region: Region): Raster {
  const occupancy = raster.occupancy && cropRaster(raster.occupancy, window);
  return rasterWith(cropRaster(raster, window), { region, occupancy });
}

export async function binJob(request: BinRequest, bands: readonly BandPlan[], run: Run): Promise<Product> {
  const { cloud, options, given, subset } = request;
  let [binned, plan] = await binChecked(request, bands, run);
  try {
    advise(binned, plan, request, run);
    await warnOfElevations(request, bands, run);
    if (!given.edges && !subset && isHuddled(binned)) await lookForOutliers(request, run);
    if (bands.some(isSurface))
      binned = await (await import('./surfaces.ts')).withSurfaces(binned, request, plan, bands, run);
    const { region, window, fill, crop } = plan;
    let raster = crop ? cropped(binned.raster, crop.window, crop.region) : binned.raster;
    const emptyCells = subset && fill ? null : raster.region.cells - binned.occupied;
    let countEmptyCells = async (): Promise<number | null> => emptyCells;
    const metadata: Record<string, string> = {};
    if (options.command) metadata.command = options.command;
    if (options.dimension) metadata.dimension = options.dimension;
    if (fill) {
      const { fillNulls } = await import('../../terrain/fill/fill.ts');
      const isFilled = bands.map(isFillable);
      const means = { pool: run.pool, polygon: request.chain.selection.polygon };
      const filled = fillNulls(subset ? placeIn(raster, window, region) : raster, isFilled, fill, means);
      raster = subset ? cropRaster(filled, storedWindow(region, subset)) : filled;
      if (!subset && isFilled.includes(true)) countEmptyCells = () => filled.countNulls(isFilled.indexOf(true));
    }
    if (subset) {
      const job = (await import('./job-record.ts')).recordJob(cloud, options);
      Object.assign(metadata, shareMetadata({ subset, region, job }));
    }
    raster = rasterWith(raster, { metadata, crs: cloud.crs ?? given.crs });
    if (!subset) raster = await withNamedBands(raster, run);
    return { raster, points: binned.points, countEmptyCells };
  } catch (error) {
    await binned.raster.close();
    throw error;
  }
}
