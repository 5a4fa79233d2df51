import { PointbinError } from '../../base/errors.ts';
import { withMaps } from '../maps/read-maps.ts';
import { findCurrentRegion } from '../region/current-region.ts';
import { defineGrassCommand } from '../syntax/command.ts';
import { integer, names } from '../syntax/syntax.ts';
import { printUnivar, UNIVAR_FLAGS, UNIVAR_OPTIONS } from '../univar/options.ts';

export const command = defineGrassCommand({
  name: 'r-univar',
  description: 'Prints statistics of the non-null cells of rasters, read through the current region and the mask.',
  flags: { ...UNIVAR_FLAGS, r: "read each raster on its own grid, not the current region's" },
  options: {
    map: { description: 'the rasters, whose cells are pooled', parse: names, required: true },
    zones: { description: 'a raster of whole numbers; each gets statistics of its own' },
    ...UNIVAR_OPTIONS,
    nprocs: { description: 'accepted for scripts; the result does not depend on it', parse: integer, added: true },
  },
  examples: ['r-univar dem', 'r-univar -ge dem percentile=5,95', 'r-univar -t dem zones=parcels separator=comma'],
  run: (call) =>
    withMaps(call.run, async (maps) => {
      const { map, zones, region } = call.options;
      if (!call.flags.r) {
        const rasters = await maps.throughRegion(zones ? [...map, zones] : map, await findCurrentRegion(region));
        return printUnivar(call, { rasters: rasters.slice(0, map.length), zones: rasters[map.length] }, maps.paths);
      }
      if (zones) throw new PointbinError('BAD_OPTION', '-r cannot be used with zones=, which needs one grid for all');
      const rasters = [];
      for (const name of map) rasters.push(...(await maps.throughRegion([name], undefined)));
      return printUnivar(call, { rasters }, maps.paths);
    }),
});
