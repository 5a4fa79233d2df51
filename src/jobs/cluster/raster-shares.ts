// The shares of a grid.

import { PointbinError } from '../../base/errors.ts';
import type { Run } from '../../base/run.ts';
import { BlockCache } from '../../raster/block-cache.ts';
import { openRaster } from '../../raster/open.ts';
import type { Raster } from '../../raster/raster.ts';
import { type JobRecord, type ShareRecord, shareRecordOf, storedWindow } from '../bin/share.ts';
import { formatOf } from '../grids/outputs.ts';
import { openShareSet } from './share-set.ts';

export interface Share extends ShareRecord {
  readonly path: string;
  readonly raster: Raster;
}

/** It holds no descriptor, so thousands can be open, and needs no closing. */
export async function openShare(path: string, run: Run, blocks = new BlockCache(0)): Promise<Share> {
  const raster = await openRaster(path, { warn: run.warn, tmp: run.tmp, oneOfMany: blocks });
  const record = shareRecordOf(raster);
  if (!record) {
    await raster.close();
    throw new PointbinError('BAD_DATA', `${path}: is not a share; merge takes only what \`subset\` wrote`);
  }
  const expected = record.region.crop(storedWindow(record.region, record.subset));
  if (JSON.stringify(raster.region) === JSON.stringify(expected)) return { ...record, path, raster };
  throw new PointbinError('BAD_DATA', `${path}: is not on the grid of its share any more; compute it again`);
}

function factsOf({ region, raster }: Share): JobRecord {
  return {
    'the list of bands': raster.bands.map(({ name }) => name).join(','),
    ...Object.fromEntries(Object.entries(region).map(([key, value]) => [`the grid's ${key}`, String(value)])),
    'the kind': raster.isVolume ? 'a volume' : 'a raster',
    'the version': raster.metadata.software,
  };
}

export function openRasterShares(parts: readonly string[], cacheBytes: number, run: Run): Promise<Share[]> {
  const blocks = new BlockCache(cacheBytes);
  return openShareSet(
    parts,
    {
      pathOf: (path) => (formatOf(path) === '.tif' ? path : undefined),
      open: (path) => openShare(path, run, blocks),
      factsOf,
      crsOf: ({ raster }) => raster.crs,
    },
    run,
  );
}
