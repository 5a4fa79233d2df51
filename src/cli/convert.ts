import { PointbinError } from '../base/errors.ts';
import { plural } from '../base/format.ts';
import { list, number, numbers } from '../base/options/text.ts';
import { describeCrs } from '../crs/resolve.ts';
import { convertPoints } from '../jobs/convert/convert.ts';
import type { ConvertOptions } from '../jobs/convert/options.ts';
import { describePoints, printJson } from '../terminal/summary.ts';
import { defineCommand } from './command.ts';
import * as shared from './shared-options.ts';

export const command = defineCommand<ConvertOptions & { json?: boolean }>({
  name: 'convert',
  description: 'Converts, filters, thins and tiles point clouds, keeping the order of the points.',
  inputs: shared.POINT_INPUTS,
  options: {
    Output: [
      {
        flags: '-o, --output <FILE>',
        description: '.las, .laz, .spoc, .zpoc, .csv, .xyz, .geojson or .npy; - for stdout',
      },
      { flags: '--format <NAME>', description: 'one of those, whatever the extension (default for stdout: csv)' },
      { flags: '--fields <A,B>', description: 'the dimensions to write, in order', parse: list },
      { flags: '--las-version <V>', description: "1.2 or 1.4 (default: the input's, or else 1.4)" },
      {
        flags: '--point-format <N>',
        description: "of LAS: 0 to 3 or 6 to 8 (default: the input's, or what the dimensions need)",
        parse: number,
      },
      { flags: '--scale <STEP>', description: 'of LAS coordinates (default: one that loses nothing)', parse: number },
      {
        flags: '--tile <SIZE>',
        description: 'split into square tiles; the output has {x} and {y} for their corners',
        parse: number,
      },
      shared.OVERWRITE_OPTION,
      shared.JSON_OPTION,
    ],
    Thinning: [
      { flags: '--thin <SIZE>', description: 'keep one point in each voxel', parse: number },
      { flags: '--thin-2d <SIZE>', description: 'keep one point in each cell', parse: number },
      { flags: '--keep <WHICH>', description: 'first (default), lowest, highest, nearest-centre or centroid' },
      {
        flags: '--min-neighbours <K>',
        description: 'drop points with fewer others in their own and the 26 adjacent voxels',
        parse: number,
      },
      { flags: '--isolation-size <SIZE>', description: 'the size of those voxels', parse: number },
    ],
    Selection: [
      { flags: '--bounds <W,S,E,N>', description: 'keep points in this extent', parse: numbers('W', 'S', 'E', 'N') },
      ...shared.SELECT_OPTIONS,
    ],
    Coordinates: [...shared.CRS_OPTIONS, ...shared.HEIGHT_OPTIONS],
    Reading: shared.READ_OPTIONS,
    Resources: shared.RUN_OPTIONS,
  },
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
    const { outputs, crs, points } = summary;
    const where = options.tile ? plural(outputs.length, 'tile') : (outputs[0] ?? 'standard output');
    terminal.say(`${where}: ${describeCrs(crs)}`, describePoints(points));
    if (options.json) await printJson(summary, terminal);
  },
});
