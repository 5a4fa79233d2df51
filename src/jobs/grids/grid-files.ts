// Grids to and from files, for the library.

import { HTTP_OPTIONS } from '../../base/bytes/options.ts';
import { PointbinError, throwIfAborted } from '../../base/errors.ts';
import { checkOptions, type Given } from '../../base/options/table.ts';
import { type RunOptions, withRun } from '../../base/run.ts';
import { toCellType } from '../../raster/cell-type.ts';
import type { Grid, GridData, GridReader } from '../../raster/grid-types.ts';
import type { Raster, TypeName } from '../../raster/raster.ts';
import { withType } from '../../raster/views.ts';
import type { RasterOutputOptions } from './options.ts';
import { checkRasterOutputs, outputShapeOf, writeRasterOutputs } from './outputs.ts';

export type ReadGridOptions = Pick<RunOptions, 'tmp' | 'signal' | 'onWarning'> & Given<typeof HTTP_OPTIONS>;

export interface WriteGridOptions extends RasterOutputOptions, RunOptions {
  /** The type to store all bands in. Default: each band's own. */
  type?: TypeName;
}

async function openFile(path: string | URL, given: ReadGridOptions): Promise<Raster> {
  const { tmp, signal, onWarning } = given;
  throwIfAborted(signal);
  const { openRasterOrVolume } = await import('../../voxel/open.ts');
  return openRasterOrVolume(path, { tmp, signal, warn: onWarning, options: checkOptions(HTTP_OPTIONS, given) });
}

/** Opens a GeoTIFF raster or volume, or an ASCII grid, of any size. Close it when done. */
export async function openGrid(path: string | URL, options: ReadGridOptions = {}): Promise<GridReader> {
  const { RasterGrid } = await import('../../raster/grid.ts');
  return new RasterGrid(await openFile(path, options));
}

/** Reads a GeoTIFF raster or volume, or an ASCII grid, into memory. */
export async function readGrid(path: string | URL, options: ReadGridOptions = {}): Promise<Grid> {
  const { toGrid } = await import('../../raster/grid.ts');
  const raster = await openFile(path, options);
  return toGrid(raster).finally(() => raster.close());
}

export async function rasterOfGrid(grid: GridReader | GridData): Promise<Raster> {
  const { RasterGrid } = await import('../../raster/grid.ts');
  if (grid instanceof RasterGrid) return RasterGrid.rasterOf(grid);
  if (grid?.region && 'bands' in grid) return (await import('../../raster/grid-data.ts')).rasterFromData(grid);
  throw new PointbinError(
    'BAD_OPTION',
    'writeGrid takes a grid, or an object with a region and bands, and then a path',
  );
}

/** Writes a grid in the format of each path's extension, and returns the names of the files. */
export async function writeGrid(
  grid: GridReader | GridData,
  output: string | readonly string[],
  options: WriteGridOptions = {},
): Promise<string[]> {
  const given = await rasterOfGrid(grid);
  const raster = options.type ? withType(given, toCellType(options.type)) : given;
  const paths = [output].flat();
  checkRasterOutputs(paths, outputShapeOf(raster), options);
  return withRun(options, (run) => writeRasterOutputs(raster, paths, options, run));
}
