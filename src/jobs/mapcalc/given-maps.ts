// The maps that a program hands to mapcalc.
import type { ByteContext } from '../../base/bytes/options.ts';
import { badOption } from '../../base/errors.ts';
import type { Run } from '../../base/run.ts';
import { isObject } from '../../base/text-file.ts';
import { firstBand, splitBand } from '../../raster/band-choice.ts';
import { RasterGrid } from '../../raster/grid.ts';
import { rasterFromData } from '../../raster/grid-data.ts';
import type { GridData, GridReader } from '../../raster/grid-types.ts';
import { openRasterOrVolume } from '../../voxel/open.ts';
import type { SourceMap } from './calculate.ts';

/** A path or URL, with or without ":BAND"; or a grid. */
export type GivenMap = string | URL | GridReader | GridData;

/** The share of the memory budget that a map may use as a cache while it is copied. */
const CACHE_SHARE = 1 / 16;

/** A file stays open until the run ends. */
export async function openGivenMap(
  name: string,
  given: GivenMap,
  http: ByteContext['options'],
  run: Run,
): Promise<SourceMap> {
  if (typeof given === 'string' || given instanceof URL) {
    const { tmp, warn, signal, memory } = run;
    const whole = run.own(
      await openRasterOrVolume(given, { tmp, warn, signal, options: http, cacheBytes: memory * CACHE_SHARE }),
    );
    const { location } = splitBand(given);
    const isLocal = typeof location === 'string' && !location.includes('://');
    return { raster: firstBand(whole, name, warn), path: isLocal ? String(given) : undefined };
  }
  if (given instanceof RasterGrid) return { raster: firstBand(RasterGrid.rasterOf(given), name, run.warn) };
  if (isObject(given) && 'bands' in given)
    return { raster: firstBand(await rasterFromData(given as GridData), name, run.warn) };
  throw badOption(`the map ${name} must be a path, a grid, or an object with a region and bands`);
}
