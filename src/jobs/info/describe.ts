// What `pointbin info` finds out about point clouds, rasters and volumes.
import { type Run, type RunOptions, withRun } from '../../base/run.ts';
import { expandInputs, type InputEntry, type PointInputs } from '../../points/inputs/expand.ts';
import { rasterFormat } from '../../raster/open.ts';
import { readAt } from '../../raster/read-at.ts';
import { isVolumeTextFile } from '../../voxel/open.ts';
import { type CloudInfo, type CloudInfoOptions, describeCloud } from './cloud-info.ts';
import type { GridInfo } from './grid-info.ts';

export interface DescribeOptions extends CloudInfoOptions, RunOptions {}

export type Info = CloudInfo | GridInfo;

export function isGridFile({ path }: Pick<InputEntry, 'path'>): boolean {
  return path !== undefined && (rasterFormat(readAt(path, 0, 256)) !== undefined || isVolumeTextFile(path));
}

export async function describeAll(inputs: PointInputs, options: DescribeOptions, run: Run): Promise<Info[]> {
  const infos: Info[] = [];
  for (const entry of await expandInputs(inputs, { ...run, options })) {
    if (!isGridFile(entry)) infos.push(await describeCloud(entry.input, options, run));
    else
      infos.push(
        await (await import('./grid-info.ts')).describeGridFile(entry.path as string, options.scan === true, run),
      );
  }
  return infos;
}

/** Describes each point cloud, raster or volume that `inputs` stand for. */
export function describeInputs(inputs: PointInputs, options: DescribeOptions = {}): Promise<Info[]> {
  return withRun(options, (run) => describeAll(inputs, options, run));
}
