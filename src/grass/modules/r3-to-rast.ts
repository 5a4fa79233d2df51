import { number } from '../../base/options/text.ts';
import { Region } from '../../region/region.ts';
import { withMaps } from '../maps/read-maps.ts';
import { checkMaps, writeMaps } from '../maps/write-maps.ts';
import { findCurrentRegion } from '../region/current-region.ts';
import { defineGrassCommand } from '../syntax/command.ts';
import { cellType } from '../syntax/syntax.ts';
import { sliceOf } from '../volumes/slices.ts';

export const command = defineGrassCommand({
  name: 'r3-to-rast',
  description:
    'Cuts a volume into rasters OUTPUT_00001 and up, one for each level of the current region, at its 2D resolution.',
  flags: { m: 'read the volume through the 3D mask', r: "use the volume's own grid, not the current region" },
  options: {
    input: { description: 'the volume', required: true },
    output: { description: 'the start of the names of the rasters', required: true },
    type: { description: "the type of the cells; by default the volume's", parse: cellType },
    multiply: { description: 'multiply the values by this', parse: number },
    add: { description: 'then add this', parse: number },
  },
  examples: [
    'r3-to-rast input=density output=level',
    'r3-to-rast -r input=share output=percent multiply=100 type=CELL',
  ],
  run: (call) =>
    withMaps(call.run, async (maps) => {
      const { options, flags } = call;
      const current = flags.r ? undefined : await findCurrentRegion(options.region);
      const flat = current && {
        rows: current.region2d.rows,
        cols: current.region2d.cols,
        xresolution: undefined,
        yresolution: undefined,
      };
      const region = current && { ...current, region3d: new Region({ ...current.region3d, ...flat }) };
      const [volume] = await maps.volumes([options.input], region, flags.m);
      const names = Array.from(
        { length: volume.region.levels },
        (_, level) => `${options.output}_${`${level + 1}`.padStart(5, '0')}`,
      );
      await checkMaps(call, names, false, maps.paths);
      await writeMaps(
        call,
        names.map((name, level) => [name, sliceOf(volume, level, options)]),
      );
    }),
});
