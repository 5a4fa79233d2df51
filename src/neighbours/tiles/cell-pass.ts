// The main thread's half of a surface: cuts a grid into blocks, hands them out, and reads the result by window.

import Flatbush from 'flatbush';
import type { Run } from '../../base/run.ts';
import { type Spilled, SpillReader } from '../../base/spill/store.ts';
import type { HeldCloud } from '../../points/held/held-cloud.ts';
import { numbersIn } from '../../points/held/part.ts';
import { overlapOf } from '../../raster/windows.ts';
import type { Region, Window } from '../../region/region.ts';
import { grown } from '../surroundings.ts';
import { Atlas, atlasDataOf } from './atlas.ts';
import { type CellTask, centresRect } from './cell-task.ts';
import { eachTile } from './pass.ts';
import { mostPointsInTile, type PlannedTile } from './plan-tiles.ts';

export interface CellPass<Settings> {
  /** Its name in the progress. */
  readonly stage: string;
  readonly task: CellTask<Settings>;
  readonly settings: Settings;
  readonly region: Region;
  /** The cells to work out. */
  readonly window: Window;
  /** A cell with no point this near is null. */
  readonly reach: number;
}

/** Its windows are counted from the corner of the pass's. It lasts as long as the held cloud. */
export interface Surface {
  /** The cells that are not null. */
  readonly filled: number;
  readonly largest: number;
  read(window: Window, into: Float64Array): void;
  isNull(window: Window): boolean;
}

const MOST_CELLS_IN_TILE = 2 ** 20;

export async function runCellPass<Settings>(held: HeldCloud, pass: CellPass<Settings>, run: Run): Promise<Surface> {
  const { stage, task, settings, region, window: all } = pass;
  const atlas = atlasDataOf(held);
  const tiles = cutIntoTiles(new Atlas(atlas), pass, all, mostPointsInTile(run));
  const { west, north, xresolution, yresolution } = region;
  const job = run.pool.open(task, { atlas, settings, grid: { west, north, xresolution, yresolution } });
  const blocks: { window: Window; values: Spilled }[] = [];
  const totals = { filled: 0, largest: 0 };
  await eachTile(
    tiles,
    stage,
    run,
    job,
    ({ window }) => window,
    ({ values, filled, largest }, { window }) => {
      if (values) blocks.push({ values, window: { ...window, row: window.row - all.row, col: window.col - all.col } });
      totals.filled += filled;
      totals.largest = Math.max(totals.largest, largest);
    },
  );

  // An index cannot be empty.
  const index = new Flatbush(blocks.length + 1);
  for (const {
    window: { row, col, rows, cols },
  } of blocks)
    index.add(col, row, col + cols - 1, row + rows - 1);
  index.add(-1, -1, -1, -1);
  index.finish();
  const blocksIn = ({ row, col, rows, cols }: Window): number[] =>
    index.search(col, row, col + cols - 1, row + rows - 1);
  const reader = new SpillReader(held.store);
  return {
    ...totals,
    isNull: (window) => blocksIn(window).length === 0,
    read(window, into) {
      into.fill(Number.NaN, 0, window.rows * window.cols);
      for (const at of blocksIn(window)) {
        const { window: own, values } = blocks[at];
        const { row, col, rows, cols } = overlapOf(window, own) as Window;
        const lines = numbersIn(
          reader.bytes({ position: values.position + 8 * (row - own.row) * own.cols, length: 8 * rows * own.cols }),
        );
        for (let line = 0, start = col - own.col; line < rows; line++, start += own.cols) {
          into.set(lines.subarray(start, start + cols), (row - window.row + line) * window.cols + col - window.col);
        }
      }
    },
  };
}

function cutIntoTiles(
  atlas: Atlas,
  pass: Pick<CellPass<unknown>, 'region' | 'reach'>,
  window: Window,
  most: number,
): (PlannedTile & { window: Window })[] {
  const { row, col, rows, cols } = window;
  const rect = centresRect(pass.region, window);
  const points = atlas.estimate(rect);
  if (points === 0 && atlas.estimate(grown(rect, pass.reach)) === 0) return [];
  if (rows * cols === 1 || (points <= most && rows * cols <= MOST_CELLS_IN_TILE))
    return [{ rect, points: points + 1, window }];
  const half = Math.floor(Math.max(rows, cols) / 2);
  const halves =
    rows > cols
      ? [
          { ...window, rows: half },
          { ...window, row: row + half, rows: rows - half },
        ]
      : [
          { ...window, cols: half },
          { ...window, col: col + half, cols: cols - half },
        ];
  return halves.flatMap((part) => cutIntoTiles(atlas, pass, part, most));
}
