import { number } from '../../base/options/text.ts';
import { readAsciiGrid } from '../../raster/ascii/read.ts';
import { sidecarCrs } from '../../raster/sidecar.ts';
import { textSource } from '../maps/text-source.ts';
import { checkMaps, writeMap } from '../maps/write-maps.ts';
import { findCurrentRegion } from '../region/current-region.ts';
import { defineGrassCommand } from '../syntax/command.ts';
import { cellType } from '../syntax/syntax.ts';

export const command = defineGrassCommand({
  name: 'r-in-ascii',
  description: 'Makes a raster of a GRASS, ESRI or Surfer ASCII grid, on the grid of its header.',
  flags: { s: 'the input is a Surfer grid (which is also told from its content)' },
  options: {
    input: { description: 'the text file, or - for stdin', required: true },
    output: { description: 'the map to write', required: true },
    type: { description: 'the type of the cells; by default CELL for whole numbers, else DCELL', parse: cellType },
    title: { description: 'a title, kept in the metadata' },
    multiplier: { description: 'multiply the values by this', parse: number, oldName: 'mult' },
    null_value: { description: 'the word that stands for null', oldName: 'nv' },
  },
  examples: ['r-in-ascii input=dem.txt output=dem', 'r-out-ascii dem | r-in-ascii input=- output=copy type=FCELL'],
  async run(call) {
    const { input, output, type, title, multiplier, null_value: nullValue, region } = call.options;
    await checkMaps(call, [output], false, [input]);
    const crs = sidecarCrs(input, call.run.warn) ?? (await findCurrentRegion(region))?.crs ?? null;
    const raster = await readAsciiGrid(...textSource(input), { ...call.run, type, multiplier, nullValue });
    await writeMap(call, output, { ...raster, crs, metadata: title ? { title } : {} }).finally(() => raster.close());
  },
});
