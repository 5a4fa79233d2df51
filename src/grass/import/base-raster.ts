import type { Run } from '../../base/run.ts';
import { writeRasterFiles } from '../../jobs/grids/outputs.ts';
import { requireSameCrs } from '../../points/cloud-crs.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { resample } from '../../raster/resample.ts';
import type { BaseRaster } from '../../raster/sampler.ts';
import type { GrassRegion } from '../../region/file/grass-region.ts';
import { withMaps } from '../maps/read-maps.ts';
import { applyMask } from '../mask/apply-mask.ts';
import { requireRegionCrs } from '../region/region-crs.ts';

const REMEDY = 'add -o to take them as the same';

/** `base_raster=` as GRASS reads it: through the mask, and through the region unless -d is given. */
export function baseRasterOf(
  name: string,
  { flags, run }: { flags: { d: boolean; o: boolean }; run: Run },
  cloud: Cloud,
  region: GrassRegion | undefined,
): Promise<BaseRaster> {
  return withMaps(run, async (maps) => {
    const { path, band, raster } = await maps.stored(name, false);
    if (!flags.o) {
      requireRegionCrs({ name: path, crs: raster.crs }, region, REMEDY);
      requireSameCrs({ name: path, crs: raster.crs }, cloud, REMEDY);
    }
    const lookup = flags.d ? undefined : region?.region2d;
    const mask = await maps.mask();
    const how = { interpolation: 'nearest', edges: 'grass' } as const;
    if (!mask) return { ...how, path: band > 0 ? `${path}:${band + 1}` : path, lookup: lookup && { ...lookup } };

    // Each thread opens the base by its path, so a view of it has to become a file.
    const seen = lookup ? resample(raster, lookup) : raster;
    const copy = run.tempPath('base.tif');
    await writeRasterFiles([{ path: copy, raster: mask ? applyMask(seen, mask) : seen }], { overwrite: true }, run);
    return { ...how, path: copy };
  });
}
