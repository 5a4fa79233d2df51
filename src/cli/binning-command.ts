// What `grid`, `voxel` and the short forms of `grid` share.

import { PointbinError } from '../base/errors.ts';
import { formatCount, formatNumber, plural } from '../base/format.ts';
import { checkOptions, type Given } from '../base/options/table.ts';
import { isSurface, METHODS } from '../binning/methods.ts';
import { describeCrs } from '../crs/resolve.ts';
import { bin } from '../jobs/bin/bin-points.ts';
import { MODELS, type Model, modelOptions } from '../jobs/bin/models.ts';
import { type BinSummary, GRID_OPTIONS, VOXEL_OPTIONS, type VoxelOptions } from '../jobs/bin/options.ts';
import { SLURM_OPTIONS } from '../jobs/cluster/options.ts';
import type { Executable } from '../terminal/executable.ts';
import { flagOf } from '../terminal/spelling.ts';
import { describePoints, printJson } from '../terminal/summary.ts';
import type { Terminal } from '../terminal/terminal.ts';
import type { Syntax } from './arguments.ts';
import { defineCommand } from './command.ts';
import { JSON_OPTIONS, POINT_INPUTS } from './shared-options.ts';

type Options = VoxelOptions & Given<typeof SLURM_OPTIONS> & { json?: boolean };

function methodHelp(isVolume: boolean): string {
  const usable = Object.entries(METHODS).filter(([statistic, { proportional }]) =>
    isVolume ? !isSurface({ statistic }) : !proportional,
  );
  const lines = usable.map(([name, { description }]) => `  ${name.padEnd(18)}${description}\n`);
  return `\nMethods (a dimension may come first, as in intensity_mean):\n${lines.join('')}`;
}

function longForm(model: Model): string {
  const words = Object.entries(MODELS[model]).map(([key, value]) => flagOf(key) + (value === true ? '' : ` ${value}`));
  return `\nThis is short for the following. Options that you give replace these.\n  pointbin grid INPUT... ${words.join(' ')}\n`;
}

function describeResult(
  { outputs, region, crs, points, emptyCells, brokenInputs }: BinSummary,
  isVolume: boolean,
): string[] {
  const { cols, rows, levels, xresolution, yresolution, zresolution, cells } = region;
  const counts = (isVolume ? [cols, rows, levels] : [cols, rows]).map(formatCount).join(' x ');
  const sizes = isVolume ? [xresolution, yresolution, zresolution] : [...new Set([xresolution, yresolution])];
  const noun = isVolume ? 'voxels' : 'cells';
  return [
    `${outputs.join(', ')}: ${counts} ${noun} of ${sizes.map(formatNumber).join(' x ')}, ${describeCrs(crs)}`,
    describePoints(points),
    ...(emptyCells === null
      ? []
      : [`empty ${noun}: ${formatCount(emptyCells)} (${((100 * emptyCells) / cells).toFixed(1)}%)`]),
    ...(brokenInputs > 0 ? [`skipped: ${plural(brokenInputs, 'broken input')}`] : []),
  ];
}

async function submit(
  inputs: string[],
  { json, ...options }: Options,
  isVolume: boolean,
  terminal: Terminal,
): Promise<void> {
  const { submitToSlurm } = await import('../jobs/cluster/slurm.ts');
  const { preview, ...submission } = await submitToSlurm(inputs, options, isVolume);
  if (preview !== undefined) return terminal.print(preview);
  const { folder, submitted, jobs } = submission;
  const what = `${submitted.length} of ${plural(options.slurm as number, 'share')} and the merge`;
  terminal.say(
    `${options.wait ? 'ran' : 'submitted'} ${what} as job ${jobs.join(' and ')}; shares and logs are in ${folder}`,
  );
  if (json) await printJson(submission, terminal);
}

export function binningCommand(syntax: Pick<Syntax, 'name' | 'description' | 'examples'>): Executable {
  const isVolume = syntax.name === 'voxel';
  const model = syntax.name in MODELS ? (syntax.name as Model) : undefined;
  return defineCommand<Options>({
    ...syntax,
    inputs: POINT_INPUTS,
    options: {
      ...(isVolume ? VOXEL_OPTIONS : GRID_OPTIONS),
      ...JSON_OPTIONS,
      ...SLURM_OPTIONS,
    },
    notes: () => (model ? longForm(model) : methodHelp(isVolume)),
    async run(inputs, given, terminal) {
      const options = model ? modelOptions(model, given) : given;
      if (!options.output?.length) throw new PointbinError('BAD_OPTION', 'no output was given; add -o out.tif');
      const { slurm, sbatch, wait, dryRun, ...own } = options;
      if (checkOptions(SLURM_OPTIONS, options).slurm !== undefined) return submit(inputs, options, isVolume, terminal);
      const summary = await bin(inputs, own, isVolume);
      terminal.say(...summary.notes, ...describeResult(summary, isVolume));
      if (options.json) await printJson(summary, terminal);
    },
  });
}
