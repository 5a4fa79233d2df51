// The inputs of a job that go to each output: all of them, or with {name} one each.

import { badOption } from '../../base/errors.ts';
import { checkOutputAnywhere } from '../../base/output-file.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { parseSubset } from '../bin/share.ts';
import type { ConvertSettings, PointOutput } from './options.ts';
import { formatFor, isPerInput } from './output.ts';

export interface Destination {
  readonly output: PointOutput;
  /** An index into the cloud's members; absent for all. */
  readonly member?: number;
}

const EXTENSIONS = /(\.copc)?\.[a-z\d]+(\.gz)?$/i;

/** An input's name without folder and extensions. An EPT set goes by its folder. */
function stemOf(name: string): string {
  const path = name.replaceAll('\\', '/').replace(/\/ept\.json$/, '.ept');
  return path.slice(path.lastIndexOf('/') + 1).replace(EXTENSIONS, '');
}

export function destinationsOf({ members, paths }: Cloud, options: ConvertSettings): Destination[] {
  const { output, subset, tile } = options;
  if (!isPerInput(options)) return [{ output }];
  const all = members.map(({ name }, member) => ({
    member,
    output: (output as string).split('{name}').join(stemOf(name)),
  }));
  const seen = new Map<string, number>();
  for (const { member, output: path } of all) {
    const other = members[seen.get(path) ?? -1];
    if (other)
      throw badOption(`${other.name} and ${members[member].name} would both be written to ${path}; convert them apart`);
    seen.set(path, member);
  }
  const { index, count } = subset === undefined ? { index: 1, count: 1 } : parseSubset(subset);
  const own = all.slice(Math.floor((all.length * (index - 1)) / count), Math.floor((all.length * index) / count));
  if (tile === undefined && formatFor(options) !== 'ept')
    for (const { output: path } of own) checkOutputAnywhere(path, options, paths);
  return own;
}

/** The cloud of a destination's inputs. */
export function cloudFor(cloud: Cloud, { member }: Destination): Cloud {
  if (member === undefined) return cloud;
  const { name, bounds, count, estimatedCount } = cloud.members[member];
  return { ...cloud, name, bounds, count, estimatedCount, members: [cloud.members[member]], firstMember: member };
}
