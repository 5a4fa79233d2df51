// The stages that give a point new dimensions from its neighbours.

import { formatNumber } from '../../base/format.ts';
import type { ShapeDimension } from '../../neighbours/shape/dimensions.ts';
import { Atlas, atlasDataOf } from '../../neighbours/tiles/atlas.ts';
import { surroundingsOf } from '../../neighbours/tiles/held-surroundings.ts';
import { answerReader, type PassResult, runPass } from '../../neighbours/tiles/pass.ts';
import { GROUND, WATER } from '../../points/classes.ts';
import type { HeldCloud } from '../../points/held/held-cloud.ts';
import { EVERY_POINT } from '../../points/held/marks.ts';
import type { Box } from '../../region/box.ts';
import { noGround } from '../../terrain/no-ground.ts';
import { DEFAULT_MAX_EDGE_METRES, type TinSettings, tinReach } from '../../terrain/tin/settings.ts';
import { HEIGHT } from './derived.ts';
import { metreOf } from './lengths.ts';
import { DEFAULT_NEIGHBOURS, type NeighbourStage, type StageContext } from './stage.ts';
import { heightTask, shapeTask } from './tasks.ts';
import { warnOfBareInputs } from './unclassified.ts';

export function tinSettingsOf(
  context: Pick<StageContext, 'cloud' | 'options' | 'run'>,
  what: string,
): TinSettings & { metresPerZUnit: number } {
  const { metre, zMetre } = metreOf(context, what);
  return {
    maxEdge: context.options.maxEdge ?? DEFAULT_MAX_EDGE_METRES * metre,
    metresPerUnit: 1 / metre,
    metresPerZUnit: 1 / zMetre,
  };
}

export function heightStage(context: StageContext): NeighbourStage {
  const { cloud, options, isShare, run } = context;
  const takers = { classes: options.groundClass ?? [GROUND, WATER] };
  const settings = tinSettingsOf(context, HEIGHT);
  return {
    reach: tinReach(settings),
    async run(held, window) {
      const counts = held.countsOf(takers);
      if (!isShare && counts.every((count) => count === 0)) throw noGround(cloud, takers.classes);
      warnOfBareInputs(held, counts, run);
      const pass = {
        stage: 'finding heights',
        task: heightTask,
        settings,
        width: 1,
        asked: EVERY_POINT,
        takers,
        window,
      };
      const { pieces, asked, answered } = await runPass(held, pass, run);
      held.lay([HEIGHT], pieces, true);
      // Around a window, the ground may not have been read.
      if (answered < asked && !isShare && hasLostIn(held, pieces, window)) {
        const fate = options.aboveGround ? 'are counted as filtered' : 'have no height';
        run.warn(
          `some points are over ${formatNumber(tinReach(settings))} from any ground, and ${fate}; a larger \`maxEdge\` reaches further`,
        );
      }
    },
  };
}

/** Whether a point in the window has no answer. */
function hasLostIn(held: HeldCloud, pieces: PassResult['pieces'], window: Box | undefined): boolean {
  if (!window) return true;
  const heightsOf = answerReader(held, { pieces });
  const rect = { west: window.min[0], south: window.min[1], east: window.max[0], north: window.max[1] };
  let hasLost = false;
  surroundingsOf(new Atlas(atlasDataOf(held)), EVERY_POINT).scan(rect, ({ part, positions, count }) => {
    const heights = heightsOf(part);
    hasLost ||= positions.subarray(0, count).some((position) => Number.isNaN(heights[position]));
  });
  return hasLost;
}

export function shapeStage(dimensions: readonly ShapeDimension[], context: StageContext): NeighbourStage {
  const {
    options: { neighbours = DEFAULT_NEIGHBOURS },
    run,
  } = context;
  const { metre, zMetre } = metreOf(context, dimensions[0]);
  if (Math.abs(metre / zMetre - 1) > 1e-3) {
    run.warn(
      `z is not in the unit of x and y, which bends ${dimensions[0]}; convert it with \`zscale: ${formatNumber(metre / zMetre)}\``,
    );
  }
  return {
    reach: Infinity,
    async run(held, window) {
      const pass = {
        stage: 'finding shapes',
        task: shapeTask,
        settings: { neighbours, dimensions },
        width: dimensions.length,
        asked: EVERY_POINT,
        takers: EVERY_POINT,
        window,
      };
      held.lay(dimensions, (await runPass(held, pass, run)).pieces, true);
    },
  };
}
