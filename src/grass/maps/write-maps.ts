import { checkRasterOutputs, writeRasterFiles } from '../../jobs/grids/outputs.ts';
import type { Raster } from '../../raster/raster.ts';
import { withMetadata } from '../../raster/views.ts';
import type { GrassCall } from '../syntax/command.ts';
import { mapOutputPath } from './maps.ts';

/** Refuses, before the work, maps that may not be written. `inputs` are paths. */
export function checkMaps(
  call: GrassCall,
  names: readonly string[],
  isVolume: boolean,
  inputs: readonly string[] = [],
): void {
  checkRasterOutputs(names.map(mapOutputPath), { isVolume, bandNames: [''] }, call, inputs);
}

/** Writes each raster under its name, all or none. */
export async function writeMaps(
  call: GrassCall,
  maps: readonly (readonly [name: string, raster: Raster])[],
): Promise<void> {
  const files = maps.map(([name, raster]) => ({
    path: mapOutputPath(name),
    raster: withMetadata(raster, { command: call.commandLine }),
  }));
  await writeRasterFiles(files, call, call.run);
}

export function writeMap(call: GrassCall, name: string, raster: Raster): Promise<void> {
  return writeMaps(call, [[name, raster]]);
}
