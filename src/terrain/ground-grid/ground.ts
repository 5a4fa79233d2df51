// A model of the ground: the ground points binned, filled under buildings and trees, and kept in a temporary file.

import type { Run } from '../../base/run.ts';
import { binCloud } from '../../binning/bin-cloud.ts';
import { planBands } from '../../binning/methods.ts';
import { GROUND } from '../../points/classes.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { openRaster } from '../../raster/open.ts';
import type { Raster } from '../../raster/raster.ts';
import { rasterWith } from '../../raster/raster-with.ts';
import type { BaseRaster } from '../../raster/sampler.ts';
import { storeRaster } from '../../raster/store.ts';
import { cropRaster, placeIn } from '../../raster/views.ts';
import { grownWindow, overlapOf, wholeWindow } from '../../raster/windows.ts';
import type { Box } from '../../region/box.ts';
import { coverDown, coverUp } from '../../region/cover.ts';
import { Region, type Window } from '../../region/region.ts';
import { fillNulls } from '../fill/fill.ts';
import { rimFor } from '../fill/interpolate.ts';
import { planFill } from '../fill/plan.ts';
import { noGround } from '../no-ground.ts';
import { centreHeights, SLOPE_RIM } from './centre-heights.ts';

/** The extent that a ground model is for, and the part of it that one share needs. */
export interface Area {
  readonly whole: Box;
  readonly share?: Box;
  /** A cell size that suits the density of all points. */
  readonly resolution: number;
}

export interface GroundGridSettings {
  readonly groundClass?: readonly number[];
  readonly groundResolution?: number;
  readonly zscale?: number;
}
/** In cells. A point that is further from any ground has no height. */
const GROUND_REACH = 128;
/** Bilinear interpolation looks at the next cell. */
const SAMPLING_RIM = 2;
const RIM = rimFor(GROUND_REACH) + SLOPE_RIM;
/** About a metre. Finer cells would bring the reach down to less than a building. */
const LEAST_RESOLUTION: Readonly<Record<string, number>> = {
  degree: 1e-5,
  foot: 3,
  'US survey foot': 3,
  kilometre: 1e-3,
};

function regionAround({ min, max }: Box, size: number): Region {
  const margin = (RIM + SAMPLING_RIM) * size;
  const [west, east] = coverUp(min[0] - margin, max[0] + margin, size);
  const [south, north] = coverDown(min[1] - margin, max[1] + margin, size);
  return new Region({ west, east, south, north, resolution: size });
}

function windowOver({ west, north, xresolution: size }: Region, { min, max }: Box): Window {
  const [row, col] = [Math.floor((north - max[1]) / size), Math.floor((min[0] - west) / size)];
  return { row, col, rows: Math.ceil((north - min[1]) / size) - row, cols: Math.ceil((max[0] - west) / size) - col };
}

/** The filters of the job do not apply. A share's model has the same region, and so the same values, as the whole. */
export async function buildGround(
  cloud: Cloud,
  options: GroundGridSettings,
  area: Area,
  run: Run,
): Promise<BaseRaster> {
  const { groundClass: classes = [GROUND], zscale } = options;
  const usual = Math.max(area.resolution, LEAST_RESOLUTION[cloud.crs?.unit ?? ''] ?? 1);
  const region = regionAround(area.whole, options.groundResolution ?? usual);
  const wanted = grownWindow(windowOver(region, area.share ?? area.whole), SAMPLING_RIM);
  const window = overlapOf(grownWindow(wanted, RIM), wholeWindow(region)) as Window;
  const selection = { classes, dropsNoise: true, zscale };
  const bands = planBands(['mean', 'x_mean', 'y_mean'], { type: 'float64' });
  const modelling: Run = {
    ...run,
    progress: (progress) => run.progress({ ...progress, stage: `ground: ${progress.stage}` }),
  };
  const binned = await binCloud(
    cloud,
    { region, window, isVolume: false, edges: 'decimal', selection, bands },
    modelling,
  );
  try {
    if (binned.points.binned === 0) {
      if (!area.share) throw noGround(cloud, classes);
      if (binned.points.read > 0)
        run.warn(`${cloud.name}: has no ground points (class ${classes}) in or near this share`);
    }
    const heights = await withStoredCells(centreHeights(placeIn(binned.raster, window, region)), modelling);
    let filled = heights;
    try {
      filled = fillNulls(heights, [true], planFill(GROUND_REACH, region, run.memory), { pool: run.pool });
      const path = await storeRaster(placeIn(cropRaster(filled, wanted), wanted, region), modelling);
      return { path, interpolation: 'bilinear' };
    } finally {
      await filled.close();
    }
  } finally {
    await binned.raster.close();
  }
}

/** Filling reads each cell several times, so cells that are costly to work out are stored first. */
async function withStoredCells(raster: Raster, run: Run): Promise<Raster> {
  const stored = await openRaster(await storeRaster(raster, run), { cacheBytes: run.memory / 16 });
  return rasterWith(stored, { region: raster.region, constant: (...place) => raster.constant?.(...place) });
}
