import type { Member } from '../points/cloud-types.ts';
import { isEmptyBox } from '../region/box.ts';
import { type Blocks, blockWindow } from './blocks.ts';
import { type Lattice, reachOf } from './cells.ts';

/** When blocks can be finished: after the last input whose header says it reaches them. So tiles need little memory. */
export interface Schedule {
  /** Takes a block that has just had its first point. */
  enrol(block: number): void;
  /** The blocks that only inputs before this one reach. Each is returned once. */
  dueBefore(member: number): number[];
}

export async function scheduleFor(members: readonly Member[], lattice: Lattice, blocks: Blocks): Promise<Schedule> {
  const { default: Flatbush } = await import('flatbush');
  const index = new Flatbush(members.length);
  const bounded = members.map(({ bounds }) => bounds !== null && !isEmptyBox(bounds));
  for (const [at, { bounds }] of members.entries()) {
    if (bounds && bounded[at]) index.add(bounds.min[0], bounds.min[1], bounds.max[0], bounds.max[1]);
    else index.add(lattice.west, lattice.north, lattice.west, lattice.north);
  }
  index.finish();
  const lastUnbounded = members.findLastIndex(({ bounds }) => bounds === null);
  const byLastMember = members.map((): number[] => []);
  let next = 0;
  return {
    enrol(block) {
      const { min, max } = reachOf(lattice, blockWindow(blocks, block));
      const reaching = index.search(min[0], min[1], max[0], max[1], (at) => bounded[at]);
      byLastMember[reaching.reduce((last, at) => Math.max(last, at), Math.max(lastUnbounded, next))].push(block);
    },
    dueBefore(member) {
      const due = byLastMember.slice(next, member).flatMap((enrolled) => enrolled.splice(0));
      next = member;
      return due;
    },
  };
}
