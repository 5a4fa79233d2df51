import { importText, TEXT_FLAGS, TEXT_OPTIONS } from '../import/text-input.ts';
import { defineGrassCommand } from '../syntax/command.ts';
import { lookup } from '../syntax/syntax.ts';

export const command = defineGrassCommand({
  name: 'r3-in-xyz',
  description: 'Bins the points of a text file into a volume on the current 3D region.',
  flags: TEXT_FLAGS,
  options: {
    ...TEXT_OPTIONS,
    // GRASS has these three only in 2D, so they must not take its abbreviations.
    skip: { ...TEXT_OPTIONS.skip, added: true },
    zrange: { ...TEXT_OPTIONS.zrange, added: true },
    zscale: { ...TEXT_OPTIONS.zscale, added: true },
    type: {
      description: 'the type of the voxels; method=n is always double',
      parse: lookup({ float: 'float32', double: 'float64' } as const),
      default: 'float',
    },
  },
  examples: [
    'g-region $(r3-in-xyz -sg input=points.txt separator=space) res=2 tbres=1 -a && g-region nsres3=2 ewres3=2',
    'r3-in-xyz input=points.txt output=density separator=space method=n',
  ],
  run: (call) => importText(call, true, (method) => (method === 'n' ? 'float64' : call.options.type)),
});
