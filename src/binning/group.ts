// A stable counting sort of located points by block. The loops take only arrays and numbers: V8 compiles those at once,
// and has no object's shape to guess wrong.
import { copyRuns, type Entries } from '../base/spill/entries.ts';
import { type Locator, NO_BLOCK } from './locator.ts';

/** Returns, for each block, its number and where its entries end. */
export function groupByBlock({ runs, starts, blocks }: Locator, from: Entries, to: Entries): number[] {
  const slots = new Map<number, number>();
  const [places, sizes] = [new Int32Array(runs), new Int32Array(runs + 1)];
  countRuns(starts, blocks, slots, places, sizes);
  const groups: number[] = [];
  let end = 0;
  for (const [block, slot] of slots) {
    [sizes[slot], end] = [end, end + sizes[slot]];
    groups.push(block, end);
  }
  placeRuns(starts, places, sizes);
  copyRuns(from.cells, starts, places, to.cells);
  for (const [channel, values] of from.channels.entries()) copyRuns(values, starts, places, to.channels[channel]);
  return groups;
}

/** Gives each run the slot of its block, and counts the points of each slot. */
function countRuns(
  starts: Int32Array,
  blocks: Int32Array,
  slots: Map<number, number>,
  places: Int32Array,
  sizes: Int32Array,
): void {
  for (let run = 0; run < places.length; run++) {
    const slot = blocks[run] === NO_BLOCK ? NO_BLOCK : (slots.get(blocks[run]) ?? slots.size);
    if (slot === slots.size) slots.set(blocks[run], slot);
    if (slot !== NO_BLOCK) sizes[slot] += starts[run + 1] - starts[run];
    places[run] = slot;
  }
}

/** Turns each run's slot into where it goes. */
function placeRuns(starts: Int32Array, places: Int32Array, cursors: Int32Array): void {
  for (let run = 0; run < places.length; run++) {
    const slot = places[run];
    if (slot === NO_BLOCK) continue;
    places[run] = cursors[slot];
    cursors[slot] += starts[run + 1] - starts[run];
  }
}
