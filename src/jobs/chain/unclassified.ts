// Whether `ifUnclassified` holds.

import type { Run } from '../../base/run.ts';
import { readColumnsOf } from '../../points/batch-task.ts';
import { GROUND } from '../../points/classes.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import type { HeldCloud } from '../../points/held/held-cloud.ts';
import { type ChainOptions, CLASSIFY_OPTIONS } from './options.ts';

/** A classified cloud nearly always has ground among so many points. */
const GLANCE = 100_000;

export function classifiedNote(steps: readonly string[]): string {
  return `the input has no ground points, so its ${steps.filter((step) => step !== 'reset').join(' and ')} ${steps.length > 1 ? 'were' : 'was'} classified`;
}

/**
 * The options without `ifUnclassified`, where that can be settled by a glance, which spares holding all points. Shares
 * have to agree, so with `mustSettle` the input is read until it is.
 */
export async function settleClassifying<Options extends ChainOptions>(
  cloud: Cloud,
  options: Options,
  mustSettle: boolean,
  run: Run,
): Promise<Options> {
  if (!options.ifUnclassified) return options;
  const selection = mustSettle ? {} : { count: GLANCE };
  for await (const { columns } of readColumnsOf({ cloud, selection }, ['classification'], 'looking for ground', run)) {
    if (columns[0].includes(GROUND))
      return {
        ...options,
        ...Object.fromEntries(
          Object.keys(CLASSIFY_OPTIONS)
            .filter((key) => key !== 'neighbours')
            .map((key) => [key, undefined]),
        ),
      };
  }
  return mustSettle ? { ...options, ifUnclassified: undefined } : options;
}

/** An input of this many points without any ground was not classified, or is all roof or water. */
const MANY_POINTS = 10_000;

export function warnOfBareInputs(held: HeldCloud, groundCounts: readonly number[], run: Run): void {
  const read = groundCounts.map(() => 0);
  for (const { member, origin } of held.parts) read[member] += origin.read;
  const bare = held.origin.members.filter(
    ({ count }, at) => groundCounts[at] === 0 && read[at] >= Math.max(MANY_POINTS, count ?? 0),
  );
  if (bare.length === 0 || groundCounts.every((count) => count === 0)) return;
  const others = bare.length > 1 ? ` (and ${bare.length - 1} more)` : '';
  run.warn(
    `${bare[0].name}${others}: has no ground points, unlike other inputs; \`classify: 'ground'\` finds them in all`,
  );
}
