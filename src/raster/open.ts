import { startOfText } from '../base/encoding.ts';
import { PointbinError } from '../base/errors.ts';
import { bandIndex, splitBand } from './band-choice.ts';
import { besideRaster, type OpenBeside, openRasterBytes, type RasterBytes } from './bytes.ts';
import { isTiff } from './geotiff/tags.ts';
import type { OpenRasterOptions } from './open-options.ts';
import type { Raster } from './raster.ts';
import { selectBands } from './views.ts';

/** Enough to tell any format. */
export const RASTER_START_BYTES = 1024;
const ASCII_START =
  /^\s*((ncols|nrows|[xy]llc(orner|enter)|cellsize)\s+[-+.\d]|(north|south|east|west|rows|cols|proj|zone)\s*:|DSAA\s)/i;

/** Reads a format. The raster that it returns closes `bytes`, unless that is done already. */
export type RasterReader = (bytes: RasterBytes, beside: OpenBeside, options: OpenRasterOptions) => Promise<Raster>;

/** Which kind of raster starts with these bytes, if any does. */
export function rasterFormat(start: Uint8Array): 'geotiff' | 'ascii' | undefined {
  if (isTiff(start)) return 'geotiff';
  return ASCII_START.test(startOfText(start)) ? 'ascii' : undefined;
}

export const readRaster: RasterReader = async (bytes, beside, options) => {
  const format = rasterFormat(await bytes.read(0, RASTER_START_BYTES));
  if (format === 'geotiff') return (await import('./geotiff/read.ts')).readGeoTiff(bytes, beside, options);
  if (format === 'ascii') return (await import('./ascii/read.ts')).readAsciiFile(bytes, beside, options);
  const remedy = 'convert a raster with gdal_translate, or bin points with pointbin grid';
  throw new PointbinError('UNSUPPORTED', `${bytes.name}: is not a GeoTIFF or an ESRI or GRASS ASCII grid; ${remedy}`);
};

/** Opens a GeoTIFF raster or volume, or an ASCII grid, by its path or URL, with or without ":BAND". */
export async function openRaster(
  given: string | URL,
  options: OpenRasterOptions = {},
  read: RasterReader = readRaster,
): Promise<Raster> {
  const { location, band } = splitBand(given);
  const bytes = await openRasterBytes(location, options);
  let raster: Raster | undefined;
  try {
    raster = await read(bytes, besideRaster(location, options), options);
    return band === undefined ? raster : selectBands(raster, [bandIndex(raster, band, bytes.name)]);
  } catch (error) {
    await (raster ?? bytes).close();
    throw error;
  }
}
