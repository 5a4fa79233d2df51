// The main thread's share of binning: takes located points in input order, and finishes blocks.

import type { Run } from '../base/run.ts';
import { type Entries, entryBytes } from '../base/spill/entries.ts';
import { type Log, LogReader, LogStore, newLog } from '../base/spill/logs.ts';
import type { SpillHandle } from '../base/spill/store.ts';
import { mapInOrder } from '../base/threads/ordered.ts';
import type { Job } from '../base/threads/pool.ts';
import { type Budget, crowdedCell } from './budget.ts';
import type { Workshop } from './crowded-block.ts';
import { finishTask } from './finish-task.ts';
import type { FinishedBlocks } from './finished-blocks.ts';
import { Finisher } from './finisher.ts';
import { type PackedBlock, packBlock } from './packed-block.ts';
import { accumulate, newState, type Recipe, type RunningState } from './recipe.ts';

/** Every block starts as a log, which suits a sparse one. It changes to running state if the recipe and budget allow. */
interface OpenBlock {
  readonly log: Log;
  state?: RunningState;
}

export class OpenBlocks {
  readonly #blocks = new Map<number, OpenBlock>();
  readonly #shop: Workshop;
  readonly #finished: FinishedBlocks;
  readonly #run: Run;
  readonly #reader: LogReader;
  readonly #job: Job<{ log: Log; spilled: SpillHandle | undefined }, PackedBlock>;
  readonly #pointsForState: number;
  readonly #spareStates: RunningState[] = [];
  #statesLeft: number;
  #isEnding = false;
  /** The blocks of the latest call of `finish`, and the work on them. */
  #closing = new Set<number>();
  #finishing = Promise.resolve();

  constructor(recipe: Recipe, budget: Budget, finished: FinishedBlocks, run: Run) {
    const { blocks } = budget;
    const logs = new LogStore(recipe.channels.length, budget.logs, run.tmp);
    const stateBytes = blocks.cells * recipe.bytesPerCell;
    this.#shop = { recipe, budget, logs, finisher: new Finisher(recipe, blocks.cells) };
    this.#finished = finished;
    this.#run = run;
    this.#reader = new LogReader(logs.arena);
    this.#job = run.pool.open(finishTask, { bands: recipe.bands, blocks, arena: logs.arena });
    this.#pointsForState = (budget.logShare * stateBytes) / entryBytes(recipe.channels.length);
    this.#statesLeft = budget.state > 0 ? Math.floor(budget.state / stateBytes) : 0;
  }

  has(number: number): boolean {
    return this.#blocks.has(number);
  }

  add(number: number, entries: Entries, start: number, end: number): void {
    const { recipe, budget, logs } = this.#shop;
    const block = this.#blocks.get(number) ?? { log: newLog() };
    this.#blocks.set(number, block);
    const count = block.log.count + end - start;
    if (!block.state && count >= this.#pointsForState && this.#statesLeft > 0) block.state = this.#stateFrom(block.log);
    if (block.state) accumulate(recipe, block.state, entries, start, end);
    else if (count / budget.blocks.cells > budget.pointsInCell) throw crowdedCell(count / budget.blocks.cells, recipe);
    else logs.append(block.log, entries, start, end);
  }

  /** Whether the block has been given to `finish`. */
  isClosed(number: number): boolean {
    return this.#closing.has(number) || this.#finished.has(number);
  }

  /** Starts to finish blocks that will get no more points. Where memory allows, that goes on while others get theirs. */
  async finish(numbers: readonly number[], onProgress?: (fraction: number) => void): Promise<void> {
    if (numbers.length === 0) return;
    await this.#finishing;
    const { recipe, budget, logs } = this.#shop;
    const blockOf = (number: number): OpenBlock => this.#blocks.get(number) as OpenBlock;
    const isCrowded = (number: number): boolean => blockOf(number).log.count > budget.pointsAtOnce;
    let done = 0;
    const keep = (number: number, packed: PackedBlock): void => {
      logs.release(blockOf(number).log);
      this.#blocks.delete(number);
      this.#finished.add(number, packed);
      onProgress?.(++done / numbers.length);
    };
    const [crowded, others] = [numbers.filter(isCrowded), numbers.filter((number) => !isCrowded(number))];
    const pack = async (number: number): Promise<[number, PackedBlock]> => [number, await this.#pack(blockOf(number))];
    const packOthers = async (): Promise<void> => {
      for await (const [number, packed] of mapInOrder(others, pack, () => this.#run.pool.depth)) keep(number, packed);
    };
    const hasRoom = logs.pin(others.map((number) => blockOf(number).log));
    this.#closing = new Set(others);
    this.#finishing = packOthers();
    // Its failure is heard when it is next awaited.
    this.#finishing.catch(() => undefined);
    if (!hasRoom || crowded.length > 0) await this.#finishing;
    for (const number of crowded) {
      const { finishCrowded } = await import('./crowded-block.ts');
      keep(
        number,
        packBlock(await finishCrowded(blockOf(number).log, this.#shop, this.#run), budget.blocks, recipe.bands),
      );
    }
  }

  /** Finishes every block, after the last point. */
  async finishAll(onProgress: (fraction: number) => void): Promise<void> {
    await this.#finishing;
    this.#isEnding = true;
    await this.finish([...this.#blocks.keys()], onProgress);
    await this.#finishing;
  }

  async close(): Promise<void> {
    await this.#finishing.catch(() => undefined);
    await this.#job.close();
    this.#shop.logs.close();
  }

  #stateFrom(log: Log): RunningState {
    const { recipe, budget, logs } = this.#shop;
    const state = this.#spareStates.pop()?.map((numbers) => numbers.fill(0)) ?? newState(recipe, budget.blocks.cells);
    this.#statesLeft--;
    this.#reader.stretchesOf(
      log,
      logs.spilled,
    )((entries, start, end) => accumulate(recipe, state, entries, start, end));
    logs.release(log);
    return state;
  }

  async #pack({ log, state }: OpenBlock): Promise<PackedBlock> {
    const { recipe, budget, logs, finisher } = this.#shop;
    if (!state) return this.#job.run({ log, spilled: logs.spilled });
    await this.#run.checkpoint();
    if (!this.#isEnding) this.#spareStates.push(state);
    this.#statesLeft++;
    return packBlock(
      finisher.fromState(state),
      budget.blocks,
      recipe.bands,
      this.#isEnding ? state[0].buffer : undefined,
    );
  }
}
