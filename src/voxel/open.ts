import { chunksOf } from '../base/bytes/stream.ts';
import { startOfText } from '../base/encoding.ts';
import { openRaster, RASTER_START_BYTES, type RasterReader, readRaster } from '../raster/open.ts';
import type { OpenRasterOptions } from '../raster/open-options.ts';
import type { Raster } from '../raster/raster.ts';
import { readAt } from '../raster/read-at.ts';
import { isVolumeText, readVolumeText } from './ascii/read.ts';

export function isVolumeTextFile(path: string): boolean {
  return isVolumeText(startOfText(readAt(path, 0, RASTER_START_BYTES)));
}

const readRasterOrVolume: RasterReader = async (bytes, beside, options) =>
  isVolumeText(startOfText(await bytes.read(0, RASTER_START_BYTES)))
    ? readVolumeText(chunksOf(bytes), bytes.name, options).finally(() => bytes.close())
    : readRaster(bytes, beside, options);

/** Opens a raster or a volume in any format that is read. */
export function openRasterOrVolume(given: string | URL, options: OpenRasterOptions): Promise<Raster> {
  return openRaster(given, options, readRasterOrVolume);
}
