// The stages of `classify`.

import { checkBetween } from '../../base/options/checks.ts';
import type { Run } from '../../base/run.ts';
import { ISOLATED_REACH_METRES } from '../../neighbours/noise/isolated.ts';
import { sparseReach } from '../../neighbours/noise/radius.ts';
import { answerReader, type PassResult, runPass } from '../../neighbours/tiles/pass.ts';
import type { PointTask } from '../../neighbours/tiles/point-task.ts';
import { GROUND, HIGH_NOISE, LOW_NOISE, NEVER_CLASSIFIED, UNCLASSIFIED, WATER } from '../../points/classes.ts';
import type { HeldCloud } from '../../points/held/held-cloud.ts';
import { classOf, reclassed, type Takers, takersTable } from '../../points/held/marks.ts';
import { groundTiling } from '../../terrain/ground/ground.ts';
import { metreOf } from './lengths.ts';
import { DEFAULT_NEIGHBOURS, type NeighbourStage, runStages, type StageContext, totalReach } from './stage.ts';
import { groundTask, isolatedTask, sparseTask, spreadTask } from './tasks.ts';
import { classifiedNote } from './unclassified.ts';

/** Other classes are someone's finding, and are kept. */
const OPEN: Takers = { classes: [NEVER_CLASSIFIED, UNCLASSIFIED, GROUND] };
/** The ground filter's memory grows with the square of this. */
const WIDEST_BUILDING_METRES = 1000;

export function classifyStages(context: StageContext): NeighbourStage[] {
  const { classify = [], ifUnclassified } = context.options;
  const stages = [
    ...(classify.includes('reset') ? [resetStage(context)] : []),
    ...(classify.includes('noise') ? [noiseStage(context)] : []),
    ...(classify.includes('ground') ? [groundStage(context)] : []),
  ];
  if (!ifUnclassified) return stages;
  return [
    {
      reach: totalReach(stages),
      async run(held, window) {
        if (held.countOf({ classes: [GROUND], withheld: true }) > 0) return;
        context.notes.push(classifiedNote(classify));
        await runStages(stages, held, window);
      },
    },
  ];
}

function resetStage({ run }: StageContext): NeighbourStage {
  return {
    reach: 0,
    run(held) {
      held.addClasses();
      return held.remark((marks) => {
        for (let i = 0; i < marks.length; i++) marks[i] = reclassed(marks[i], UNCLASSIFIED);
      }, run);
    },
  };
}

/** Gives each open point the class that `classFor` makes of its answer and its class so far. */
function reclass(
  held: HeldCloud,
  result: PassResult,
  run: Run,
  classFor: (answer: number, former: number) => number,
): Promise<void> {
  const answersOf = answerReader(held, result);
  const isOpen = takersTable(OPEN);
  held.addClasses();
  return held.remark((marks, part) => {
    const answers = answersOf(part);
    for (let i = 0; i < marks.length; i++)
      if (isOpen[marks[i]]) marks[i] = reclassed(marks[i], classFor(answers[i], classOf(marks[i])));
  }, run);
}

function noiseStage(context: StageContext): NeighbourStage {
  const { options, highNoise, run } = context;
  const { noise = 'isolated', neighbours = DEFAULT_NEIGHBOURS, noiseSigma = 2, noiseRadius: radius = 0 } = options;
  const { metre, zMetre } = metreOf(context, '`classify`');
  const pass = { stage: 'finding noise', width: 1, asked: OPEN, takers: {} };
  const flagging = <Settings>(task: PointTask<Settings>, settings: Settings, reach: number): NeighbourStage => ({
    reach,
    run: async (held, window) =>
      reclass(held, await runPass(held, { ...pass, task, settings, window }, run), run, (code, former) =>
        code === HIGH_NOISE ? highNoise : code || former,
      ),
  });
  if (noise === 'isolated')
    return flagging(
      isolatedTask,
      { metresPerUnit: 1 / metre, metresPerZUnit: 1 / zMetre },
      ISOLATED_REACH_METRES * metre,
    );
  if (noise === 'radius') return flagging(sparseTask, { neighbours, radius }, sparseReach(radius));
  return {
    reach: Infinity,
    async run(held) {
      const result = await runPass(held, { ...pass, asked: {}, task: spreadTask, settings: { neighbours } }, run);
      const limit = spreadLimit(held, result, noiseSigma);
      await reclass(held, result, run, (spread, former) =>
        Math.abs(spread) > limit ? (spread < 0 ? LOW_NOISE : highNoise) : former,
      );
    },
  };
}

/** Summed in input order, which no tiling and no cut into files changes. */
function spreadLimit(held: HeldCloud, result: PassResult, sigmas: number): number {
  const spreadsOf = answerReader(held, result);
  const sumOf = (term: (spread: number) => number): number =>
    held.parts.reduce(
      (before, _, part) =>
        spreadsOf(part).reduce((sum, spread) => (Number.isNaN(spread) ? sum : sum + term(Math.abs(spread))), before),
      0,
    );
  const mean = sumOf((spread) => spread) / result.answered;
  const deviation = Math.sqrt(sumOf((spread) => (spread - mean) ** 2) / (result.answered - 1));
  // On a lattice all are equal but for rounding, and none is noise.
  return mean + sigmas * deviation + 1e-9 * mean;
}

function groundStage(context: StageContext): NeighbourStage {
  const {
    options: { largestBuilding, steepness },
    run,
  } = context;
  const settings = { ...metreOf(context, '`classify`'), largestBuilding, steepness };
  if (largestBuilding)
    checkBetween(largestBuilding, 'largestBuilding', 0, Math.round(WIDEST_BUILDING_METRES * settings.metre));
  const { size, reach } = groundTiling(settings);
  // Water is the surface where it lies, and so tells the filter how high the banks are.
  const takers = { classes: [...(OPEN.classes as number[]), WATER] };
  return {
    // A tile is judged as a whole.
    reach: size + reach,
    async run(held, window) {
      const pass = {
        stage: 'finding ground',
        task: groundTask,
        settings,
        width: 1,
        asked: OPEN,
        takers,
        tiling: { size },
        window,
      };
      await reclass(
        held,
        await runPass(held, pass, run),
        run,
        (code, former) => code || (former === GROUND ? UNCLASSIFIED : former),
      );
    },
  };
}
