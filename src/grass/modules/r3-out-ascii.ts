import { volumeText } from '../../voxel/ascii/write.ts';
import { withMaps } from '../maps/read-maps.ts';
import { writeText } from '../maps/text-output.ts';
import { findCurrentRegion } from '../region/current-region.ts';
import { defineGrassCommand } from '../syntax/command.ts';
import { between, integer } from '../syntax/syntax.ts';

export const command = defineGrassCommand({
  name: 'r3-out-ascii',
  description: "Writes a volume in GRASS's 3D ASCII format, read through the current 3D region.",
  flags: {
    h: 'leave out the header',
    r: 'rows from south to north',
    d: 'levels from top to bottom',
    c: 'the header of GRASS 6, without version and order; overrides -r and -d',
    m: 'read the volume through the 3D mask',
  },
  options: {
    input: { description: 'the volume', required: true },
    output: { description: 'the text file; by default stdout' },
    precision: { description: 'decimals', parse: between(0, 20, integer), default: '8', oldName: 'dp' },
    null_value: { description: 'the word that stands for null', default: '*' },
  },
  examples: ['r3-out-ascii input=density output=density.asc precision=0', 'r3-out-ascii -hrd density'],
  run: (call) =>
    withMaps(call.run, async (maps) => {
      const { options, flags } = call;
      const [volume] = await maps.volumes([options.input], await findCurrentRegion(options.region), flags.m);
      const order = { southFirst: flags.r && !flags.c, topFirst: flags.d && !flags.c };
      const header = flags.h ? 'none' : flags.c ? 'grass6' : 'grass7';
      const style = { ...order, header, decimals: options.precision, nullValue: options.null_value } as const;
      await writeText(call, options.output, volumeText(volume, style, call.run), maps.paths);
    }),
});
