// What a job takes for granted when its points are the cells of rasters or volumes.
import type { Cloud } from '../../points/cloud-types.ts';
import { setsPlace } from '../../points/select/selection.ts';
import type { PointSource } from '../../points/source.ts';
import { windowOnLattice } from '../../raster/warp.ts';
import type { Region } from '../../region/region.ts';
import type { BinSettings } from '../bin/options.ts';
import { planEdits } from '../chain/edit.ts';

type InputGrid = NonNullable<PointSource['cells']>;

/** Empty unless every input has one. */
async function gridsOf(cloud: Cloud): Promise<InputGrid[]> {
  const grids: InputGrid[] = [];
  for (const { name, open } of cloud.members) {
    const source = await open().catch((error) => cloud.forgive(error, name));
    await source?.close();
    if (source && !source.cells) return [];
    if (source?.cells) grids.push(source.cells);
  }
  return grids;
}

/** The grid that holds all of them cell for cell, if there is one. */
function mosaicOf(regions: readonly Region[]): Region | undefined {
  const [first] = regions;
  let [top, left, bottom, right] = [0, 0, first.rows, first.cols];
  for (const region of regions) {
    const window = windowOnLattice(region, first);
    if (!window || (['bottom', 'top', 'levels'] as const).some((key) => region[key] !== first[key])) return undefined;
    [top, left] = [Math.min(top, window.row), Math.min(left, window.col)];
    [bottom, right] = [Math.max(bottom, window.row + window.rows), Math.max(right, window.col + window.cols)];
  }
  return regions.length === 1 ? first : first.crop({ row: top, col: left, rows: bottom - top, cols: right - left });
}

/** Their own grid, where no option gives another or moves the cells off it; and of a volume its values, not its z. */
export async function withDefaultsOfCells(options: BinSettings, cloud: Cloud): Promise<BinSettings> {
  const grids = await gridsOf(cloud);
  if (grids.length === 0) return options;
  const { dimension, resolution, bounds, region, like, centered, translate, rotate, transform } = options;
  const valued = {
    ...options,
    dimension: dimension ?? (grids.every(({ isVolume }) => isVolume) ? 'value' : undefined),
  };
  const isGiven = (resolution ?? region ?? like ?? translate ?? rotate ?? transform) !== undefined || centered;
  const isMoved = cloud.members.some((member) => member.transform) || setsPlace(await planEdits(cloud, options, false));
  const own = isGiven || isMoved ? undefined : mosaicOf(grids.map((grid) => grid.region));
  if (!own) return valued;
  return bounds ? { ...valued, resolution: Math.max(own.xresolution, own.yresolution) } : { ...valued, region: own };
}
