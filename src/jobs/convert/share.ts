// What one share of a job that writes points has to read, and what keeps it in step with the others.

import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { badOption, PointbinError } from '../../base/errors.ts';
import type { Run } from '../../base/run.ts';
import type { Cloud, Member } from '../../points/cloud-types.ts';
import type { PointInputs } from '../../points/inputs/expand.ts';
import { scanCloud } from '../../points/scan.ts';
import type { PointShare } from '../../points/write/writer.ts';
import { type Box, grownBox, NOWHERE, unionOf } from '../../region/box.ts';
import { type JobRecord, parseSubset, SHARE_REMEDY } from '../bin/share.ts';
import type { Destination } from './destinations.ts';
import type { ConvertSettings } from './options.ts';
import { isCollection } from './output.ts';

/** Headers round their bounds. */
const HEADER_SLACK = 1;

/** Beside those of the chain. */
const DECIDING = ['bounds', 'fields', 'lasVersion', 'pointFormat', 'scale', 'eptType', 'tile', 'buffer'] as const;

export async function recordPointJob(cloud: Cloud, options: ConvertSettings): Promise<JobRecord> {
  // It needs node:crypto, which takes longer to load than a small file takes to convert.
  const { recordJob } = await import('../bin/job-record.ts');
  const { output, format, ...chained } = options;
  const own = DECIDING.filter((key) => options[key] !== undefined).map((key) => [key, `${options[key]}`]);
  if (options.extraScale) own.push(['extraScale', JSON.stringify(options.extraScale.flat())]);
  return { ...recordJob(cloud, chained), ...Object.fromEntries(own) };
}

/** For a job whose one output is an octree. `cloud` is the chain's. */
export async function octreeShareOf(cloud: Cloud, options: ConvertSettings, run: Run): Promise<PointShare | undefined> {
  if (options.subset === undefined || isCollection(options)) return undefined;
  const bounds = cloud.bounds ?? (await scanCloud(cloud, {}, run)).bounds;
  return { ...parseSubset(options.subset), job: await recordPointJob(cloud, options), bounds };
}

/** Where the points of a share's own inputs are, if their headers tell. */
export function windowOfInputs({ members }: Cloud, own: readonly Destination[]): Box | undefined {
  const boxes = own.map(({ member }) => members[member as number].bounds);
  return boxes.every((box) => box !== null) ? withSlack(boxes.reduce(unionOf, NOWHERE)) : undefined;
}

export function withSlack(box: Box | undefined): Box | undefined {
  return box && grownBox(box, HEADER_SLACK);
}

/** Shares find points by their inputs' headers, so the others would miss any that lie beyond them. */
export function requireWithin({ name, bounds }: Member, extent: Box | undefined): void {
  if (!bounds || !extent) return;
  const isBeyond = (axis: number): boolean =>
    extent.min[axis] < bounds.min[axis] - HEADER_SLACK || extent.max[axis] > bounds.max[axis] + HEADER_SLACK;
  if ([0, 1].some(isBeyond))
    throw new PointbinError('BAD_DATA', `${name}: has points beyond the bounds in its header; ${SHARE_REMEDY}`);
}

/** A share that starts later would take the files of an earlier one for inputs. */
export function refuseOutputAmongInputs(given: PointInputs, { paths }: Cloud, { output }: ConvertSettings): void {
  const isListed = (input: unknown): boolean =>
    typeof input !== 'string' || input.startsWith('@') || statSync(input, { throwIfNoEntry: false })?.isFile() === true;
  if (typeof output !== 'string' || [given].flat().every(isListed)) return;
  const folder = resolve(dirname(output));
  if (paths.some((path) => resolve(dirname(path)) === folder))
    throw badOption(`${output}: is among the inputs, so later shares would read it; write to another folder`);
}
