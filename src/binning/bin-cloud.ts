// The engine. Threads decode, select and locate parts; the main thread takes their points in input order, which is why
// values do not depend on the number of threads, the memory or the window.
import { PointbinError } from '../base/errors.ts';
import { checkBetween } from '../base/options/checks.ts';
import type { Run } from '../base/run.ts';
import type { Entries } from '../base/spill/entries.ts';
import type { PartOrder } from '../points/batch-reader.ts';
import { HIGH_NOISE, LOW_NOISE } from '../points/classes.ts';
import type { Cloud } from '../points/cloud-types.ts';
import { planReading, readCloud } from '../points/read-cloud.ts';
import type { Selection } from '../points/select/selection.ts';
import type { Raster } from '../raster/raster.ts';
import { type Box, flatBox, isEmptyBox } from '../region/box.ts';
import type { Region, Window } from '../region/region.ts';
import { type Budget, planBudget } from './budget.ts';
import { type EdgeRule, latticeOf, reachOf } from './cells.ts';
import { FinishedBlocks, OCCUPANCY } from './finished-blocks.ts';
import { type Located, locateTask } from './locate-task.ts';
import { type BandPlan, bandTypes } from './methods.ts';
import { OpenBlocks } from './open-blocks.ts';
import { type Recipe, recipeFor } from './recipe.ts';
import { scheduleFor } from './schedule.ts';
import { STATISTICS } from './statistics/table.ts';
import { Tally } from './tally.ts';

export interface BinJob {
  readonly region: Region;
  /** Whether z picks a level. If not, the region has one. */
  readonly isVolume: boolean;
  readonly edges: EdgeRule;
  readonly selection: Selection;
  readonly bands: readonly BandPlan[];
  /** The cells to compute. Default: all. They get the same values as in the whole region. */
  readonly window?: Window;
  /** The percentage of the grid to keep in memory at most; the points of the rest wait in a temporary file. */
  readonly percent?: number;
  /** Measure the extent of the points read. */
  readonly measures?: boolean;
  /** The region is far larger than the points, so it says nothing of their density. */
  readonly isVast?: boolean;
  /** Count the noise and withheld points that are binned. */
  readonly watchesNoise?: boolean;
}

export interface Binned extends Omit<Tally, 'add'> {
  /** Of the job's window. The caller closes it. */
  readonly raster: Raster;
  /** Its cells that have points. */
  readonly occupied: number;
}

/** Taken for a stream, whose length is unknown. */
const USUAL_DENSITY = 16;

export async function binCloud(cloud: Cloud, job: BinJob, run: Run): Promise<Binned> {
  const { region, isVolume, window = { row: 0, col: 0, rows: region.rows, cols: region.cols }, percent = 100 } = job;
  const recipe = recipeFor(job.bands.map((band) => fitToGrid(band, job)));
  const share = checkBetween(percent, 'percent', 1, 100) / 100;
  const demand = {
    recipe,
    window,
    levels: isVolume ? region.levels : 1,
    density: job.isVast ? USUAL_DENSITY : densityOf(cloud, region),
    share,
  };
  const budget = planBudget(demand, run.memory, run.pool.size);
  const trustsHeaders = cloud.members.length > 1 && cloud.rereadable;
  const binned = trustsHeaders && (await binOnce(cloud, job, { recipe, budget, trustsHeaders }, run));
  return binned || ((await binOnce(cloud, job, { recipe, budget, trustsHeaders: false }, run)) as Binned);
}

function fitToGrid(band: BandPlan, { region, isVolume }: BinJob): BandPlan {
  const { parameter, proportional } = STATISTICS[band.statistic];
  if (proportional && !isVolume) {
    throw new PointbinError('BAD_OPTION', `the method ${band.name} needs levels; use pointbin voxel`);
  }
  return parameter === 'cell area' ? { ...band, parameter: region.xresolution * region.yresolution } : band;
}

function densityOf({ estimatedCount, bounds }: Cloud, region: Region): number {
  const { min, max } =
    bounds && !isEmptyBox(bounds) ? bounds : flatBox(region.west, region.south, region.east, region.north);
  const cells = (1 + (max[0] - min[0]) / region.xresolution) * (1 + (max[1] - min[1]) / region.yresolution);
  return estimatedCount ? estimatedCount / cells : USUAL_DENSITY;
}

interface Attempt {
  readonly recipe: Recipe;
  readonly budget: Budget;
  /** Finish each block as soon as the headers say that no more points will reach it. */
  readonly trustsHeaders: boolean;
}

/** Gives up, with a warning, when a point reaches a block that was finished on trust. */
async function binOnce(cloud: Cloud, job: BinJob, attempt: Attempt, run: Run): Promise<Binned | undefined> {
  const { recipe, budget } = attempt;
  const finished = new FinishedBlocks(budget.blocks, recipe.bands, budget.finished, run.tmp);
  const open = new OpenBlocks(recipe, budget, finished, run);
  let binned: Binned | undefined;
  try {
    const tally = await addPoints(cloud, job, attempt, open, run);
    if (!tally) return undefined;
    await open.finishAll((fraction) => run.progress({ stage: 'finishing', fraction }));
    binned = { ...tally, raster: rasterOf(finished, cloud, job), occupied: finished.occupied };
    return binned;
  } finally {
    await open.close();
    if (!binned) finished.close();
  }
}

async function addPoints(
  cloud: Cloud,
  { region, edges, isVolume, selection, measures, watchesNoise = false }: BinJob,
  { recipe: { channels }, budget: { blocks }, trustsHeaders }: Attempt,
  open: OpenBlocks,
  run: Run,
): Promise<Tally | undefined> {
  const axes = isVolume ? 'xyz' : 'xy';
  const dimensions = [...new Set([...axes, ...channels.flatMap(({ dimension }) => dimension ?? [])])];
  const sought = watchesNoise ? { classification: [LOW_NOISE, HIGH_NOISE], withheld: [1] } : undefined;
  const measure = measures || cloud.members.length > 1 ? axes : undefined;
  const reading = planReading(
    cloud,
    { dimensions, optional: Object.keys(sought ?? {}), sought, selection, measure },
    run,
  );
  const lattice = latticeOf(region, edges);
  const window: Box = reachOf(lattice, blocks.window);
  const locating = run.pool.open(locateTask, { reading, lattice, blocks, isVolume, channels, watchesNoise });
  const spares: Entries[] = [];
  const work = (order: PartOrder): Promise<Located> => locating.run({ order, spare: spares.pop() });
  const schedule = trustsHeaders ? await scheduleFor(cloud.members, lattice, blocks) : undefined;
  const tally = new Tally();
  try {
    for await (const { member, output } of readCloud(cloud, { stage: 'binning', reading, window, work }, run)) {
      if (schedule) await open.finish(schedule.dueBefore(member));
      const { entries, groups } = output;
      for (let at = 0; at < groups.length; at += 2) {
        const block = groups[at];
        if (open.isClosed(block)) {
          run.warn(
            `${cloud.members[member].name}: has points beyond the bounds in its header; reading the input again`,
          );
          return undefined;
        }
        if (schedule && !open.has(block)) schedule.enrol(block);
        open.add(block, entries, at > 0 ? groups[at - 1] : 0, groups[at + 1]);
      }
      spares.push(entries);
      tally.add(output, cloud.members[member], region);
    }
    return tally;
  } finally {
    await locating.close();
  }
}

function rasterOf(finished: FinishedBlocks, { crs }: Cloud, { region, window, isVolume, bands }: BinJob): Raster {
  const types = bandTypes(bands, finished.largest);
  const rasterFrom = (first: number, named: Raster['bands']): Raster => ({
    region: window ? region.crop(window) : region,
    isVolume,
    crs,
    bands: named,
    metadata: {},
    read: async (band, level, part, into) => finished.read(first + band, level, part, into),
    constant: (band, level, part) => finished.constant(first + band, level, part),
    close: async () => finished.close(),
  });
  const occupancy = rasterFrom(OCCUPANCY, [{ name: 'occupancy', type: 'int32' }]);
  return {
    ...rasterFrom(
      0,
      bands.map(({ name }, at) => ({ name, type: types[at] })),
    ),
    occupancy,
  };
}
