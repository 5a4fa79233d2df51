// Warnings about a result that is right, but probably not what was wanted.

import type { Warn } from '../../base/errors.ts';
import { formatCount, formatNumber, plural } from '../../base/format.ts';
import type { Run } from '../../base/run.ts';
import type { Binned } from '../../binning/bin-cloud.ts';
import { type BandPlan, METHODS } from '../../binning/methods.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { scanCloud } from '../../points/scan.ts';
import { setsPlace } from '../../points/select/selection.ts';
import { type Box, boxOf, describeBox, isEmptyBox } from '../../region/box.ts';
import type { Region } from '../../region/region.ts';
import type { BinRequest } from './plan.ts';

/** Why no point is in the grid. `remedy` is for a grid that misses the points. */
export function whyEmpty({ points, missed, raster }: Binned, cloud: Cloud, remedy: string): string {
  const extent = points.read === 0 ? cloud.bounds : missed;
  if (!extent || isEmptyBox(extent)) {
    return points.read === 0
      ? `${cloud.name}: has no points`
      : `the filters or missing values left none of ${plural(points.read, 'point')}`;
  }
  const describe = (box: Box): string =>
    describeBox(box) + (raster.isVolume ? `, z ${formatNumber(box.min[2])} to ${formatNumber(box.max[2])}` : '');
  const { bottom, top } = raster.region;
  const { min, max } = boxOf(raster.region);
  const grid: Box = { min: [min[0], min[1], bottom], max: [max[0], max[1], top] };
  return `no point is in the grid, which covers ${describe(grid)}; the points cover ${describe(extent)}; ${remedy}`;
}

export function warnOfNoise({ noise, withheld }: Pick<Binned, 'noise' | 'withheld'>, warn: Warn): void {
  if (noise > 0)
    warn(
      `${formatCount(noise)} of the binned points are noise (class 7 or 18); \`where: 'class != 7 && class != 18'\` drops them`,
    );
  if (withheld > 0)
    warn(`${formatCount(withheld)} of the binned points are withheld; \`where: '!withheld'\` drops them`);
}

export function warnOfDegrees({ points, occupied }: Binned, region: Region, { crs }: Cloud, warn: Warn): void {
  const { west, east, south, north, xresolution } = region;
  const looksGeographic = west >= -181 && east <= 361 && south >= -91 && north <= 91 && points.binned >= 1000;
  if (occupied > 4 * region.levels || xresolution < 0.1 || !(crs ? crs.unit === 'degree' : looksGeographic)) return;
  const size = `a cell of ${formatNumber(xresolution)} is about ${formatCount(xresolution * 111)} km wide`;
  const remedy = 'use `resolution: 0.00001` for about a metre, or reproject with `crs`';
  warn(`${crs ? 'the' : 'if the'} coordinates are degrees, ${crs ? 'so ' : ''}${size}; ${remedy}`);
}

/** Whether the points are in a few cells of a grid that has many. */
export function isHuddled({ points, occupied, raster: { region } }: Binned): boolean {
  return points.binned >= 100 && region.rows * region.cols >= 50 * occupied && points.binned >= 50 * occupied;
}

export async function lookForOutliers({ cloud, chain, surveyor }: BinRequest, run: Run): Promise<void> {
  if (chain.selection.polygon || setsPlace(chain.selection) || !cloud.rereadable) return;
  await (await import('./outliers.ts')).warnOfOutliers(cloud, await surveyor.survey(), run);
}

/** Heights above the ground begin near 0, even where the ground points have been taken out. */
const HIGHEST_FLOOR = 5;
const GLANCE = 100_000;

export async function warnOfElevations(
  { cloud, chain }: Pick<BinRequest, 'cloud' | 'chain'>,
  bands: readonly BandPlan[],
  run: Run,
): Promise<void> {
  const band = bands.find(
    ({ statistic, dimension }) =>
      dimension === 'z' && (statistic === 'pitfree' || METHODS[statistic].parameter === 'H'),
  );
  if (!band || chain.changesHeights || !(cloud.bounds || cloud.rereadable)) return;
  const { min } = cloud.bounds ?? (await scanCloud(cloud, { selection: { count: GLANCE } }, run)).bounds;
  const lowest = min[2] * (chain.selection.zscale ?? 1);
  if (lowest <= Math.max(HIGHEST_FLOOR, band.parameter) || lowest === Infinity) return;
  const problem = `${band.name} is for heights above the ground, and z looks like an elevation (the lowest is ${formatNumber(lowest)})`;
  run.warn(`${problem}; add \`aboveGround\` or \`baseRaster\``);
}
