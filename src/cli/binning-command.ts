// What `grid` and `voxel` share: all but the levels.

import { PointbinError } from '../base/errors.ts';
import { formatCount, formatNumber, plural } from '../base/format.ts';
import { list, number, numbers } from '../base/options/text.ts';
import { parseJson } from '../base/text-file.ts';
import { STATISTICS } from '../binning/statistics/table.ts';
import { describeCrs } from '../crs/resolve.ts';
import { bin } from '../jobs/bin/bin-points.ts';
import type { BinSummary } from '../jobs/bin/options.ts';
import type { SlurmOptions } from '../jobs/cluster/slurm.ts';
import type { Executable } from '../terminal/executable.ts';
import { describePoints, printJson } from '../terminal/summary.ts';
import type { Terminal } from '../terminal/terminal.ts';
import type { Syntax } from './arguments.ts';
import { defineCommand } from './command.ts';
import type { OptionSpec } from './option-spec.ts';
import * as shared from './shared-options.ts';

type Options = Partial<SlurmOptions> & { json?: boolean };

const METHOD_OPTIONS: readonly OptionSpec[] = [
  { flags: '--method <A,B>', description: 'the statistics, one for each band (default mean); see below', parse: list },
  { flags: '--dimension <NAME>', description: 'what they are statistics of (default z)' },
  { flags: '--pth <P>', description: 'for percentile: 1 to 100', parse: number },
  { flags: '--trim <P>', description: 'for trimmean: the percentage to drop at each end, 0 to 50', parse: number },
  { flags: '--fill <N>', description: 'interpolate null cells within N cells of data', parse: number },
];

const GRID_OPTIONS: readonly OptionSpec[] = [
  { flags: '--resolution <R>', description: 'the cell size (default: to suit the density)', parse: number },
  {
    flags: '--bounds <W,S,E,N>',
    description: 'the exact extent (default: the data)',
    parse: numbers('W', 'S', 'E', 'N'),
  },
  {
    flags: '--region <FILE>',
    description: 'the grid of a GRASS region file',
    // A config file may hold the region itself.
    parse: (text, option) => (text.startsWith('{') ? parseJson(text, option) : text),
  },
  { flags: '--like <RASTER>', description: 'the grid of this raster or volume' },
  { flags: '--centered', description: 'the points are the centres of the cells of a grid' },
];

const LEVEL_OPTIONS: readonly OptionSpec[] = [
  { flags: '--zresolution <R>', description: 'the height of a level (default: --resolution)', parse: number },
  { flags: '--zbounds <B,T>', description: "bottom and top (default: the data's)", parse: numbers('B', 'T') },
];

const CLUSTER_OPTIONS: readonly OptionSpec[] = [
  { flags: '--percent <P>', description: 'keep at most this share of the grid in memory', parse: number },
  { flags: '--subset <K/N>', description: 'compute only share K of N, for pointbin merge' },
  { flags: '--slurm <N>', description: 'submit N shares and their merge to Slurm', parse: number },
  { flags: '--sbatch <ARGS>', description: "with --slurm: more arguments for sbatch, such as '-p big -c 8'" },
  { flags: '--wait', description: 'with --slurm: return when the merge has ended' },
  { flags: '--dry-run', description: 'with --slurm: print the scripts and submit nothing' },
];

function methodHelp(isVolume: boolean): string {
  const usable = Object.entries(STATISTICS).filter(([, { proportional }]) => isVolume || !proportional);
  const lines = usable.map(([name, { description }]) => `  ${name.padEnd(18)}${description}\n`);
  return `\nMethods (a dimension may come first, as in intensity_mean):\n${lines.join('')}`;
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
  const { preview, ...submission } = await submitToSlurm(inputs, options as SlurmOptions, isVolume);
  if (preview !== undefined) return terminal.print(preview);
  const { folder, submitted, jobs } = submission;
  const what = `${submitted.length} of ${plural(options.slurm as number, 'share')} and the merge`;
  terminal.say(
    `${options.wait ? 'ran' : 'submitted'} ${what} as job ${jobs.join(' and ')}; shares and logs are in ${folder}`,
  );
  if (json) await printJson(submission, terminal);
}

export function binningCommand(syntax: Pick<Syntax, 'name' | 'description' | 'examples'>, formats: string): Executable {
  const isVolume = syntax.name === 'voxel';
  return defineCommand<Options>({
    ...syntax,
    inputs: shared.POINT_INPUTS,
    options: {
      Output: [
        { flags: '-o, --output <FILE>', description: `${formats}; may be repeated`, repeats: true },
        { flags: '--type <TYPE>', description: 'int32, float32 or float64 (default: the narrowest that suits)' },
        shared.COG_OPTION,
        shared.OVERWRITE_OPTION,
        shared.JSON_OPTION,
      ],
      Statistics: METHOD_OPTIONS,
      Grid: [...GRID_OPTIONS, ...(isVolume ? LEVEL_OPTIONS : []), ...shared.CRS_OPTIONS],
      Selection: shared.SELECT_OPTIONS,
      Heights: shared.HEIGHT_OPTIONS,
      Reading: shared.READ_OPTIONS,
      'Large jobs': [...shared.RUN_OPTIONS, ...CLUSTER_OPTIONS],
    },
    notes: () => methodHelp(isVolume),
    async run(inputs, options, terminal) {
      if (!options.output?.length) throw new PointbinError('BAD_OPTION', 'no output was given; add -o out.tif');
      if (options.slurm !== undefined) return submit(inputs, options, isVolume, terminal);
      if (options.sbatch !== undefined || options.wait || options.dryRun) {
        throw new PointbinError('BAD_OPTION', '--sbatch, --wait and --dry-run need --slurm N');
      }
      const summary = await bin(inputs, options, isVolume);
      terminal.say(...describeResult(summary, isVolume));
      if (options.json) await printJson(summary, terminal);
    },
  });
}
