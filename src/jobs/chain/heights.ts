// What is subtracted from z as a raster: a base, or a gridded model of the ground.

import { byteInputName } from '../../base/bytes/open.ts';
import type { Run } from '../../base/run.ts';
import { suggestResolution } from '../../binning/resolution.ts';
import { GROUND } from '../../points/classes.ts';
import { requireSameCrs, requireSameHeights } from '../../points/cloud-crs.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { scanCloud } from '../../points/scan.ts';
import { narrowWindow } from '../../points/select/selection.ts';
import type { BaseRaster } from '../../raster/sampler.ts';
import { type Box, intersectionOf, isEmptyBox } from '../../region/box.ts';
import type { Area } from '../../terrain/ground-grid/ground.ts';
import { noGround } from '../../terrain/no-ground.ts';
import { rasterLocation } from '../grids/given-raster.ts';
import type { ChainDemand, Flow } from './flow.ts';
import type { ChainOptions } from './options.ts';
import type { StageContext } from './stage.ts';

export async function openBase(cloud: Cloud, options: ChainOptions, run: Run): Promise<BaseRaster | undefined> {
  const { baseRaster, baseInterpolation: interpolation = 'nearest' } = options;
  if (baseRaster === undefined) return undefined;
  const path = await rasterLocation(baseRaster, run);
  const name = typeof baseRaster === 'string' ? byteInputName(path) : 'the base raster';
  const { header, timeout, retries } = options;
  const http = { header, timeout, retries };
  const raster = await (await import('../../raster/open.ts')).openRaster(path, { ...run, options: http });
  await raster.close();
  (await import('../../raster/band-choice.ts')).firstBand(raster, name, run.warn);
  const remedy = 'reproject the points with `crs`, or override theirs with `inputCrs`';
  requireSameCrs(cloud, { name, crs: raster.crs }, remedy);
  requireSameHeights(cloud, { name, crs: raster.crs });
  return { path, interpolation, http };
}

/** Triangles in degrees would be the wrong ones. */
export function isGroundGridded({ crs }: Cloud, { aboveGround, groundResolution }: ChainOptions): boolean {
  return aboveGround === true && (groundResolution !== undefined || crs?.unit === 'degree');
}

/** The area of a ground model for a job without a grid. It is measured, as a point beyond its header's bounds would find no ground. */
export async function measuredArea(cloud: Cloud, window: Box | undefined, run: Run): Promise<Area> {
  const { count, bounds } = await scanCloud(cloud, {}, run);
  if (isEmptyBox(bounds)) throw noGround(cloud, [GROUND]);
  const wanted = window ? intersectionOf(bounds, window) : bounds;
  return { whole: isEmptyBox(wanted) ? bounds : wanted, resolution: fineResolution(count, bounds) };
}

/** A cell size below the spacing of the points, so that a model of them keeps nearly every one. */
export function fineResolution(count: number, bounds: Box): number {
  return suggestResolution(16 * count, bounds);
}

export async function withGroundGrid(flow: Flow, { options, run }: StageContext, demand: ChainDemand): Promise<Flow> {
  const { cloud, selection } = flow;
  if (!isGroundGridded(cloud, options)) return flow;
  const { buildGround } = await import('../../terrain/ground-grid/ground.ts');
  const area = await (demand.area?.() ??
    measuredArea(cloud, narrowWindow(undefined, { box: selection.box, polygon: selection.polygon }), run));
  const base = await buildGround(cloud, { ...options, zscale: selection.zscale }, area, run);
  return { ...flow, selection: { ...selection, base } };
}
