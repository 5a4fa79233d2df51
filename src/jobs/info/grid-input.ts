import { existsSync, statSync } from 'node:fs';
import { resolveLocation } from '../../base/bytes/location.ts';
import { startOfText } from '../../base/encoding.ts';
import { splitBand } from '../../raster/band-choice.ts';
import { openRasterBytes } from '../../raster/bytes.ts';
import { isVolumeText, RASTER_START_BYTES, rasterFormat } from '../../raster/open.ts';
import type { OpenRasterOptions } from '../../raster/open-options.ts';
import { readAt } from '../../raster/read-at.ts';

/** Looking into a URL or a gzip file has a cost, so there the name has to suggest a raster. */
const GRID_NAME = /\.(tiff?|asc)(\.gz)?$/i;

function startsGrid(start: Uint8Array): boolean {
  return rasterFormat(start) !== undefined || isVolumeText(startOfText(start));
}

/** Whether an input names a raster or a volume, or a band of one. */
export async function isGridInput(input: unknown, options: OpenRasterOptions): Promise<boolean> {
  if (typeof input !== 'string' && !(input instanceof URL)) return false;
  const location = resolveLocation(splitBand(input instanceof URL ? input.href : input).location);
  const isLocal = typeof location === 'string';
  if (isLocal && !(existsSync(location) && statSync(location).isFile())) return false;
  if (isLocal && !/\.gz$/i.test(location)) return startsGrid(readAt(location, 0, RASTER_START_BYTES));
  if (!GRID_NAME.test(isLocal ? location : location.pathname)) return false;
  const bytes = await openRasterBytes(location, options);
  return startsGrid(await bytes.read(0, RASTER_START_BYTES).finally(() => bytes.close()));
}
