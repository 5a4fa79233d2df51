import { resolve } from 'node:path';
import { badOption, PointbinError } from '../../base/errors.ts';
import { plural } from '../../base/format.ts';
import { checkOutput, writeOutputs } from '../../base/output-file.ts';
import { type Run, withOptions } from '../../base/run.ts';
import { samplerOf } from '../../raster/sampler.ts';
import { type Box, boxOf, intersectionOf, overlaps, unionOf } from '../../region/box.ts';
import { placeFeatures, whyMissed } from '../../region/polygon/load.ts';
import type { Region } from '../../region/region.ts';
import { checkRasterOutputs, writeRasterOutputs } from '../grids/outputs.ts';
import {
  type CellSums,
  differenceRaster,
  type Heights,
  type Parcel,
  type SurfacePair,
  sumDifferences,
} from './difference.ts';
import { type Frame, frameOf } from './frame.ts';
import { gridFor } from './grid.ts';
import { type GivenSurface, openGiven } from './inputs.ts';
import {
  CUT_FILL_OPTIONS,
  type CutFillOptions,
  type CutFillSettings,
  type CutFillSummary,
  type Earthwork,
  SURFACE_OPTIONS,
  type SurfaceInput,
} from './options.ts';
import { rimOf } from './rim.ts';
import { type Site, sitesOf } from './sites.ts';
import { earthworkCsv } from './table.ts';

const BAND = 'difference';
/** A base that rests on less of its rim than this is a guess. */
const LARGEST_GAP = 0.1;

function checkRequest(hasSecond: boolean, options: CutFillSettings, surfaces: readonly GivenSurface[] = []): void {
  const { level, polygon, output = [], table } = options;
  if (hasSecond && level !== undefined) throw badOption('give a second surface or `level`, not both');
  if (!hasSecond && level === undefined && polygon === undefined)
    throw badOption('give a second surface, `level`, or a `polygon` whose rim is the base');
  const forClouds = Object.keys(SURFACE_OPTIONS).find((key) => options[key as keyof CutFillSettings] !== undefined);
  if (forClouds && surfaces.length > 0 && surfaces.every(({ grid }) => grid))
    throw badOption(`\`${forClouds}\` is for points, and only rasters were given`);
  const inputs = [...surfaces.flatMap(({ paths }) => paths), ...(typeof polygon === 'string' ? [polygon] : [])];
  checkRasterOutputs(output, { isVolume: false, bandNames: [BAND] }, options, inputs);
  if (table === undefined) return;
  if (output.some((path) => resolve(path) === resolve(table))) throw badOption(`${table}: two outputs have this name`);
  checkOutput(table, options, inputs);
}

async function placeSites(frame: Frame, options: CutFillSettings, run: Run): Promise<[Site[], Box] | []> {
  if (options.polygon === undefined) return [];
  const bounds = frame.surfaces.map((surface) => surface.bounds).reduce(intersectionOf);
  const placed = await placeFeatures(options, { crs: frame.crs, bounds }, { ...run, options });
  const sites = sitesOf(placed);
  const boxes = sites.flatMap(({ polygon }) => polygon?.box ?? []);
  const met = boxes.filter((box) => overlaps(box, bounds));
  if (met.length > 0) return [sites, met.reduce(unionOf)];
  const problem = whyMissed({ box: boxes.reduce(unionOf), advice: placed.advice }, bounds);
  throw new PointbinError('BAD_DATA', problem.replaceAll('the points', 'the surface'));
}

async function withRims(sites: readonly Site[], { raster }: Heights, run: Run): Promise<Parcel[]> {
  const sampler = samplerOf(raster, { interpolation: 'bilinear' }, run.memory / 8);
  const size = Math.min(raster.region.xresolution, raster.region.yresolution);
  const parcels: Parcel[] = [];
  for (const { shape, polygon } of sites)
    parcels.push({ polygon, rim: polygon && (await rimOf(shape, sampler, size)) });
  const broken = parcels.filter(({ rim }) => rim && rim.gap > LARGEST_GAP && rim.gap < 1).length;
  if (broken > 0)
    run.warn(`over a tenth of the rim has no height in ${plural(broken, 'feature')}; the base rests on the remainder`);
  return parcels;
}

/** The area of a site that the grid does not reach. */
function areaBeyond({ polygon, area }: Site, sums: CellSums, region: Region): number {
  const { min, max } = boxOf(region);
  const isWithin = [0, 1].every(
    (axis) => !polygon || (polygon.box.min[axis] >= min[axis] && polygon.box.max[axis] <= max[axis]),
  );
  return isWithin ? 0 : Math.max(0, area - cellsIn(sums) * region.xresolution * region.yresolution);
}

function cellsIn({ cutCells, fillCells, unchangedCells, nullCells }: CellSums): number {
  return cutCells + fillCells + unchangedCells + nullCells;
}

function earthworkOf(sums: CellSums, beyond: number, region: Region, { unit, heightUnit }: Frame): Earthwork {
  const cell = region.xresolution * region.yresolution;
  const column = (cell * (heightUnit?.size ?? 1)) / (unit?.size ?? 1);
  const [cut, fill] = [sums.cut * column, sums.fill * column];
  return {
    cut,
    fill,
    net: fill - cut,
    cutArea: sums.cutCells * cell,
    fillArea: sums.fillCells * cell,
    unchangedArea: sums.unchangedCells * cell,
    noDataArea: sums.nullCells * cell + beyond,
  };
}

async function measure(surfaces: GivenSurface[], options: CutFillSettings, run: Run): Promise<CutFillSummary> {
  const { level, threshold = 0, output = [], table, command } = options;
  const notes: string[] = [];
  const frame = await frameOf(surfaces, options, notes, run.warn);
  const { crs, unit, heightUnit } = frame;
  const [sites, wanted] = await placeSites(frame, options, run);
  const region = gridFor(frame.surfaces, wanted, options);
  const terms: Heights[] = [];
  for (const { given, isMoved, factor } of frame.surfaces)
    terms.push({ raster: await given.on(region, (isMoved && crs) || undefined, notes), factor });
  const [before, after = level] = terms as [Heights, Heights?];
  const parcels = sites && after === undefined ? await withRims(sites, before, run) : sites;
  const comparison: SurfacePair = { before, after: after ?? 0, parcels };

  const { total, each } = await sumDifferences(comparison, threshold, run);
  const beyond = (sites ?? []).map((site, at) => areaBeyond(site, each[at], region));
  const features = (sites ?? []).map(({ properties }, at) => ({
    properties,
    ...earthworkOf(each[at], beyond[at], region, frame),
  }));
  const missed = each.filter((sums, at) => cellsIn(sums) === 0 && beyond[at] === 0).length;
  if (missed > 0)
    run.warn(`${plural(missed, 'feature')} enclosed the centre of no cell; small polygons need a finer \`resolution\``);
  if (cellsIn(total) === total.nullCells) run.warn('no cell has a height on both surfaces, so nothing was measured');

  const bands = [{ name: BAND, type: 'float32', unit: heightUnit?.name } as const];
  const raster = differenceRaster(comparison, { crs, bands, metadata: command ? { command } : {} });
  const outputs = await writeOutputs(options, async (create) => {
    if (table !== undefined) create(table).write(earthworkCsv(features));
    return [...(await writeRasterOutputs(raster, output, options, run)), ...(table === undefined ? [] : [table])];
  });
  const whole = earthworkOf(
    total,
    beyond.reduce((sum, area) => sum + area, 0),
    region,
    frame,
  );
  const units = { unit: unit?.name ?? null, heightUnit: heightUnit?.name ?? null };
  return {
    ...whole,
    ...units,
    features,
    outputs,
    region,
    crs,
    notes: [...new Set(notes)],
    warnings: [...run.warnings],
  };
}

/** The volumes between two surfaces. With null for `after`, that is `level`, or else the rim of each polygon. */
export function cutFill(
  before: SurfaceInput,
  after: SurfaceInput | null,
  given: CutFillOptions = {},
): Promise<CutFillSummary> {
  return withOptions(CUT_FILL_OPTIONS, given, async (options, run) => {
    const inputs = after ? [before, after] : [before];
    checkRequest(inputs.length > 1, options);
    const surfaces: GivenSurface[] = [];
    for (const input of inputs) surfaces.push(await openGiven(input, options, run));
    checkRequest(inputs.length > 1, options, surfaces);
    return measure(surfaces, options, run);
  });
}
