import { existsSync, statSync } from 'node:fs';
import { resolveLocation } from '../base/bytes/location.ts';
import { chunksOf } from '../base/bytes/stream.ts';
import { startOfText } from '../base/encoding.ts';
import { badOption, PointbinError, type Warn } from '../base/errors.ts';
import { bandIndex, firstBand, rasterName, splitBand } from './band-choice.ts';
import { besideRaster, type OpenBeside, openRasterBytes, type RasterBytes } from './bytes.ts';
import { isTiff } from './geotiff/tags.ts';
import type { OpenRasterOptions } from './open-options.ts';
import type { Raster } from './raster.ts';
import { readAt } from './read-at.ts';
import { selectBands } from './views.ts';

/** Enough to tell any format. */
export const RASTER_START_BYTES = 1024;
const ASCII_START =
  /^\s*((ncols|nrows|[xy]llc(orner|enter)|cellsize)\s+[-+.\d]|(north|south|east|west|rows|cols|proj|zone)\s*:|DSAA\s)/i;

/** Whether text starts with the header of a 3D ASCII file. */
export function isVolumeText(start: string): boolean {
  return /^\s*(version|order|north)\s*:/i.test(start) && /\b(levels|top)\s*:/i.test(start);
}

/** Which kind of raster starts with these bytes, if any does. */
export function rasterFormat(start: Uint8Array): 'geotiff' | 'ascii' | 'ascii-3d' | undefined {
  if (isTiff(start)) return 'geotiff';
  const text = startOfText(start);
  if (isVolumeText(text)) return 'ascii-3d';
  return ASCII_START.test(text) ? 'ascii' : undefined;
}

/** Takes over `bytes`. The format is told from the content. */
export async function readRaster(bytes: RasterBytes, beside: OpenBeside, options: OpenRasterOptions): Promise<Raster> {
  try {
    const format = rasterFormat(await bytes.read(0, RASTER_START_BYTES));
    if (format === 'geotiff') return await (await import('./geotiff/read.ts')).readGeoTiff(bytes, beside, options);
    if (format === 'ascii') return await (await import('./ascii/read.ts')).readAsciiFile(bytes, beside, options);
    if (format === 'ascii-3d') {
      const { readVolumeText } = await import('./ascii/volume.ts');
      return await readVolumeText(chunksOf(bytes), bytes.name, options).finally(() => bytes.close());
    }
    const remedy = 'convert a raster with gdal_translate, or bin points with pointbin grid';
    throw new PointbinError('UNSUPPORTED', `${bytes.name}: is not a GeoTIFF or an ESRI or GRASS ASCII grid; ${remedy}`);
  } catch (error) {
    await bytes.close();
    throw error;
  }
}

/** Opens a raster or a volume by its path or URL, with or without ":BAND". */
export async function openRaster(given: string | URL, options: OpenRasterOptions = {}): Promise<Raster> {
  const { location, band } = splitBand(given);
  const bytes = await openRasterBytes(location, options);
  const raster = await readRaster(bytes, besideRaster(location, options), options);
  try {
    return band === undefined ? raster : selectBands(raster, [bandIndex(raster, band, bytes.name)]);
  } catch (error) {
    await raster.close();
    throw error;
  }
}

/** Whether `given` is a raster and no cloud: a local file by its content, and a URL by its extension. */
export function namesRaster(given: string | URL): boolean {
  const location = resolveLocation(splitBand(given).location);
  if (location instanceof URL) return /\.tiff?$/i.test(location.pathname);
  const isFile = existsSync(location) && statSync(location).isFile();
  return isFile && rasterFormat(readAt(location, 0, RASTER_START_BYTES)) !== undefined;
}

/** For a job that takes one band of a 2D raster. Where there are several, it says which. */
export function oneBandOf(raster: Raster, name: string, warn: Warn | undefined): Raster {
  if (raster.isVolume)
    throw badOption(`${name}: is a volume, where a raster is needed; r3-to-rast cuts one into rasters`);
  return firstBand(raster, name, warn ?? (() => undefined));
}

export async function openBand(given: string | URL, options: OpenRasterOptions): Promise<Raster> {
  const raster = await openRaster(given, options);
  try {
    return oneBandOf(raster, rasterName(given), options.warn);
  } catch (error) {
    await raster.close();
    throw error;
  }
}
