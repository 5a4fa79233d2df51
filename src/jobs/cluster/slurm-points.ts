// Submits a job that writes points to Slurm: a COPC or EPT in shares and their merge, or a collection of files.

import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Given } from '../../base/options/table.ts';
import { type Run, withOptions } from '../../base/run.ts';
import { withCloud } from '../../points/cloud.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { checkEptOutput } from '../../points/ept/write/folder.ts';
import { jobDifference } from '../bin/share.ts';
import { destinationsOf } from '../convert/destinations.ts';
import { CONVERT_OPTIONS, type ConvertOptions, type ConvertSettings, type ConvertSummary } from '../convert/options.ts';
import { checkPointOutput, formatFor, isCollection, isPerInput, type OctreeFormat } from '../convert/output.ts';
import { recordPointJob, refuseOutputAmongInputs } from '../convert/share.ts';
import { SLURM_OPTIONS } from './options.ts';
import { openPointShare } from './point-shares.ts';
import { forConfig, settle } from './settle.ts';
import { mergeScript, sharePath, shareScript, summaryScript } from './slurm-scripts.ts';
import { type ClusterJob, checkSubmission, type SlurmSettings, type Submission, submitJob } from './submit.ts';

type Settings = ConvertSettings & SlurmSettings & { readonly output: string };
type PointJob = Omit<ClusterJob, 'config' | 'notes'> & { readonly config: object };

async function octreeJob(cloud: Cloud, options: Settings, run: Run): Promise<PointJob> {
  const format = formatFor(options) as OctreeFormat;
  const { output, overwrite, ...config } = forConfig(options);
  if (format === 'ept') checkEptOutput(output, overwrite === true, cloud.paths);
  const layout = {
    folder: `${resolve(format === 'ept' ? dirname(output) : output)}.shares`,
    shares: options.slurm,
    ending: format === 'ept' ? '/ept.json' : '.copc.laz',
  };
  const job = await recordPointJob(cloud, options);
  return {
    folder: layout.folder,
    config,
    shareScript: shareScript(layout, 'convert'),
    mergeScript: mergeScript(layout, options),
    async isDone(index) {
      const share = await openPointShare(sharePath(layout, index), format, run).catch(() => undefined);
      return share?.subset.count === layout.shares && !jobDifference(share.job, job);
    },
  };
}

function hasItsOutputs(summaryPath: string): boolean {
  try {
    return (JSON.parse(readFileSync(summaryPath, 'utf8')) as ConvertSummary).outputs.every(existsSync);
  } catch {
    return false;
  }
}

async function collectionJob(cloud: Cloud, options: Settings): Promise<PointJob> {
  const { output, slurm: shares } = options;
  // A summary does not say what job it is of, so its name does.
  const job = JSON.stringify([await recordPointJob(cloud, options), output, options.format, shares]);
  const ending = `.${createHash('sha256').update(job).digest('hex').slice(0, 12)}.json`;
  const fixedPart = dirname(output.replace(/\{.*/s, '_'));
  const layout = { folder: resolve(`${fixedPart === '.' ? 'pointbin' : fixedPart}.shares`), shares, ending };
  return {
    folder: layout.folder,
    config: forConfig(options),
    shareScript: summaryScript(layout, 'convert'),
    isDone: async (index) => hasItsOutputs(sharePath(layout, index)),
    check(missing) {
      if (isPerInput(options))
        for (const index of missing) destinationsOf(cloud, { ...options, subset: `${index}/${shares}` });
    },
  };
}

export function submitPointsToSlurm(
  inputs: readonly string[],
  given: ConvertOptions & Given<typeof SLURM_OPTIONS>,
): Promise<Submission> {
  return withOptions({ ...CONVERT_OPTIONS, ...SLURM_OPTIONS }, given, async (checked, run) => {
    const unsettled = checked as Settings;
    checkSubmission(inputs, unsettled);
    return withCloud(inputs, unsettled, run, async (cloud) => {
      checkPointOutput({ ...unsettled, subset: `1/${unsettled.slurm}` }, cloud.paths);
      if (isCollection(unsettled)) refuseOutputAmongInputs(inputs, cloud, unsettled);
      const { options, notes } = await settle(cloud, unsettled, run);
      const job = await (isCollection(options) ? collectionJob(cloud, options) : octreeJob(cloud, options, run));
      return submitJob({ ...job, config: { input: inputs, ...job.config }, notes }, options, run);
    });
  });
}
