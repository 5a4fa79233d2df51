import { Region } from '../../region/region.ts';
import { withMaps } from '../maps/read-maps.ts';
import { checkMaps, writeMap } from '../maps/write-maps.ts';
import { currentRegion } from '../region/current-region.ts';
import { defineGrassCommand } from '../syntax/command.ts';
import { integer, names } from '../syntax/syntax.ts';
import { stackSlices } from '../volumes/stack.ts';

export const command = defineGrassCommand({
  name: 'r-to-rast3',
  description: 'Stacks rasters, bottom first, into a volume on the current 3D region. The last fills the spare levels.',
  flags: { m: 'apply the 3D mask to the volume' },
  options: {
    input: { description: 'the rasters', parse: names, required: true },
    output: { description: 'the volume to write', required: true },
    tilesize: { description: "accepted for scripts; a GeoTIFF's tiles are sized by its grid", parse: integer },
  },
  examples: ['r-to-rast3 input=clay,sand,gravel output=soil'],
  run: (call) =>
    withMaps(call.run, async (maps) => {
      const { input, output, region } = call.options;
      const current = await currentRegion(region);
      const { region3d } = current;
      const region2d = new Region({ ...region3d, bottom: 0, top: 1, levels: 1 });
      const slices = await maps.throughRegion(input.slice(0, region3d.levels), { ...current, region2d });
      if (input.length > region3d.levels) {
        const left = `${input[region3d.levels]} and any rasters after it are left out`;
        call.run.warn(`the region ends at level ${region3d.levels}, so ${left}; g-region t= b= tbres= sets the levels`);
      }
      await checkMaps(call, [output], true, maps.paths);
      const volume = stackSlices(slices, region3d);
      await writeMap(call, output, {
        ...(call.flags.m ? await maps.throughVolumeMask(volume) : volume),
        crs: volume.crs ?? current.crs,
      });
    }),
});
