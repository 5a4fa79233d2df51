// The stages that drop points by what else is near them.

import { formatCount } from '../../base/format.ts';
import { cellsOver, type Sieve, sieveReach, sieveTask } from '../../neighbours/thin/sieve.ts';
import { uniqueTask } from '../../neighbours/thin/unique.ts';
import { answerReader, type PointPass, runPass } from '../../neighbours/tiles/pass.ts';
import { AXES } from '../../points/dimensions.ts';
import type { HeldCloud } from '../../points/held/held-cloud.ts';
import { EVERY_POINT, IS_DROPPED } from '../../points/held/marks.ts';
import { type Box, isEmptyBox } from '../../region/box.ts';
import { looksLikeDegrees } from './lengths.ts';
import type { NeighbourStage, StageContext } from './stage.ts';

/** Isolated points go before thinning, which would make more of them. Each stage adds what it drops to `dropped`. */
export function thinStages(context: StageContext, seed: number, dropped: number[]): NeighbourStage[] {
  const { options, run } = context;
  const { unique, thin, thin2d, keep = 'first', minNeighbours, isolationSize } = options;
  const size = thin ?? thin2d;

  // All points that are held get a verdict, so that none passes for dropped only because it is outside a window.
  async function keepAnswered<Settings>(
    held: HeldCloud,
    pass: Pick<PointPass<Settings>, 'task' | 'settings' | 'width' | 'tiling'>,
  ): Promise<void> {
    const result = await runPass(held, { ...pass, stage: 'thinning', asked: EVERY_POINT, takers: EVERY_POINT }, run);
    const answersOf = answerReader(held, result, pass.width);
    await held.remark((marks, part) => {
      dropped[held.parts[part].member] += dropUnanswered(marks, answersOf(part));
    }, run);
    if (pass.width === AXES.length) held.lay(AXES, result.pieces, false);
  }

  function sieveStage(sieve: Sieve, option: string): NeighbourStage {
    const rule = 'keep' in sieve.rule ? sieve.rule.keep : undefined;
    return {
      // Random scores go by a point's number, and rounding decides ties for the centre: both need the whole cloud.
      reach:
        rule === 'random' || rule === 'nearest-centre' ? Infinity : sieveReach(sieve) * (rule === 'centroid' ? 2 : 1),
      async run(held) {
        const { extent } = held;
        if (isEmptyBox(extent)) return;
        warnOfSizeInDegrees(sieve.size, option, extent, context);
        const settings = { ...sieve, ...cellsOver(extent, sieve) };
        await keepAnswered(held, {
          task: sieveTask,
          settings,
          width: rule === 'centroid' ? 3 : 1,
          tiling: { least: 4 * sieve.size },
        });
      },
    };
  }

  const stages: NeighbourStage[] = [];
  if (unique)
    stages.push({ reach: 0, run: (held) => keepAnswered(held, { task: uniqueTask, settings: undefined, width: 1 }) });
  if (minNeighbours && isolationSize)
    stages.push(
      sieveStage({ size: isolationSize, isFlat: false, rule: { neighbours: minNeighbours } }, 'isolationSize'),
    );
  if (size) stages.push(sieveStage({ size, isFlat: !thin, rule: { keep, seed } }, thin ? 'thin' : 'thin2d'));
  return stages;
}

function dropUnanswered(marks: Uint16Array, answers: Float64Array): number {
  let dropped = 0;
  for (let i = 0; i < marks.length; i++) {
    if (marks[i] & IS_DROPPED || !Number.isNaN(answers[i])) continue;
    marks[i] |= IS_DROPPED;
    dropped++;
  }
  return dropped;
}

/** A hundredth of a degree is about a kilometre, which few would thin to. */
function warnOfSizeInDegrees(size: number, option: string, extent: Box, { cloud: { crs }, run }: StageContext): void {
  if (size < 0.01 || !(crs ? crs.unit === 'degree' : looksLikeDegrees(extent))) return;
  const width = `\`${option}: ${size}\` is about ${formatCount(Math.round(size * 111))} km wide`;
  run.warn(
    `${crs ? 'the coordinates are degrees, so' : 'if the coordinates are degrees,'} ${width}; for metres, add \`crs: 'utm'\``,
  );
}
