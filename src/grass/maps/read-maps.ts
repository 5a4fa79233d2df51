import { PointbinError } from '../../base/errors.ts';
import type { Run } from '../../base/run.ts';
import { requireSameCrs } from '../../points/cloud-crs.ts';
import type { Raster } from '../../raster/raster.ts';
import { resample } from '../../raster/resample.ts';
import { selectBands } from '../../raster/views.ts';
import type { GrassRegion } from '../../region/file/grass-region.ts';
import { openRasterOrVolume } from '../../voxel/open.ts';
import { applyMask } from '../mask/apply-mask.ts';
import { findCurrentRegion, isFile } from '../region/current-region.ts';
import { findMap, MASK_FILE, VOLUME_MASK_FILE } from './maps.ts';

/** The share of the memory budget that each open map may use as a cache. */
const CACHE_SHARE = 1 / 16;

/** Opens maps by name, and closes them all at the end. */
export class MapReader {
  /** Of the maps opened so far, which no output may replace. */
  readonly paths: string[] = [];
  readonly #run: Run;
  readonly #opened: Raster[] = [];

  constructor(run: Run) {
    this.#run = run;
  }

  /** A raster or a volume as it is stored. */
  async any(name: string): Promise<Raster> {
    const path = findMap(name);
    this.paths.push(path);
    const raster = await openRasterOrVolume(path, {
      tmp: this.#run.tmp,
      warn: this.#run.warn,
      cacheBytes: this.#run.memory * CACHE_SHARE,
    });
    this.#opened.push(raster);
    return raster;
  }

  /** The first band of a 2D map, on its own grid. */
  async raster(name: string): Promise<Raster> {
    const raster = await this.any(name);
    if (!raster.isVolume) return selectBands(raster, [0]);
    throw new PointbinError('BAD_OPTION', `${name}: is a volume; r3-to-rast cuts one into rasters`);
  }

  /** The first band of a volume, on its own grid. */
  async volume(name: string): Promise<Raster> {
    const volume = await this.any(name);
    if (volume.isVolume) return selectBands(volume, [0]);
    throw new PointbinError('BAD_OPTION', `${name}: is not a volume; r-to-rast3 stacks rasters into one`);
  }

  /** Volumes through the 3D part of `region`. Without a region, the first one's grid serves. */
  async volumes(names: readonly string[], region: GrassRegion | undefined, isMasked: boolean): Promise<Raster[]> {
    const volumes: Raster[] = [];
    for (const name of names) {
      const volume = await this.volume(name);
      const remedy = `"g-region raster_3d=${name}" sets a region that fits`;
      if (region) requireSameCrs({ name, crs: volume.crs }, { name: 'the region', crs: region.crs }, remedy);
      const seen = resample(volume, region?.region3d ?? (volumes[0] ?? volume).region);
      volumes.push(isMasked ? await this.throughVolumeMask(seen) : seen);
    }
    return volumes;
  }

  async throughVolumeMask(volume: Raster): Promise<Raster> {
    return isFile(VOLUME_MASK_FILE) ? applyMask(volume, await this.volume(VOLUME_MASK_FILE)) : volume;
  }

  /** The mask in the working folder, if there is one. */
  async mask(): Promise<Raster | undefined> {
    return isFile(MASK_FILE) ? this.raster(MASK_FILE) : undefined;
  }

  /** Maps as GRASS reads them: through `region` and the mask. Without a region, the first map's grid serves. */
  async throughRegion(names: readonly string[], region: GrassRegion | undefined): Promise<Raster[]> {
    const mask = await this.mask();
    const rasters: Raster[] = [];
    for (const name of names) {
      const raster = await this.raster(name);
      const target = region
        ? { name: 'the region', crs: region.crs }
        : { name: names[0], crs: rasters[0]?.crs ?? null };
      requireSameCrs({ name, crs: raster.crs }, target, `"g-region raster=${name}" sets a region that fits`);
      const seen = resample(raster, region?.region2d ?? (rasters[0] ?? raster).region);
      rasters.push(mask ? applyMask(seen, mask) : seen);
    }
    return rasters;
  }

  /** One map through the current region. `named` is the value of `region=`. */
  async throughCurrentRegion(name: string, named: string | undefined): Promise<Raster> {
    return (await this.throughRegion([name], await findCurrentRegion(named)))[0];
  }

  async close(): Promise<void> {
    await Promise.all(this.#opened.splice(0).map((raster) => raster.close()));
  }
}

export async function withMaps<T>(run: Run, job: (maps: MapReader) => Promise<T>): Promise<T> {
  const maps = new MapReader(run);
  try {
    return await job(maps);
  } finally {
    await maps.close();
  }
}
