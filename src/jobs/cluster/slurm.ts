// Fixes the grid of a job, and submits it to Slurm.

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Given } from '../../base/options/table.ts';
import { type Run, withOptions } from '../../base/run.ts';
import { withCloud } from '../../points/cloud.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import type { Region } from '../../region/region.ts';
import { requestFor } from '../bin/bin-job.ts';
import { checkJob } from '../bin/bin-points.ts';
import { recordJob } from '../bin/job-record.ts';
import { type BinSettings, VOXEL_OPTIONS, type VoxelOptions } from '../bin/options.ts';
import { planJob } from '../bin/plan-job.ts';
import { type JobRecord, jobDifference } from '../bin/share.ts';
import { SLURM_OPTIONS } from './options.ts';
import { openShare } from './raster-shares.ts';
import { forConfig, settle } from './settle.ts';
import { mergeScript, type SlurmLayout, sharePath, shareScript } from './slurm-scripts.ts';
import { checkSubmission, type SlurmSettings, type Submission, submitJob } from './submit.ts';

interface Fixed {
  readonly options: BinSettings;
  readonly notes: readonly string[];
  readonly region: Region;
  readonly names: readonly string[];
  readonly job: JobRecord;
}

async function fixJob(cloud: Cloud, given: BinSettings, isVolume: boolean, run: Run): Promise<Fixed> {
  const bands = checkJob(given, isVolume, cloud);
  const { options, notes } = await settle(cloud, given, run);
  const request = await requestFor(cloud, options, isVolume, run);
  // No share can tell that a lone file's header is wrong, and each reads all of it anyway.
  if (cloud.members.length === 1 && cloud.paths.length === 1 && !request.given.edges) await request.surveyor.measure();
  const { region } = await planJob(request, bands, run);
  return { options, notes, region, names: bands.map(({ name }) => name), job: recordJob(cloud, options) };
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

function configOf({ options, region }: Fixed, isVolume: boolean): object {
  const { output, cog, overwrite, ...rest } = forConfig(options);
  const { bounds, like, centered, resolution, zbounds, zresolution, ...kept } = rest;
  // A template carries its CRS; the levels stand apart, as a region of one level would not count as having any.
  const isTemplate = like !== undefined || typeof options.region === 'string';
  const grid = isTemplate ? { like, resolution } : { region };
  const levels = isVolume && { zbounds: [region.bottom, region.top], zresolution: region.zresolution };
  return { ...kept, ...grid, ...levels };
}

export function submitToSlurm(
  inputs: readonly string[],
  given: VoxelOptions & Given<typeof SLURM_OPTIONS>,
  isVolume: boolean,
): Promise<Submission> {
  return withOptions({ ...VOXEL_OPTIONS, ...SLURM_OPTIONS }, given, async (checked, run) => {
    const options = checked as BinSettings & SlurmSettings;
    checkSubmission(inputs, options);
    const [output] = [options.output ?? []].flat();
    const layout = { folder: resolve(`${output}.shares`), shares: options.slurm, ending: '.tif' };
    const fixed = await withCloud(inputs, options, run, (cloud) => fixJob(cloud, options, isVolume, run));
    return submitJob(
      {
        folder: layout.folder,
        config: { input: inputs, ...configOf(fixed, isVolume) },
        shareScript: shareScript(layout, isVolume ? 'voxel' : 'grid'),
        mergeScript: mergeScript(layout, options),
        notes: fixed.notes,
        isDone: (index) => isDone(sharePath(layout, index), layout, fixed, run),
      },
      options,
      run,
    );
  });
}
