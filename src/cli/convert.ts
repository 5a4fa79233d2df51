import { PointbinError } from '../base/errors.ts';
import { plural } from '../base/format.ts';
import { describeCrs } from '../crs/resolve.ts';
import { convertPoints } from '../jobs/convert/convert.ts';
import { CONVERT_OPTIONS, type ConvertOptions } from '../jobs/convert/options.ts';
import { describePoints, printJson } from '../terminal/summary.ts';
import { defineCommand } from './command.ts';
import { JSON_OPTIONS, POINT_INPUTS } from './shared-options.ts';

export const command = defineCommand<ConvertOptions & { json?: boolean }>({
  name: 'convert',
  description: 'Converts, filters, thins and tiles point clouds, keeping the order of the points.',
  inputs: POINT_INPUTS,
  options: { ...CONVERT_OPTIONS, ...JSON_OPTIONS },
  examples: [
    'pointbin convert tiles/ -o ground.laz --class-filter 2 --thin-2d 1 --keep lowest',
    "pointbin convert survey.laz -o 'tiles/{x}_{y}.laz' --tile 500",
    'pointbin convert survey.laz -o - --fields x,y,z,intensity --count 10',
  ],
  async run(inputs, options, terminal) {
    const isPiped = options.output === '-';
    if (isPiped && options.json)
      throw new PointbinError('BAD_OPTION', '--json and -o - both write to stdout; give one');
    const summary = await convertPoints(
      inputs,
      isPiped ? { ...options, output: (bytes) => terminal.print(bytes) } : options,
    );
    const { outputs, crs, points, notes } = summary;
    const where = isPiped
      ? 'standard output'
      : outputs.length === 1 && !options.tile
        ? outputs[0]
        : plural(outputs.length, options.tile ? 'tile' : 'file');
    terminal.say(...notes, `${where}: ${describeCrs(crs)}`, describePoints(points));
    if (options.json) await printJson(summary, terminal);
  },
});
