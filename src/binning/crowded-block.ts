// A block with more points than can be ordered at once. One more reading of its log deals it into smaller logs, each of
// a run of cells, so the time stays linear however the points are clustered.
import type { Run } from '../base/run.ts';
import { type Log, LogReader, type LogStore, newLog } from '../base/spill/logs.ts';
import { type Budget, crowdedCell } from './budget.ts';
import { type CellValues, countCells, type Finisher } from './finisher.ts';
import type { Recipe } from './recipe.ts';

export interface Workshop {
  readonly recipe: Recipe;
  readonly budget: Budget;
  readonly logs: LogStore;
  readonly finisher: Finisher;
}

export async function finishCrowded(
  log: Log,
  { recipe, budget, logs, finisher }: Workshop,
  run: Run,
): Promise<CellValues> {
  // Dealing takes pages, and must not be given those that it is reading.
  logs.spill();
  const reader = new LogReader(logs.arena);
  const eachStretch = reader.stretchesOf(log, logs.spilled);
  const counts = new Uint32Array(budget.blocks.cells);
  eachStretch(({ cells }, start, end) => countCells(cells, start, end, counts));

  const pieces = [newLog()];
  let planned = 0;
  const pieceOf = counts.map((count) => {
    if (count > budget.pointsInCell) throw crowdedCell(count, recipe);
    if (planned > 0 && count > 0 && planned + count > budget.pointsAtOnce) {
      pieces.push(newLog());
      planned = 0;
    }
    planned += count;
    return pieces.length - 1;
  });
  eachStretch((entries, start, end) => {
    for (let from = start, to = start + 1; from < end; from = to++) {
      const piece = pieceOf[entries.cells[from]];
      while (to < end && pieceOf[entries.cells[to]] === piece) to++;
      logs.append(pieces[piece], entries, from, to);
    }
  });

  const bands = recipe.bands.length;
  const occupied = counts.reduce((sum, count) => sum + Math.sign(count), 0);
  const whole = { cells: new Uint16Array(occupied), values: new Float64Array(occupied * bands) };
  let done = 0;
  for (const piece of pieces) {
    await run.checkpoint();
    const { cells, values } = finisher.fromLog(reader.stretchesOf(piece, logs.spilled));
    logs.release(piece);
    whole.cells.set(cells, done);
    for (let band = 0; band < bands; band++) {
      whole.values.set(values.subarray(band * cells.length, (band + 1) * cells.length), band * occupied + done);
    }
    done += cells.length;
  }
  return whole;
}
