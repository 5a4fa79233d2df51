// How a job divides its memory, and how large its blocks are. None of this changes a value.
import { totalmem } from 'node:os';
import { PointbinError } from '../base/errors.ts';
import { formatCount, MEGABYTE } from '../base/format.ts';
import { entryBytes } from '../base/spill/entries.ts';
import type { Window } from '../region/region.ts';
import { type Blocks, blocksOf, MOST_CELLS_IN_BLOCK } from './blocks.ts';
import type { Recipe } from './recipe.ts';

export const MOST_CELLS = 2 ** 40;
/** As many as a GeoTIFF has bands. */
const MOST_LEVELS = 2 ** 16 - 1;

/** A block's values are ordered within the processor's cache when there are no more than this. */
const POINTS_IN_CACHE = 2 ** 17;
const LARGEST_STATE = 4 * MEGABYTE;
/** With more blocks than this, even stepping over the empty ones takes a while. */
const MANY_BLOCKS = 2 ** 22;
const MOST_LOG_ENTRIES = 2 ** 30;
/** What one crowded cell may take of the allowance beyond the budget. */
const CELL_ALLOWANCE = 64 * MEGABYTE;

export interface Budget {
  readonly blocks: Blocks;
  /** Bytes for running state, for logs and for finished blocks. */
  readonly state: number;
  readonly logs: number;
  readonly finished: number;
  /** A block changes to running state when its log has this share of the state's size. */
  readonly logShare: number;
  /** The most points that a thread orders at once. A block with more is finished in pieces. */
  readonly pointsAtOnce: number;
  readonly pointsInCell: number;
}

export interface Demand {
  readonly recipe: Recipe;
  readonly window: Window;
  readonly levels: number;
  /** A guess at the points in a column of cells, where there are any. */
  readonly density: number;
  /** The share of the window to keep in memory at most, from 0 to 1. */
  readonly share: number;
}

export function planBudget(demand: Demand, memory: number, threads: number): Budget {
  const { recipe, window, levels, density, share } = demand;
  const columns = window.rows * window.cols;
  if (columns * levels > MOST_CELLS || levels > MOST_LEVELS) throw tooLarge(window, levels);
  const isOrdered = recipe.ordered.length > 0;
  const bytesPerEntry = entryBytes(recipe.channels.length);
  // Where cells have few points, those take less memory than running state does, and any thread can finish them.
  const isSparse = density * bytesPerEntry < levels * recipe.bytesPerCell;
  const forState = isOrdered ? 0 : isSparse ? 1 / 4 : 3 / 4;
  const whole = isOrdered ? columns * density * bytesPerEntry : columns * levels * recipe.bytesPerCell;
  const held = Math.min(memory / 2, totalmem() / 2, share < 1 ? share * whole : Infinity);
  const pointsAtOnce = Math.floor(memory / 8 / threads / bytesToOrder(recipe));
  return {
    blocks: chooseBlocks(demand, isOrdered ? Math.min(POINTS_IN_CACHE, pointsAtOnce / 2) : Infinity),
    state: held * forState,
    logShare: isSparse ? 1 : 1 / 8,
    logs: Math.min(held * (1 - forState), MOST_LOG_ENTRIES * bytesPerEntry),
    finished: Math.min(memory / 8, share < 1 ? held : Infinity),
    pointsAtOnce: isOrdered ? pointsAtOnce : Infinity,
    pointsInCell: isOrdered ? Math.min(memory, memory / 4 + CELL_ALLOWANCE) / bytesToOrder(recipe) : Infinity,
  };
}

/** Per point. A statistic that needs the input's order sorts a copy. */
function bytesToOrder({ ordered }: Recipe): number {
  return ordered.some(({ outputs }) => outputs[0].statistic.needs === 'input order') ? 16 : 8;
}

/** The largest blocks that stay within the limits, and no larger than the window needs. */
function chooseBlocks({ recipe, window, levels, density }: Demand, mostPoints: number): Blocks {
  let blocks = blocksOf(window, levels, 0);
  while (blocks.count > 1) {
    const larger = blocksOf(window, levels, blocks.shift + 1);
    const isHeavy =
      larger.cells * recipe.bytesPerCell > LARGEST_STATE || (larger.cells / levels) * density > mostPoints;
    if (larger.cells > MOST_CELLS_IN_BLOCK || (isHeavy && blocks.count <= MANY_BLOCKS)) break;
    blocks = larger;
  }
  return blocks;
}

function tooLarge({ rows, cols }: Window, levels: number): PointbinError {
  const size = [cols, rows, ...(levels > 1 ? [levels] : [])].map(formatCount).join(' x ');
  const limit = levels > MOST_LEVELS ? `${formatCount(MOST_LEVELS)} levels` : `${formatCount(MOST_CELLS)} cells`;
  const remedy = 'use a coarser resolution, or give bounds that leave out stray points';
  return new PointbinError('LIMIT', `a grid of ${size} cells is over the limit of ${limit}; ${remedy}`);
}

export function crowdedCell(points: number, recipe: Recipe): PointbinError {
  const bytes = points * bytesToOrder(recipe);
  const memory = Math.ceil(Math.max(bytes, 4 * (bytes - CELL_ALLOWANCE)) / MEGABYTE);
  const size = `one cell has ${formatCount(points)} points or more, which are too many to put in order in this memory`;
  return new PointbinError('LIMIT', `${size}; give \`memory: ${memory}\` or more, or use a finer resolution`);
}
