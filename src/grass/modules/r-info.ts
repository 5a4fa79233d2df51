import { INFO_FLAGS, printMapInfo } from '../maps/print-map-info.ts';
import { withMaps } from '../maps/read-maps.ts';
import { defineGrassCommand } from '../syntax/command.ts';

export const command = defineGrassCommand({
  name: 'r-info',
  description: 'Describes a raster as it is stored.',
  flags: { ...INFO_FLAGS, s: 'print statistics as key=value lines', e: 'print the metadata as key=value lines' },
  options: { map: { description: 'the raster', required: true } },
  examples: ['r-info dem', 'eval $(r-info -gr dem)'],
  run: (call) =>
    withMaps(call.run, async (maps) =>
      printMapInfo(call, call.options.map, await maps.raster(call.options.map), call.flags),
    ),
});
