import { INFO_FLAGS, printMapInfo } from '../maps/print-map-info.ts';
import { withMaps } from '../maps/read-maps.ts';
import { defineGrassCommand } from '../syntax/command.ts';

export const command = defineGrassCommand({
  name: 'r3-info',
  description: 'Describes a volume as it is stored.',
  flags: INFO_FLAGS,
  options: { map: { description: 'the volume', required: true } },
  examples: ['r3-info density', 'eval $(r3-info -gr density)'],
  run: (call) =>
    withMaps(call.run, async (maps) =>
      printMapInfo(call, call.options.map, await maps.volume(call.options.map), call.flags),
    ),
});
