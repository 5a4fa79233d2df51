import { existsSync } from 'node:fs';
import type { Warn } from '../../../base/errors.ts';
import type { Cloud } from '../../cloud-types.ts';
import { inputsOf } from '../../write/schema.ts';
import { finishEpt } from './folder.ts';
import { type EptSource, hasSameHeader, isSameSource, readSources, sourceOf } from './sources.ts';

/** The inputs that the EPT at `path` does not have yet. Streams have no name to be known by, and are always new. */
export function withoutKnownInputs(cloud: Cloud, path: string, warn: Warn): Cloud {
  finishEpt(path);
  if (!existsSync(path)) return cloud;
  const known = new Map<string, EptSource[]>();
  const nameOf = (source: EptSource): string => source.path.replace(/^.*[\\/]/, '');
  for (const source of readSources(path)) known.set(nameOf(source), [...(known.get(nameOf(source)) ?? []), source]);
  const isNew = inputsOf(cloud).map((input) => {
    const source = sourceOf(input);
    const hasName = input.isFile || input.name.includes('://');
    const twin = hasName ? known.get(nameOf(source))?.find((any) => isSameSource(any, source)) : undefined;
    if (twin && !hasSameHeader(twin, source))
      warn(`${input.name}: has changed since it went into the EPT, and is skipped; build the EPT again to replace it`);
    return !twin;
  });
  const members = cloud.members.filter((_, at) => isNew[at]);
  const total = (key: 'count' | 'estimatedCount'): number | null =>
    cloud[key] === null ? null : members.reduce((sum, member) => sum + (member[key] ?? 0), 0);
  return { ...cloud, members, count: total('count'), estimatedCount: total('estimatedCount') };
}
