// What r-in-pdal, r-in-lidar and r3-in-lidar share: their inputs, their CRS check and their selection.
import { PointbinError } from '../../base/errors.ts';
import { number } from '../../base/options/text.ts';
import { formatF } from '../../base/printf.ts';
import { type CloudOptions, withCloud } from '../../points/cloud.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { scaleRange } from '../../points/ranges.ts';
import type { DimensionRange, Selection } from '../../points/select/selection.ts';
import type { GrassRegion } from '../../region/file/grass-region.ts';
import { requireRegionCrs } from '../region/region-crs.ts';
import type { GrassCall } from '../syntax/command.ts';
import { between, type GrassOptions, integer, lookup, range, several } from '../syntax/syntax.ts';
import { printScan } from './print-scan.ts';

export const LIDAR_FLAGS = {
  p: 'describe the input, and bin nothing',
  g: 'print the extent as key=value pairs, for g-region, and bin nothing',
  o: "take the input and the base raster to be in the region's CRS, whatever they say",
  d: 'read the base raster on its own grid, not through the current region',
} as const;

export const LIBLAS_FLAGS = {
  s: 'print the extent of the points, and bin nothing',
  v: 'keep only points whose scan angle is from -90 to 90',
} as const;

export const INPUT_OPTION = {
  description: 'a point cloud in any format, a folder, a quoted glob, a URL, or - for stdin',
} as const;

export const LIDAR_OPTIONS = {
  file: { description: 'a file that lists the inputs, one a line' },
  base_raster: { description: 'subtract this raster from z, after zscale' },
  zscale: { description: 'multiply z by this', parse: number, default: '1' },
  return_filter: {
    description: 'keep these returns; a single return is first and never last',
    parse: lookup({ first: 'first', last: 'last-of-many', mid: 'mid' } as const),
  },
  class_filter: { description: 'keep these classes', parse: several(between(0, Infinity, integer)) },
} as const satisfies GrassOptions;

export const INTENSITY_OPTIONS = {
  intensity_range: { description: 'keep intensities in MIN,MAX, after intensity_scale', parse: range },
  intensity_scale: { description: 'multiply intensities by this', parse: number, default: '1' },
} as const satisfies GrassOptions;

export type LidarCall = GrassCall<typeof LIDAR_OPTIONS & { input: typeof INPUT_OPTION }, keyof typeof LIDAR_FLAGS>;

export function rangeOn(dimension: string, ends: readonly [number, number] | undefined, scale = 1): DimensionRange[] {
  return ends ? [{ dimension, scale, min: ends[0], max: ends[1] }] : [];
}

export function validityRanges(onlyValid: boolean): DimensionRange[] {
  return rangeOn('scan_angle', onlyValid ? [-90, 90] : undefined);
}

export function lidarInput({ options: { input, file } }: LidarCall): string {
  if ((input === undefined) === (file === undefined))
    throw new PointbinError('BAD_OPTION', 'give either input= or file=');
  return input ?? `@${file}`;
}

export async function printInfo(call: LidarCall): Promise<void> {
  const { describeAll } = await import('../../jobs/info/describe.ts');
  const { infoText } = await import('../../terminal/info-text.ts');
  await call.terminal.print(infoText(await describeAll(lidarInput(call), {}, call.run)));
}

/** r.in.lidar's scan, which prints each input's extent on its own. */
export async function printExtents(call: LidarCall, zscale: number): Promise<void> {
  const { run, terminal } = call;
  const { expandInputs } = await import('../../points/inputs/expand.ts');
  const { scanCloud } = await import('../../points/scan.ts');
  for (const { input, name } of await expandInputs(lidarInput(call), { ...run, options: {} })) {
    const { x, y, z } = (await withCloud(input, {}, run, (cloud) => scanCloud(cloud, {}, run))).ranges;
    await printScan(name, [x, y, scaleRange(z, zscale)], call.flags.g, formatF, terminal);
  }
}

/** Opens the inputs, and checks their CRS against the region's. */
export function withLidar<T>(
  call: LidarCall,
  region: GrassRegion | undefined,
  options: CloudOptions & { reread?: boolean },
  job: (cloud: Cloud) => Promise<T>,
): Promise<T> {
  const crs = region?.crs ?? null;
  const overrides = call.flags.o ? { inputCrs: crs ?? options.inputCrs, ignoresClashes: true } : {};
  return withCloud(lidarInput(call), { ...options, ...overrides }, call.run, (cloud) => {
    if (!call.flags.o)
      requireRegionCrs(cloud, region, 'add -o to take them as the same, or reproject with r-in-pdal -w');
    return job(cloud);
  });
}

export async function lidarSelection(
  call: LidarCall,
  cloud: Cloud,
  region: GrassRegion | undefined,
): Promise<Selection> {
  const { options, flags } = call;
  const selection = {
    zscale: options.zscale,
    classes: options.class_filter,
    returns: options.return_filter && [options.return_filter],
  };
  if (options.base_raster === undefined) {
    if (flags.d) throw new PointbinError('BAD_OPTION', '-d needs base_raster=');
    return selection;
  }
  const { baseRasterOf } = await import('./base-raster.ts');
  return { ...selection, base: await baseRasterOf(options.base_raster, call, cloud, region) };
}
