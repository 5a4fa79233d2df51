// Text has no bounds. Rather than read it twice, a job bins it into a vast grid around its first point, and crops that:
// blocks without points cost nothing.

import type { Run } from '../../base/run.ts';
import { type BandPlan, isSurface } from '../../binning/methods.ts';
import { recipeFor } from '../../binning/recipe.ts';
import { readColumnsOf } from '../../points/batch-task.ts';
import { isNumbered, setsPlace } from '../../points/select/selection.ts';
import { flatBox } from '../../region/box.ts';
import type { Survey } from './fit-grid.ts';
import type { BinRequest } from './plan.ts';

/** For fewer, a second read takes no time. */
const LEAST_POINTS = 1e6;
/** How far the grid reaches from the first point, in cells. */
const [LEAST_REACH, MOST_REACH] = [2 ** 13, 2 ** 15];

/** Only where each cell's value follows from its own points, and not from where the grid starts. */
export async function guessSurvey(
  request: BinRequest,
  bands: readonly BandPlan[],
  run: Run,
): Promise<Survey | undefined> {
  const { cloud, chain, surveyor, options, given, isVolume, subset } = request;
  const isPlain = chain.isPointwise && !isNumbered(chain.selection) && !setsPlace(chain.selection) && !options.percent;
  const isLocal =
    bands.every((band) => !isSurface(band)) && recipeFor(bands).channels.every(({ dimension }) => dimension);
  const isOpen = !surveyor.hasSurvey && !given.edges && !isVolume && !subset;
  if (!given.cell || !isOpen || !isPlain || !isLocal || (cloud.estimatedCount ?? 0) < LEAST_POINTS) return undefined;
  await run.pool.spread();
  const quiet = { ...run, warn: () => undefined };
  for await (const { columns } of readColumnsOf({ cloud, selection: { count: 1 } }, ['x', 'y'], 'opening', quiet)) {
    const [[x], [y]] = columns;
    const size = Math.max(...given.cell);
    // The allowance for decimal edges grows with the coordinates, so the grid at most doubles them.
    const reach = Math.min(MOST_REACH * Math.min(...given.cell), Math.abs(x), Math.abs(y));
    if (reach >= LEAST_REACH * size) return { count: 0, bounds: flatBox(x - reach, y - reach, x + reach, y + reach) };
  }
  return undefined;
}
