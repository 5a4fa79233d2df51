// What a user has fixed of the grid. The data decides the rest.

import { byteInputName } from '../../base/bytes/open.ts';
import { PointbinError } from '../../base/errors.ts';
import type { Run } from '../../base/run.ts';
import type { Crs } from '../../crs/crs.ts';
import { requireSameCrs } from '../../points/cloud-crs.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { Region } from '../../region/region.ts';
import type { BinSettings } from './options.ts';

export interface GivenGrid {
  readonly edges?: { readonly west: number; readonly south: number; readonly east: number; readonly north: number };
  /** Across, then down. */
  readonly cell?: readonly [number, number];
  readonly heights?: readonly [number, number];
  readonly zresolution?: number;
  /** A grid to take exactly as it is, where no option changes it. */
  readonly template?: Region;
  readonly crs: Crs | null;
}

interface Template {
  readonly name: string;
  readonly region: Region;
  readonly hasLevels: boolean;
  readonly crs: Crs | null;
}

export function hasExtent({ bounds, region, like }: BinSettings): boolean {
  return (bounds ?? region ?? like) !== undefined;
}

async function openTemplate(options: BinSettings, isVolume: boolean, run: Run): Promise<Template | undefined> {
  const { region, like } = options;
  if (typeof like === 'object') {
    const grid = await (await import('../grids/grid-files.ts')).rasterOfGrid(like);
    return { name: '`like`', region: grid.region, hasLevels: grid.isVolume, crs: grid.crs };
  }
  if (like !== undefined) {
    const raster = await (await import('../../raster/open.ts')).openRaster(like, { ...run, options });
    await raster.close();
    return { name: byteInputName(like), region: raster.region, hasLevels: raster.isVolume, crs: raster.crs };
  }
  if (typeof region === 'string') {
    const saved = (await import('../../region/file/region-file.ts')).readRegionFile(region);
    return { name: region, region: isVolume ? saved.region3d : saved.region2d, hasLevels: true, crs: saved.crs };
  }
  if (region === undefined) return undefined;
  const exact = new Region(region);
  // A flat region has the one level from 0 to 1 without anyone having asked for it.
  return {
    name: 'the region',
    region: exact,
    hasLevels: exact.levels > 1 || exact.bottom !== 0 || exact.top !== 1,
    crs: null,
  };
}

function ordered(numbers: readonly number[], option: string, names: string[]): readonly number[] {
  const half = names.length / 2;
  const wrong = names.findIndex((_, at) => at < half && numbers[at] >= numbers[at + half]);
  if (wrong < 0) return numbers;
  const problem = `${names[wrong + half]} (${numbers[wrong + half]}) must be greater than ${names[wrong]} (${numbers[wrong]})`;
  throw new PointbinError('BAD_REGION', `\`${option}\`: ${problem}; the order is ${names.join(',')}`);
}

export async function readGivenGrid(
  options: BinSettings,
  cloud: Cloud,
  isVolume: boolean,
  run: Run,
): Promise<GivenGrid> {
  const { bounds, resolution, zbounds, zresolution } = options;
  const ways = (['bounds', 'region', 'like', 'centered'] as const).filter((key) => options[key]);
  if (ways.length > 1)
    throw new PointbinError('BAD_OPTION', `\`${ways[0]}\` and \`${ways[1]}\` both fix the grid; give one`);
  const template = await openTemplate(options, isVolume, run);
  if (template) requireSameCrs(cloud, template, 'reproject the points with `crs`, or override theirs with `inputCrs`');
  const grid = template?.region;
  const levels = template?.hasLevels ? grid : undefined;
  const [west, south, east, north] = bounds ? ordered(bounds, 'bounds', ['west', 'south', 'east', 'north']) : [];

  const [bottom, top] = zbounds ? ordered(zbounds, 'zbounds', ['bottom', 'top']) : [];
  return {
    edges: bounds ? { west, south, east, north } : grid,
    cell: resolution ? [resolution, resolution] : grid && [grid.xresolution, grid.yresolution],
    heights: zbounds ? [bottom, top] : levels && [levels.bottom, levels.top],
    zresolution: zresolution ?? levels?.zresolution,
    template: resolution ? undefined : grid,
    crs: template?.crs ?? null,
  };
}
