import { PointbinError } from '../../base/errors.ts';
import { isGeographic } from '../../crs/resolve.ts';
import { summarize } from '../../raster/univar/univar.ts';
import { grassText, modflowText, surferText } from '../maps/raster-text.ts';
import { withMaps } from '../maps/read-maps.ts';
import { writeText } from '../maps/text-output.ts';
import { defineGrassCommand } from '../syntax/command.ts';
import { between, integer } from '../syntax/syntax.ts';

export const command = defineGrassCommand({
  name: 'r-out-ascii',
  description: 'Writes a raster as text, read through the current region and the mask.',
  flags: {
    h: 'leave out the header',
    s: 'write a Surfer grid',
    m: 'write a MODFLOW array',
    i: 'round to whole numbers',
  },
  options: {
    input: { description: 'the raster', required: true },
    output: { description: 'the text file; by default stdout' },
    precision: {
      description: 'decimals; by default 6 for FCELL and 16 for DCELL',
      parse: between(0, 20, integer),
      oldName: 'dp',
    },
    width: { description: 'with -s or -m, the values on a line', parse: between(1, Infinity, integer) },
    null_value: { description: 'the word that stands for null', default: '*' },
  },
  examples: ['r-out-ascii dem', 'r-out-ascii input=dem output=dem.txt precision=2 null_value=-9999'],
  run: (call) =>
    withMaps(call.run, async (maps) => {
      const { options, flags } = call;
      if (flags.s && flags.m) throw new PointbinError('BAD_OPTION', '-s and -m ask for two formats; give one');
      const raster = await maps.throughCurrentRegion(options.input, options.region);
      const style = {
        ...options,
        nullValue: options.null_value,
        hasHeader: !flags.h,
        asIntegers: flags.i,
        isLatLon: isGeographic(raster.crs),
      };
      if (!flags.s)
        return writeText(
          call,
          options.output,
          flags.m ? modflowText(raster, style, call.run.warn) : grassText(raster, style),
          maps.paths,
        );
      const { min, max } = await summarize(await maps.raster(options.input), call.run);
      return writeText(call, options.output, surferText(raster, style, [min, max]), maps.paths);
    }),
});
