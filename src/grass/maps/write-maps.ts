import { checkRasterOutputs, writeRasterFiles } from '../../jobs/grids/outputs.ts';
import type { Raster } from '../../raster/raster.ts';
import { withMetadata } from '../../raster/views.ts';
import type { GrassCall } from '../syntax/command.ts';
import { mapOutputPath, mapTarget } from './maps.ts';

/** Refuses, before the work, maps that may not be written. `inputs` are paths. */
export async function checkMaps(
  call: GrassCall,
  names: readonly string[],
  isVolume: boolean,
  inputs: readonly string[] = [],
): Promise<void> {
  const paths: string[] = [];
  for (const name of names) paths.push(await mapTarget(name, isVolume));
  checkRasterOutputs(paths, { isVolume, bandNames: [''] }, call, inputs);
}

/** Writes each raster under its name, all or none. */
export async function writeMaps(
  call: GrassCall,
  maps: readonly (readonly [name: string, raster: Raster])[],
): Promise<void> {
  const files = [];
  for (const [name, raster] of maps) {
    const path = await mapTarget(name, raster.isVolume);
    files.push({ name, path, raster: withMetadata(raster, { command: call.commandLine }) });
  }
  await writeRasterFiles(files, call, call.run);
  for (const { name, path, raster } of files) {
    if (path !== mapOutputPath(name))
      call.terminal.say(`The ${raster.isVolume ? 'volume' : 'raster'} ${name} is the file ${path}.`);
  }
}

export function writeMap(call: GrassCall, name: string, raster: Raster): Promise<void> {
  return writeMaps(call, [[name, raster]]);
}
