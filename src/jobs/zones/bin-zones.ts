// Zones go through the engine that bins cells, as the cells of a made-up square grid. So they have its statistics, its
// budget and its one answer for any number of threads.
import { PointbinError } from '../../base/errors.ts';
import type { Run } from '../../base/run.ts';
import type { Entries } from '../../base/spill/entries.ts';
import { type Blocks, blockWindow } from '../../binning/blocks.ts';
import { planBudget } from '../../binning/budget.ts';
import { FinishedBlocks } from '../../binning/finished-blocks.ts';
import type { Located } from '../../binning/locate-task.ts';
import type { BandPlan } from '../../binning/methods.ts';
import { OpenBlocks } from '../../binning/open-blocks.ts';
import { type Channel, recipeFor } from '../../binning/recipe.ts';
import type { PointCounts } from '../../binning/tally.ts';
import type { PartOrder } from '../../points/batch-reader.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { planReading, readCloud } from '../../points/read-cloud.ts';
import { boxArea } from '../../region/polygon/polygon.ts';
import type { Flow } from '../chain/flow.ts';
import { zoneTask } from './zone-task.ts';
import { boxOfZone, type Zones } from './zones.ts';

interface Tally {
  readonly points: PointCounts;
  noise: number;
  withheld: number;
}

export interface BinnedZones extends Tally {
  /** For each band, the value of each zone; NaN for none. */
  readonly values: readonly Float64Array[];
  /** The zones that have points. */
  readonly occupied: number;
}

/** Taken when the headers do not tell. */
const USUAL_POINTS_IN_ZONE = 2000;

export async function binZones(flow: Flow, zones: Zones, bands: readonly BandPlan[], run: Run): Promise<BinnedZones> {
  const recipe = recipeFor(bands);
  const side = Math.ceil(Math.sqrt(zones.count));
  const window = { row: 0, col: 0, rows: side, cols: side };
  const demand = { recipe, window, levels: 1, density: pointsInZone(flow.cloud, zones), share: 1 };
  const budget = planBudget(demand, run.memory, run.pool.size);
  const finished = new FinishedBlocks(budget.blocks, bands, budget.finished, run.tmp);
  const open = new OpenBlocks(recipe, budget, finished, run);
  try {
    const tally = await addPoints(flow, { zones, blocks: budget.blocks, channels: recipe.channels }, open, run);
    await open.finishAll((fraction) => run.progress({ stage: 'finishing', fraction }));
    const values = bands.map((_, band) => valuesOf(finished, budget.blocks, band).subarray(0, zones.count));
    return { ...tally, values, occupied: finished.occupied };
  } catch (error) {
    if (!(error instanceof PointbinError && error.message.startsWith('one cell'))) throw error;
    const message = error.message.replace('one cell', 'one zone').replace('a finer resolution', 'smaller zones');
    throw new PointbinError(error.code, message);
  } finally {
    await open.close();
    finished.close();
  }
}

function pointsInZone({ estimatedCount, bounds }: Cloud, zones: Zones): number {
  let area = 0;
  for (let zone = 0; zone < zones.count; zone++) if (zones.areas[zone] !== 0) area += boxArea(boxOfZone(zones, zone));
  if (!estimatedCount || !bounds) return USUAL_POINTS_IN_ZONE;
  return estimatedCount * Math.min(area / zones.count / boxArea(bounds), 1) || 1;
}

async function addPoints(
  { cloud, selection }: Flow,
  setup: { zones: Zones; blocks: Blocks; channels: readonly Channel[] },
  open: OpenBlocks,
  run: Run,
): Promise<Tally> {
  const { outline } = setup.zones;
  const dimensions = [...new Set(['x', 'y', ...setup.channels.flatMap(({ dimension }) => dimension ?? [])])];
  const optional = selection.classes || selection.dropsNoise ? [] : ['classification', 'withheld'];
  const reading = planReading(cloud, { dimensions, optional, selection }, run);
  const job = run.pool.open(zoneTask, { ...setup, reading });
  const spares: Entries[] = [];
  const work = (order: PartOrder): Promise<Located> => job.run({ order, spare: spares.pop() });
  const pass = { stage: 'binning', reading, window: outline.box, outline, work };
  const tally = { points: { read: 0, filtered: 0, outside: 0, binned: 0 }, noise: 0, withheld: 0 };
  try {
    for await (const { output } of readCloud(cloud, pass, run)) {
      const { entries, groups } = output;
      for (let at = 0; at < groups.length; at += 2)
        open.add(groups[at], entries, at > 0 ? groups[at - 1] : 0, groups[at + 1]);
      spares.push(entries);
      count(output, tally);
    }
    return tally;
  } finally {
    await job.close();
  }
}

function count({ report: { read }, binned, outside, noise, withheld }: Located, tally: Tally): void {
  tally.points.read += read;
  tally.points.filtered += read - outside - binned;
  tally.points.outside += outside;
  tally.points.binned += binned;
  tally.noise += noise;
  tally.withheld += withheld;
}

function valuesOf(finished: FinishedBlocks, blocks: Blocks, band: number): Float64Array {
  const values = new Float64Array(blocks.count * blocks.cells);
  for (let block = 0; block < blocks.count; block++)
    finished.read(band, 0, blockWindow(blocks, block), values.subarray(block * blocks.cells));
  return values;
}
