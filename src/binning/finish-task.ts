import type { Entries } from '../base/spill/entries.ts';
import { type Log, LogReader } from '../base/spill/logs.ts';
import type { SpillHandle } from '../base/spill/store.ts';
import type { Task } from '../base/threads/task.ts';
import type { Blocks } from './blocks.ts';
import { Finisher } from './finisher.ts';
import type { BandPlan } from './methods.ts';
import { type PackedBlock, packBlock } from './packed-block.ts';
import { recipeFor } from './recipe.ts';

export interface FinishSetup {
  readonly bands: readonly BandPlan[];
  readonly blocks: Blocks;
  readonly arena: Entries;
}

/** Finishes a block from its log. `fd` is the file of the logs. */
export const finishTask: Task<FinishSetup, { log: Log; spilled: SpillHandle | undefined }, PackedBlock> = {
  name: 'finish',
  releases: ({ bytes }) => [bytes.buffer as ArrayBuffer],
  start({ bands, blocks, arena }) {
    const finisher = new Finisher(recipeFor(bands), blocks.cells);
    const reader = new LogReader(arena);
    return { run: ({ log, spilled }) => packBlock(finisher.fromLog(reader.stretchesOf(log, spilled)), blocks, bands) };
  },
};
