// Fixes the grid of a job, and submits its missing shares and their merge to Slurm.

import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { withoutSecrets } from '../../base/command-line.ts';
import { abortError, onFile, PointbinError } from '../../base/errors.ts';
import type { Checked, Given } from '../../base/options/table.ts';
import { type Run, type RunOptions, withOptions } from '../../base/run.ts';
import { shellWord, splitWords } from '../../base/shell.ts';
import { withCloud } from '../../points/cloud.ts';
import type { Region } from '../../region/region.ts';
import { requestFor } from '../bin/bin-job.ts';
import { checkJob } from '../bin/bin-points.ts';
import { recordJob } from '../bin/job-record.ts';
import { type BinSettings, VOXEL_OPTIONS, type VoxelOptions } from '../bin/options.ts';
import { planJob } from '../bin/plan-job.ts';
import { type JobRecord, jobDifference, numberRanges } from '../bin/share.ts';
import { SLURM_OPTIONS } from './options.ts';
import { openShare } from './share-set.ts';
import { mergeScript, type SlurmLayout, sharePath, shareScript } from './slurm-scripts.ts';

export interface SlurmOptions extends BinSettings, Checked<typeof SLURM_OPTIONS> {
  readonly slurm: number;
}

export interface Submission {
  readonly folder: string;
  /** The shares that were missing. */
  readonly submitted: readonly number[];
  /** Slurm's numbers for the array, if any, and the merge. */
  readonly jobs: readonly string[];
  /** For a dry run: the files and commands. */
  readonly preview?: string;
}

interface Fixed {
  readonly region: Region;
  readonly names: readonly string[];
  readonly job: JobRecord;
}

function fixJob(inputs: readonly string[], options: SlurmOptions, isVolume: boolean, run: Run): Promise<Fixed> {
  return withCloud(inputs, options, run, async (cloud) => {
    const bands = checkJob(options, isVolume, cloud);
    const names = bands.map(({ name }) => name);
    const request = await requestFor(cloud, options, isVolume, run);
    // No share can tell that a lone file's header is wrong, and each reads all of it anyway.
    if (cloud.members.length === 1 && cloud.paths.length === 1 && !request.given.edges)
      await request.surveyor.measure();
    return { region: (await planJob(request, bands, run)).region, names, job: recordJob(cloud, options) };
  });
}

async function isDone(path: string, layout: SlurmLayout, fixed: Fixed, run: Run): Promise<boolean> {
  const share = existsSync(path) ? await openShare(path, run).catch(() => undefined) : undefined;
  if (share?.subset.count !== layout.shares || jobDifference(share.job, fixed.job)) return false;
  const { rows, cols, levels, north, west, bottom } = fixed.region;
  const isSameGrid = Object.entries({ rows, cols, levels, north, west, bottom }).every(
    ([key, value]) => share.region[key as keyof Region] === value,
  );
  return isSameGrid && `${share.raster.bands.map(({ name }) => name)}` === `${fixed.names}`;
}

function filesOf(
  inputs: readonly string[],
  options: SlurmOptions,
  isVolume: boolean,
  layout: SlurmLayout,
  region: Region,
): Record<string, string> {
  const { slurm, sbatch, wait, dryRun, output, cog, overwrite, command, signal, ...rest } = options as SlurmOptions &
    RunOptions;
  const { bounds, like, centered, resolution, zbounds, zresolution, ...kept } = rest;
  // A template carries its CRS; the levels stand apart, as a region of one level would not count as having any.
  const isTemplate = like !== undefined || typeof options.region === 'string';
  const grid = isTemplate ? { like, resolution } : { region };
  const levels = isVolume && { zbounds: [region.bottom, region.top], zresolution: region.zresolution };
  const { memory, tmp, workers } = options;
  const merging = [
    ...[output ?? []].flat().map((path) => `--output=${path}`),
    ...Object.entries({ cog, overwrite }).flatMap(([name, isSet]) => (isSet ? `--${name}` : [])),
    ...Object.entries({ memory, tmp, workers }).flatMap(([name, value]) =>
      value === undefined ? [] : `--${name}=${value}`,
    ),
  ];
  return {
    'job.json': `${JSON.stringify({ input: inputs, ...kept, ...grid, ...levels }, null, 2)}\n`,
    'share.sh': shareScript(layout, isVolume ? 'voxel' : 'grid'),
    'merge.sh': mergeScript(layout, merging),
  };
}

/** With `--wait`, sbatch takes on the exit status of the job. */
function sbatch(
  words: readonly string[],
  folder: string,
  { signal }: Run,
): Promise<{ job: string; hasFailed: boolean }> {
  return new Promise((done, fail) => {
    execFile('sbatch', words, { cwd: folder, signal }, (error, stdout, stderr) => {
      const job = stdout.match(/^\d+/m)?.[0];
      const why =
        error?.code === 'ENOENT' ? 'it is not installed; run this on a login node, or add `dryRun`' : stderr.trim();
      if (signal?.aborted) fail(abortError(signal));
      else if (job) done({ job, hasFailed: error !== null });
      else fail(new PointbinError('IO', `sbatch failed: ${why}`));
    });
  });
}

export function submitToSlurm(
  inputs: readonly string[],
  given: VoxelOptions & Given<typeof SLURM_OPTIONS>,
  isVolume: boolean,
): Promise<Submission> {
  return withOptions({ ...VOXEL_OPTIONS, ...SLURM_OPTIONS }, given, async (checked, run) => {
    const options = checked as SlurmOptions;
    if (options.subset !== undefined)
      throw new PointbinError('BAD_OPTION', '`slurm` picks the subsets itself; drop `subset`');
    if (inputs.includes('-')) throw new PointbinError('BAD_OPTION', 'a cluster cannot read standard input; give files');
    const [output] = [options.output ?? []].flat();
    const layout = { folder: resolve(`${output}.shares`), shares: options.slurm };
    const { folder } = layout;
    const fixed = await fixJob(inputs, options, isVolume, run);
    const all = Array.from({ length: layout.shares }, (_, at) => at + 1);
    const missing: number[] = [];
    for (const index of all) if (!(await isDone(sharePath(layout, index), layout, fixed, run))) missing.push(index);

    const common = ['--parsable', ...splitWords(options.sbatch ?? '', '`sbatch`')];
    const array = [...common, `--array=${numberRanges(missing)}`, 'share.sh'];
    const merge = (after?: string): string[] => [
      ...common,
      ...(after ? [`--dependency=afterok:${after}`, '--kill-on-invalid-dep=yes'] : []),
      ...(options.wait ? ['--wait'] : []),
      'merge.sh',
    ];
    if (options.dryRun) {
      const commands = missing.length > 0 ? [array, merge('ARRAY_JOB')] : [merge()];
      const hidden = { ...options, header: options.header?.map(() => '...') };
      const texts = Object.entries(filesOf(inputs.map(withoutSecrets), hidden, isVolume, layout, fixed.region)).map(
        ([name, text]) => `# ${name}\n${text}`,
      );
      const lines = commands.map((words) => `sbatch ${words.map(shellWord).join(' ')}\n`).join('');
      return {
        folder,
        submitted: missing,
        jobs: [],
        preview: [...texts, `# in ${shellWord(folder)}\n${lines}`].join('\n'),
      };
    }

    const files = filesOf(inputs, options, isVolume, layout, fixed.region);
    onFile(folder, () => {
      mkdirSync(folder, { recursive: true });
      // The options can hold signed URLs and request headers.
      for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text, { mode: 0o600 });
      const done = new Set(all.filter((index) => !missing.includes(index)).map((index) => sharePath(layout, index)));
      const shares = readdirSync(folder).filter((name) => /^\.?share-\d+\.tif(\..*\.partial)?$/.test(name));
      for (const name of shares) if (!done.has(join(folder, name))) rmSync(join(folder, name));
    });
    const first = missing.length > 0 ? await sbatch(array, folder, run) : undefined;
    const last = await sbatch(merge(first?.job), folder, run);
    const failed = all.filter((index) => !existsSync(sharePath(layout, index)));
    if (options.wait && (failed.length > 0 || last.hasFailed)) {
      const what = failed.length > 0 ? `share ${numberRanges(failed)} of ${layout.shares}` : 'the merge';
      throw new PointbinError(
        'WORKER',
        `${what} failed; see the logs in ${folder}, and run this again to redo only that`,
      );
    }
    return { folder, submitted: missing, jobs: [first ?? [], last].flat().map(({ job }) => job) };
  });
}
