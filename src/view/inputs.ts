import { basename } from 'node:path';
import { resolveLocation } from '../base/bytes/location.ts';
import { badOption } from '../base/errors.ts';
import type { Run } from '../base/run.ts';
import type { Crs } from '../crs/crs.ts';
import { isGridFile } from '../jobs/info/describe.ts';
import { requireSameCrs } from '../points/cloud-crs.ts';
import type { InputEntry } from '../points/inputs/entry.ts';
import { expandInputs, type PointInputs } from '../points/inputs/expand.ts';
import type { ReadOptions } from '../points/source.ts';
import { openRasterOrVolume } from '../voxel/open.ts';
import { pageGrid } from './page.ts';
import type { PageGrid } from './page-data.ts';

/** What there is to view: points, a raster or a volume, or points with one of those. */
export interface ViewInputs {
  readonly title: string;
  readonly clouds: readonly InputEntry[];
  readonly gridPath?: string;
  /** The local files among them. */
  readonly paths: readonly string[];
}

export async function sortInputs(inputs: PointInputs, options: ReadOptions, run: Run): Promise<ViewInputs> {
  const entries = await expandInputs(inputs, { ...run, options });
  const grids = entries.filter(isGridFile);
  if (grids.length > 1) throw badOption(`${grids[1].name}: a page shows one raster or volume; leave the others out`);
  const clouds = entries.filter((entry) => entry !== grids[0]);
  const title = basename((clouds[0] ?? grids[0]).name) + (clouds.length > 1 ? ` and ${clouds.length - 1} more` : '');
  return { title, clouds, gridPath: grids[0]?.path, paths: entries.flatMap(({ path }) => path ?? []) };
}

/** A file or a URL, and not a pipe. */
export function isRereadable({ input, path }: InputEntry): boolean {
  return path !== undefined || (typeof input === 'string' && resolveLocation(input) instanceof URL);
}

/** `crs` is that of the points that it is shown with. */
export async function gridOfFile(path: string, crs: Crs | null, run: Run): Promise<PageGrid> {
  const raster = await openRasterOrVolume(path, run);
  try {
    requireSameCrs({ name: path, crs: raster.crs }, { name: 'the cloud', crs }, 'reproject the points with `crs`');
    return await pageGrid(raster, [], run);
  } finally {
    await raster.close();
  }
}
