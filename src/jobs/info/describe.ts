// What `pointbin info` finds out about point clouds, rasters and volumes.

import { PointbinError } from '../../base/errors.ts';
import { flag, type Given, group } from '../../base/options/table.ts';
import { RUN_OPTIONS, type Run, type RunOptions, withOptions } from '../../base/run.ts';
import type { InputEntry } from '../../points/inputs/entry.ts';
import { expandInputs, type PointInputs } from '../../points/inputs/expand.ts';
import { INPUT_CRS_OPTIONS, READ_OPTIONS } from '../../points/options.ts';
import { rasterFormat } from '../../raster/open.ts';
import { readAt } from '../../raster/read-at.ts';
import { isVolumeTextFile } from '../../voxel/open.ts';
import { type CloudInfo, type CloudInfoOptions, describeCloud } from './cloud-info.ts';
import type { GridInfo } from './grid-info.ts';

export const DESCRIBE_OPTIONS = {
  ...group('Output', {
    scan: flag('read all of it, for true ranges, quantiles, density, and counts of classes and returns'),
    total: flag('describe all the clouds as one'),
  }),
  ...INPUT_CRS_OPTIONS,
  ...READ_OPTIONS,
  ...RUN_OPTIONS,
};

export interface DescribeOptions extends Given<typeof DESCRIBE_OPTIONS>, RunOptions {}

export type Info = CloudInfo | GridInfo;

export function isGridFile({ path }: Pick<InputEntry, 'path'>): boolean {
  return path !== undefined && (rasterFormat(readAt(path, 0, 256)) !== undefined || isVolumeTextFile(path));
}

async function describeEntry(entry: InputEntry, options: CloudInfoOptions, run: Run): Promise<Info> {
  if (!isGridFile(entry)) return describeCloud(entry.input, options, run);
  return (await import('./grid-info.ts')).describeGridFile(entry.path as string, options.scan === true, run);
}

export async function describeAll(inputs: PointInputs, options: CloudInfoOptions, run: Run): Promise<Info[]> {
  if (options.total) return [await describeCloud(inputs, options, run)];
  const infos: Info[] = [];
  const refusals: unknown[] = [];
  for (const entry of await expandInputs(inputs, { ...run, options })) {
    try {
      infos.push(await describeEntry(entry, options, run));
    } catch (error) {
      // The cloud has warned of its one input, and found nothing left to read.
      const isForgiven = options.ignoreBroken && error instanceof PointbinError && error.code === 'BAD_DATA';
      if (!isForgiven || isGridFile(entry)) throw error;
      refusals.push(error);
    }
  }
  if (infos.length === 0) throw refusals[0];
  return infos;
}

/** Describes each point cloud, raster or volume that `inputs` stand for. */
export function describeInputs(inputs: PointInputs, given: DescribeOptions = {}): Promise<Info[]> {
  return withOptions(DESCRIBE_OPTIONS, given, (options, run) => describeAll(inputs, options, run));
}
