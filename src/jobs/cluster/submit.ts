// Submits the missing shares of a job, and any merge of them, to Slurm.

import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withoutSecrets } from '../../base/command-line.ts';
import { abortError, badOption, onFile, PointbinError } from '../../base/errors.ts';
import type { Checked } from '../../base/options/table.ts';
import type { Run } from '../../base/run.ts';
import { shellWord, splitWords } from '../../base/shell.ts';
import { numberRanges } from '../bin/share.ts';
import type { SLURM_OPTIONS } from './options.ts';

export interface SlurmSettings extends Checked<typeof SLURM_OPTIONS> {
  readonly slurm: number;
}

/** A job with all that its shares must agree on fixed. */
export interface ClusterJob {
  /** Holds the scripts, the logs and the shares. */
  readonly folder: string;
  /** The options of every share, as in a config file. */
  readonly config: { readonly input: readonly string[]; readonly header?: readonly string[] };
  readonly shareScript: string;
  /** Absent where the shares write the outputs themselves. */
  readonly mergeScript?: string;
  readonly notes: readonly string[];
  isDone(index: number): Promise<boolean>;
  /** Refuses what would make one of these shares fail. */
  check?(missing: readonly number[]): void;
}

export interface Submission {
  readonly folder: string;
  /** The shares that were missing. */
  readonly submitted: readonly number[];
  /** Slurm's numbers for the array and the merge, where there are any. */
  readonly jobs: readonly string[];
  readonly hasMerge: boolean;
  readonly notes: readonly string[];
  /** For a dry run: the files and commands. */
  readonly preview?: string;
}

export function checkSubmission(inputs: readonly string[], { subset }: { subset?: string }): void {
  if (subset !== undefined) throw badOption('`slurm` picks the subsets itself; drop `subset`');
  if (inputs.includes('-')) throw badOption('a cluster cannot read standard input; give files');
}

/** The user's arguments without `--array`, which the merge must not get, and the throttle that it had. */
function takeThrottle(text: string): { common: string[]; throttle: string } {
  const words = splitWords(text, '`sbatch`');
  const common = ['--parsable'];
  let throttle = '';
  for (let at = 0; at < words.length; at++) {
    const match = /^(?:--arr(?:ay?)?(?:=|$)|-a)(.*)/.exec(words[at]);
    if (match) throttle = match[1] || (words[++at] ?? '');
    else common.push(words[at]);
    if (match && !/^%[1-9]\d*$/.test(throttle))
      throw badOption(`\`slurm\` numbers the array itself, so \`sbatch\` takes only a throttle, such as '--array=%8'`);
  }
  return { common, throttle };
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

function filesOf({ config, shareScript, mergeScript }: ClusterJob): [string, string][] {
  const files = {
    'job.json': `${JSON.stringify(config, null, 2)}\n`,
    'share.sh': shareScript,
    'merge.sh': mergeScript,
  };
  return Object.entries(files).filter((file): file is [string, string] => file[1] !== undefined);
}

function previewOf(job: ClusterJob, commands: readonly string[][]): string {
  const { input, header } = job.config;
  const config = { ...job.config, input: input.map(withoutSecrets), header: header?.map(() => '...') };
  const lines = commands.map((words) => `sbatch ${words.map(shellWord).join(' ')}\n`).join('');
  const texts = filesOf({ ...job, config }).map(([name, text]) => `# ${name}\n${text}`);
  return [...texts, `# in ${shellWord(job.folder)}\n${lines}`].join('\n');
}

/** Removes what is left of the shares that are not `done`. */
function prepareFolder(job: ClusterJob, done: ReadonlySet<number>): void {
  const { folder } = job;
  onFile(folder, () => {
    mkdirSync(folder, { recursive: true });
    // The options can hold signed URLs and request headers.
    for (const [name, text] of filesOf(job)) writeFileSync(join(folder, name), text, { mode: 0o600 });
    for (const name of readdirSync(folder)) {
      const index = /^\.?share-(\d+)(?!\d|\.log$)/.exec(name)?.[1];
      if (index && !done.has(Number(index))) rmSync(join(folder, name), { recursive: true });
    }
  });
}

export async function submitJob(job: ClusterJob, options: SlurmSettings, run: Run): Promise<Submission> {
  const { folder, notes } = job;
  const { common, throttle } = takeThrottle(options.sbatch ?? '');
  const all = Array.from({ length: options.slurm }, (_, at) => at + 1);
  const findMissing = async (): Promise<number[]> => {
    const found: number[] = [];
    for (const index of all) if (!(await job.isDone(index))) found.push(index);
    return found;
  };
  const missing = await findMissing();
  job.check?.(missing);

  const hasMerge = job.mergeScript !== undefined;
  const wait = options.wait ? ['--wait'] : [];
  const array = [...common, `--array=${numberRanges(missing)}${throttle}`, ...(hasMerge ? [] : wait), 'share.sh'];
  const merge = (after?: string): string[] => [
    ...common,
    ...(after ? [`--dependency=afterok:${after}`, '--kill-on-invalid-dep=yes'] : []),
    ...wait,
    'merge.sh',
  ];
  const steps = [...(missing.length > 0 ? [() => array] : []), ...(hasMerge ? [merge] : [])];
  const facts = { folder, submitted: missing, hasMerge, notes };
  if (options.dryRun) {
    const commands = steps.map((step, at) => step(at > 0 ? 'ARRAY_JOB' : undefined));
    return { ...facts, jobs: [], preview: previewOf(job, commands) };
  }

  prepareFolder(job, new Set(all.filter((index) => !missing.includes(index))));
  const results: { job: string; hasFailed: boolean }[] = [];
  for (const step of steps) results.push(await sbatch(step(results.at(-1)?.job), folder, run));
  const failed = options.wait ? await findMissing() : [];
  if (failed.length > 0 || (options.wait && hasMerge && results.at(-1)?.hasFailed)) {
    const what = failed.length > 0 ? `share ${numberRanges(failed)} of ${all.length}` : 'the merge';
    throw new PointbinError(
      'WORKER',
      `${what} failed; see the logs in ${folder}, and run this again to redo only that`,
    );
  }
  return { ...facts, jobs: results.map((result) => result.job) };
}
