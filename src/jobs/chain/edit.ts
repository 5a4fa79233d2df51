// What `set` does to a cloud.

import { badOption } from '../../base/errors.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { findDimension, standardName } from '../../points/dimensions.ts';
import type { Selection } from '../../points/select/selection.ts';
import type { ChainOptions } from './options.ts';
import { firstSource } from './work.ts';

/** The assignments, each with the name that the input has for its dimension. */
export async function planEdits(cloud: Cloud, options: ChainOptions, isShare: boolean): Promise<Selection> {
  if (!options.set?.length) return {};
  const { parseAssignments } = await import('../../base/expression/assignment.ts');
  const known = [...((await firstSource(cloud))?.header.dimensions ?? [])];
  const set = parseAssignments(options.set).map((assignment) => {
    const name = findDimension(assignment.name, known) ?? standardName(assignment.name) ?? assignment.name;
    known.push(name);
    return { ...assignment, name };
  });
  if (isShare && options.seed === undefined && set.some(({ isRandom }) => isRandom))
    throw badOption('shares have to draw the same random values; give `seed`');
  return { set, seed: seedOf(options) };
}

/** For a cloud whose x or y is set, of which no header tells. */
export function withoutBounds(cloud: Cloud): Cloud {
  return { ...cloud, bounds: null, members: cloud.members.map((member) => ({ ...member, bounds: null })) };
}

export function seedOf({ seed }: ChainOptions): number {
  return seed ?? Math.floor(Math.random() * 2 ** 32);
}
