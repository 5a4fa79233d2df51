import { MAPCALC_FLAGS, MAPCALC_OPTIONS, runMapcalc } from '../maps/mapcalc.ts';
import { defineGrassCommand } from '../syntax/command.ts';

export const command = defineGrassCommand({
  name: 'r-mapcalc',
  description: 'Computes rasters on the current region from expressions over rasters, which are read through the mask.',
  flags: MAPCALC_FLAGS,
  options: MAPCALC_OPTIONS,
  examples: [
    "r-mapcalc 'height = if(surface > ground, surface - ground, null())'",
    "r-mapcalc 'rise = (dem[0,1] - dem[0,-1]) / (2 * ewres()); steep = abs(rise) > 0.3'",
    "r-mapcalc 'noise = rand(0.0, 1)' seed=7",
  ],
  run: (call) => runMapcalc(call, false),
});
