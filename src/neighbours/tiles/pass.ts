// The main thread's half of a neighbour stage: plans the tiles, hands them out, and files the answers by part.

import { PointbinError } from '../../base/errors.ts';
import { formatCount, formatNumber, MEGABYTE } from '../../base/format.ts';
import type { Run } from '../../base/run.ts';
import { type Spilled, SpillReader } from '../../base/spill/store.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import type { Job } from '../../base/threads/pool.ts';
import type { HeldCloud } from '../../points/held/held-cloud.ts';
import { layAnswers } from '../../points/held/part.ts';
import { PartBuffers } from '../../points/part-buffers.ts';
import type { Box } from '../../region/box.ts';
import { Atlas, atlasDataOf } from './atlas.ts';
import { mostPointsInTile, type PlannedTile, planTiles, type TileRule } from './plan-tiles.ts';
import type { PointSetup, PointTask } from './point-task.ts';

export interface PointPass<Settings> extends Omit<PointSetup<Settings>, 'atlas'> {
  /** Its name in the progress. */
  readonly stage: string;
  readonly task: PointTask<Settings>;
  readonly tiling?: TileRule;
  /** Only the tiles that meet this are worked on. */
  readonly window?: Box;
}

export interface PassResult {
  readonly asked: number;
  readonly answered: number;
  /** The rows of answers for each part of the cloud. */
  readonly pieces: readonly (readonly Spilled[])[];
}

/** What a tile's point takes while it is worked on, and the part of the allowance beyond the budget that tiles may use. */
const BYTES_PER_POINT = 120;
const TILE_ALLOWANCE = 128 * MEGABYTE;
/** Work on fewer points ends before a worker would have started. */
const LEAST_POINTS_TO_SPREAD = 50_000;

export async function runPass<Settings>(held: HeldCloud, pass: PointPass<Settings>, run: Run): Promise<PassResult> {
  const { stage, task, tiling = {}, window, ...setup } = pass;
  const atlas = atlasDataOf(held);
  const tiles = planTiles(new Atlas(atlas), tiling, mostPointsInTile(run), window);
  if (task.needsWholeTile) for (const tile of tiles) requireRoom(tile, run);
  const result = { asked: 0, answered: 0, pieces: held.parts.map((): Spilled[] => []) };
  const job = run.pool.open(task, { ...setup, atlas });
  await eachTile(
    tiles,
    stage,
    run,
    job,
    ({ rect }) => rect,
    ({ asked, answered, pieces }) => {
      result.asked += asked;
      result.answered += answered;
      for (const { part, rows } of pieces) result.pieces[part].push(rows);
    },
  );
  return result;
}

/** Runs a job on each tile and closes it. `take` gets the outputs in the order of the tiles. */
export async function eachTile<T extends PlannedTile, Input, Output>(
  tiles: readonly T[],
  stage: string,
  run: Run,
  job: Job<Input, Output>,
  inputOf: (tile: T) => Input,
  take: (output: Output, tile: T) => void,
): Promise<void> {
  const total = tiles.reduce((sum, { points }) => sum + points, 0);
  try {
    if (tiles.length > 1 && total >= LEAST_POINTS_TO_SPREAD) await run.pool.spread();
    let [at, done] = [0, 0];
    // Outputs are small and tiles differ much in cost, so all may be under way at once.
    for await (const output of mapInOrder(
      tiles,
      (tile) => job.run(inputOf(tile)),
      () => Infinity,
    )) {
      done += tiles[at].points;
      take(output, tiles[at++]);
      run.progress({ stage, fraction: done / total });
    }
  } finally {
    await job.close();
  }
}

export function requireRoom({ rect, points }: PlannedTile, { memory }: Run): void {
  if (points * BYTES_PER_POINT <= memory / 2 + TILE_ALLOWANCE) return;
  const needed = Math.ceil((2 * (points * BYTES_PER_POINT - TILE_ALLOWANCE)) / MEGABYTE);
  const problem = `about ${formatCount(Math.round(points))} points are at one place (${formatNumber(rect.west)}, ${formatNumber(rect.south)})`;
  throw new PointbinError(
    'LIMIT',
    `${problem}; thin them first with \`unique\` or \`thin\`, or give \`memory: ${needed}\``,
  );
}

/** The first answer for each point of a part, NaN where it has none. The array lasts until the next call. */
export function answerReader(
  held: HeldCloud,
  { pieces }: Pick<PassResult, 'pieces'>,
  width = 1,
): (part: number) => Float64Array {
  const [reader, buffers] = [new SpillReader(held.store), new PartBuffers()];
  const names = Array.from({ length: width }, (_, at) => `${at}`);
  return (at) => {
    const part = held.parts[at];
    const values = buffers.columns(1, part.count)[0].subarray(0, part.count).fill(Number.NaN);
    layAnswers(reader, { ...part, answers: [{ names, pieces: pieces[at] }] }, names[0], values);
    return values;
  };
}
