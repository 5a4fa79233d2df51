import { uniqueName } from '../base/io.ts';
import { writeOutputs } from '../base/output-file.ts';
import type { Run } from '../base/run.ts';
import { writeGeoTiff } from './geotiff/write.ts';
import type { Raster } from './raster.ts';

/** Writes a raster to a temporary file that is quick to read, and returns the path. */
export async function storeRaster(raster: Raster, run: Run): Promise<string> {
  const path = run.tempPath(`raster-${uniqueName()}.tif`);
  await writeOutputs({}, (create) => writeGeoTiff(raster, create(path), { storage: { isPlain: true } }, run));
  return path;
}
