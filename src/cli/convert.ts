import { PointbinError } from '../base/errors.ts';
import { plural } from '../base/format.ts';
import { checkOptions, type Given } from '../base/options/table.ts';
import { describeCrs } from '../crs/resolve.ts';
import { SLURM_OPTIONS } from '../jobs/cluster/options.ts';
import { convertPoints } from '../jobs/convert/convert.ts';
import { CONVERT_OPTIONS, type ConvertOptions } from '../jobs/convert/options.ts';
import { describePoints, describeTransformation, printJson } from '../terminal/summary.ts';
import { defineCommand } from './command.ts';
import { JSON_OPTIONS, POINT_INPUTS } from './shared-options.ts';
import { reportSubmission } from './submission.ts';

export const command = defineCommand<ConvertOptions & Given<typeof SLURM_OPTIONS> & { json?: boolean }>({
  name: 'convert',
  description: 'Converts, classifies, edits, thins and tiles point clouds, and publishes them as COPC or EPT.',
  inputs: POINT_INPUTS,
  options: { ...CONVERT_OPTIONS, ...SLURM_OPTIONS, ...JSON_OPTIONS },
  examples: [
    'pointbin convert tiles/ -o ground.laz --class-filter 2 --thin-2d 1 --keep lowest',
    'pointbin convert tiles/ -o survey.copc.laz',
    "pointbin convert raw/ -o 'clean/{name}.laz' --classify noise,ground",
    "pointbin convert survey.laz -o 'tiles/{x}_{y}.laz' --tile 500",
    'pointbin convert survey.laz -o - --fields x,y,z,intensity --count 10',
  ],
  async run(inputs, given, terminal) {
    const { slurm, sbatch, wait, dryRun, json, ...options } = given;
    if (checkOptions(SLURM_OPTIONS, given).slurm !== undefined) {
      const { submitPointsToSlurm } = await import('../jobs/cluster/slurm-points.ts');
      const submission = await submitPointsToSlurm(inputs, { ...options, slurm, sbatch, wait, dryRun });
      return reportSubmission(submission, given, terminal);
    }
    const isPiped = options.output === '-';
    if (isPiped && json) throw new PointbinError('BAD_OPTION', '--json and -o - both write to stdout; give one');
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
    if (terminal.verbose) terminal.say(...summary.transformations.map(describeTransformation));
    terminal.say(...notes, `${where}: ${describeCrs(crs)}`, describePoints(points));
    if (json) await printJson(summary, terminal);
  },
});
