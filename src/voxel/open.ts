import { startOfText } from '../base/encoding.ts';
import { isVolumeText, RASTER_START_BYTES } from '../raster/open.ts';
import { readAt } from '../raster/read-at.ts';

export { openRaster as openRasterOrVolume } from '../raster/open.ts';

export function isVolumeTextFile(path: string): boolean {
  return isVolumeText(startOfText(readAt(path, 0, RASTER_START_BYTES)));
}
