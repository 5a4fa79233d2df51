// An option that names a raster, for which a program may also hand over a grid.

import { fileURLToPath } from 'node:url';
import { badOption } from '../../base/errors.ts';
import type { OptionType } from '../../base/options/table.ts';
import type { Run } from '../../base/run.ts';
import type { GridData, GridReader } from '../../raster/grid-types.ts';
export type GivenRaster = string | GridReader | GridData;

export const RASTER: OptionType<GivenRaster | URL, GivenRaster> = {
  check(given, option) {
    if (given instanceof URL) return given.protocol === 'file:' ? fileURLToPath(given) : given.href;
    if (typeof given === 'string' || given.region) return given;
    throw badOption(`\`${option}\` must be a path, a URL or a grid`);
  },
};

/** Where threads can open it. A grid is written to a temporary file. */
export async function rasterLocation(given: GivenRaster, run: Run): Promise<string> {
  if (typeof given === 'string') return given;
  const { storeRaster } = await import('../../raster/store.ts');
  return storeRaster(await (await import('./grid-files.ts')).rasterOfGrid(given), run);
}
