import { badOption, PointbinError } from '../../base/errors.ts';
import type { Run } from '../../base/run.ts';
import { requireSameCrs } from '../../points/cloud-crs.ts';
import type { Raster } from '../../raster/raster.ts';
import { resample } from '../../raster/resample.ts';
import { selectBands } from '../../raster/views.ts';
import type { GrassRegion } from '../../region/file/grass-region.ts';
import { openRasterOrVolume } from '../../voxel/open.ts';
import { applyMask } from '../mask/apply-mask.ts';
import { findCurrentRegion, isFile, withoutMapset } from '../region/current-region.ts';
import { requireRegionCrs } from '../region/region-crs.ts';
import { MASK_FILE, mapFiles, mapOutputPath, splitBand, VOLUME_MASK_FILE } from './maps.ts';

/** The share of the memory budget that each open map may use as a cache. */
const CACHE_SHARE = 1 / 16;

/** A map as it is stored, and where. */
export interface StoredMap {
  readonly path: string;
  /** The band of the file, from 0. */
  readonly band: number;
  /** Of that band alone. */
  readonly raster: Raster;
}

function bandIndex({ bands }: Raster, band: string, path: string): number {
  const named = bands.findIndex(({ name }) => name === band);
  if (named >= 0) return named;
  if (/^\d+$/.test(band) && bands[Number(band) - 1]) return Number(band) - 1;
  throw badOption(`${path}: has no band "${band}"; it has ${bands.map(({ name }) => name).join(', ')}`);
}

/** Opens maps by name, and closes them all at the end. */
export class MapReader {
  /** Of the maps opened so far, which no output may replace. */
  readonly paths: string[] = [];
  readonly #run: Run;
  readonly #opened: Raster[] = [];
  readonly #spellings = new Map<string, string>();

  constructor(run: Run) {
    this.#run = run;
  }

  /** The first file of this name that holds a map of this kind, with all its bands. */
  async #open(name: string, isVolume: boolean): Promise<{ path: string; whole: Raster }> {
    const { tmp, warn, signal, memory } = this.#run;
    const paths = mapFiles(name, isVolume);
    for (const path of paths) {
      const whole = await openRasterOrVolume(path, { tmp, warn, signal, cacheBytes: memory * CACHE_SHARE });
      this.#opened.push(whole);
      if (whole.isVolume !== isVolume) continue;
      this.paths.push(path);
      this.#noteSpelling(name, path);
      return { path, whole };
    }
    if (paths.length === 0 && mapFiles(name, !isVolume).length === 0)
      throw new PointbinError('NOT_FOUND', `${name}: there is no such map (${mapOutputPath(name)}); check the name`);
    if (isVolume) throw badOption(`${name}: is not a volume; r-to-rast3 stacks rasters into one`);
    throw badOption(`${name}: is a volume; r3-to-rast cuts one into rasters`);
  }

  /** In GRASS, dem@before and dem@after are two maps. */
  #noteSpelling(name: string, path: string): void {
    const earlier = this.#spellings.get(path) ?? name;
    this.#spellings.set(path, earlier);
    if (earlier !== name && withoutMapset(earlier) === withoutMapset(name))
      this.#run.warn(`${earlier} and ${name} are both ${path}, as there are no mapsets`);
  }

  /** One band: the one that `name` picks, or else the first. */
  async stored(name: string, isVolume: boolean): Promise<StoredMap> {
    const { map, band: wanted } = splitBand(name, isVolume);
    const { path, whole } = await this.#open(map, isVolume);
    const band = wanted === undefined ? 0 : bandIndex(whole, wanted, path);
    const { bands } = whole;
    if (wanted === undefined && bands.length > 1) {
      const remedy = `${name}:1 says so, and ${name}:2 or ${name}:${bands[1].name} takes the next`;
      this.#run.warn(`${path} has ${bands.length} bands, and the first (${bands[0].name}) is taken; ${remedy}`);
    }
    return { path, band, raster: selectBands(whole, [band]) };
  }

  /** A map whose grid and CRS are wanted, which all its bands share. */
  async grid(name: string, isVolume: boolean): Promise<Raster> {
    return (await this.#open(splitBand(name, isVolume).map, isVolume)).whole;
  }

  /** A 2D map, on its own grid. */
  async raster(name: string): Promise<Raster> {
    return (await this.stored(name, false)).raster;
  }

  /** A volume, on its own grid. */
  async volume(name: string): Promise<Raster> {
    return (await this.stored(name, true)).raster;
  }

  /** Volumes through the 3D part of `region`. Without a region, the first one's grid serves. */
  async volumes(names: readonly string[], region: GrassRegion | undefined, isMasked: boolean): Promise<Raster[]> {
    const volumes: Raster[] = [];
    for (const name of names) volumes.push(await this.volume(name));
    requireOneCrs(names, volumes, region, 'raster_3d');
    const seen = volumes.map((volume) => resample(volume, region?.region3d ?? volumes[0].region));
    return isMasked ? Promise.all(seen.map((volume) => this.throughVolumeMask(volume))) : seen;
  }

  async throughVolumeMask(volume: Raster): Promise<Raster> {
    if (isFile(VOLUME_MASK_FILE)) return applyMask(volume, await this.volume(VOLUME_MASK_FILE));
    this.#run.warn(`-m does nothing, as there is no ${VOLUME_MASK_FILE}; r3-mask makes it`);
    return volume;
  }

  /** The mask in the working folder, if there is one. */
  async mask(): Promise<Raster | undefined> {
    return isFile(MASK_FILE) ? this.raster(MASK_FILE) : undefined;
  }

  /** Maps as GRASS reads them: through `region` and the mask. Without a region, the first map's grid serves. */
  async throughRegion(names: readonly string[], region: GrassRegion | undefined): Promise<Raster[]> {
    const mask = await this.mask();
    const rasters: Raster[] = [];
    for (const name of names) rasters.push(await this.raster(name));
    requireOneCrs(names, rasters, region, 'raster');
    const seen = rasters.map((raster) => resample(raster, region?.region2d ?? rasters[0].region));
    return mask ? seen.map((raster) => applyMask(raster, mask)) : seen;
  }

  /** One map through the current region. `named` is the value of `region=`. */
  async throughCurrentRegion(name: string, named: string | undefined): Promise<Raster> {
    return (await this.throughRegion([name], await findCurrentRegion(named)))[0];
  }

  async close(): Promise<void> {
    await Promise.all(this.#opened.splice(0).map((raster) => raster.close()));
  }
}

/** The maps must agree with each other too, as the region may have no CRS. `key` is g-region's option for them. */
export function requireOneCrs(
  names: readonly string[],
  maps: readonly Raster[],
  region: GrassRegion | undefined,
  key: 'raster' | 'raster_3d',
): void {
  const placed = maps.map(({ crs }, at) => ({ name: names[at], crs }));
  const first = placed.find(({ crs }) => crs);
  for (const map of placed) {
    requireSameCrs(map, first ?? map, 'reproject one of them, as gdalwarp does');
    requireRegionCrs(map, region, `"g-region ${key}=${map.name}" sets a region that fits`);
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
