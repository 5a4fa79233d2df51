import { withMaps } from '../maps/read-maps.ts';
import { findCurrentRegion } from '../region/current-region.ts';
import { defineGrassCommand } from '../syntax/command.ts';
import { printUnivar, UNIVAR_FLAGS, UNIVAR_OPTIONS } from '../univar/options.ts';

export const command = defineGrassCommand({
  name: 'r3-univar',
  description: 'Prints statistics of the non-null voxels of a volume, read through the current 3D region.',
  flags: { ...UNIVAR_FLAGS, m: 'read it through the 3D mask' },
  options: {
    map: { description: 'the volume', required: true },
    zones: { description: 'a volume of whole numbers; each gets statistics of its own' },
    ...UNIVAR_OPTIONS,
  },
  examples: ['r3-univar density', 'r3-univar -ge density percentile=5,95'],
  run: (call) =>
    withMaps(call.run, async (maps) => {
      const { map, zones, region } = call.options;
      const [volume, zoning] = await maps.volumes(
        zones ? [map, zones] : [map],
        await findCurrentRegion(region),
        call.flags.m,
      );
      return printUnivar(call, { rasters: [volume], zones: zoning });
    }),
});
