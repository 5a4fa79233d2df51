// What is subtracted from z: a base raster, or a model of the ground.
import { PointbinError } from '../../base/errors.ts';
import { checkChoice } from '../../base/options/checks.ts';
import type { Run } from '../../base/run.ts';
import type { Cloud } from '../../points/cloud.ts';
import { requireSameCrs } from '../../points/cloud-crs.ts';
import type { BaseRaster } from '../../raster/sampler.ts';
import type { Box } from '../../region/box.ts';

export interface HeightOptions {
  /** The path of a raster to subtract from z. A point over a null cell is dropped. */
  baseRaster?: string;
  /** Default: "nearest". */
  baseInterpolation?: 'nearest' | 'bilinear';
  /** Subtract a model of the ground from z. */
  aboveGround?: boolean;
  /** The classes of the ground points. Default: 2. */
  groundClass?: number | readonly number[];
  /** The cell size of the ground model. Default: to suit the density, and at least a metre. */
  groundResolution?: number;
  /** Multiply z by this first. */
  zscale?: number;
}

/** The extent that a ground model is for, and the part of it that one share needs. */
export interface Area {
  readonly whole: Box;
  readonly share?: Box;
  /** A cell size that suits the density of all points. */
  readonly resolution: number;
}

export function checkHeightOptions(options: HeightOptions): void {
  const refuse = (problem: string): never => {
    throw new PointbinError('BAD_OPTION', problem);
  };
  const { baseRaster, aboveGround, baseInterpolation, groundClass, groundResolution } = options;
  if (aboveGround && baseRaster !== undefined) refuse('`aboveGround` and `baseRaster` both subtract from z; give one');
  if (baseInterpolation !== undefined && baseRaster === undefined) refuse('`baseInterpolation` needs `baseRaster`');
  if ((groundClass ?? groundResolution) !== undefined && !aboveGround) {
    refuse('`groundClass` and `groundResolution` need `aboveGround`');
  }
}

async function openBaseRaster(cloud: Cloud, options: HeightOptions, run: Run): Promise<BaseRaster | undefined> {
  const { baseRaster: path, baseInterpolation = 'nearest' } = options;
  if (path === undefined) return undefined;
  const interpolation = checkChoice(baseInterpolation, 'base-interpolation', ['nearest', 'bilinear'] as const);
  const raster = await (await import('../../raster/open.ts')).openRaster(path, run);
  await raster.close();
  const remedy = 'reproject the points with `crs`, or override theirs with `inputCrs`';
  requireSameCrs(cloud, { name: path, crs: raster.crs }, remedy);
  return { path, interpolation };
}

/** `area` is asked for only by a ground model. */
export async function baseOf(
  cloud: Cloud,
  options: HeightOptions,
  area: () => Promise<Area>,
  run: Run,
): Promise<BaseRaster | undefined> {
  if (!options.aboveGround) return openBaseRaster(cloud, options, run);
  return (await import('../../terrain/ground-grid/ground.ts')).buildGround(cloud, options, await area(), run);
}
