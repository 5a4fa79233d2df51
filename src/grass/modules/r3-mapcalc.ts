import { MAPCALC_FLAGS, MAPCALC_OPTIONS, runMapcalc } from '../maps/mapcalc.ts';
import { defineGrassCommand } from '../syntax/command.ts';

export const command = defineGrassCommand({
  name: 'r3-mapcalc',
  description:
    'Computes volumes on the current 3D region from expressions over volumes. A raster is the same at every level.',
  flags: MAPCALC_FLAGS,
  options: MAPCALC_OPTIONS,
  examples: [
    "r3-mapcalc 'gap = count == 0 && count[0,0,1] > 0'",
    "r3-mapcalc 'canopy = if(z() > ground + 2, count, null())'",
  ],
  run: (call) => runMapcalc(call, true),
});
