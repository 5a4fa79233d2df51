import type { Run } from '../../base/run.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import type { HeldCloud } from '../../points/held/held-cloud.ts';
import { type Box, grownBox } from '../../region/box.ts';
import type { ChainOptions } from './options.ts';

/** A stage that needs a point's neighbours. */
export interface NeighbourStage {
  /** No point further off changes a point's answer. It may be Infinity. */
  readonly reach: number;
  /** Answers for the points in `window` at least, or without one for all. */
  run(held: HeldCloud, window: Box | undefined): Promise<void>;
}

/** What the stages of a job share. */
export interface StageContext {
  readonly cloud: Cloud;
  readonly options: ChainOptions;
  /** The class of high noise, which point formats 0 to 5 have no number for. */
  readonly highNoise: number;
  /** Other shares cover the rest of the cloud, so to find nothing here is no error. */
  readonly isShare: boolean;
  /** What was done that the user did not spell out. */
  readonly notes: string[];
  readonly run: Run;
}

export const DEFAULT_NEIGHBOURS = 8;

export function totalReach(stages: readonly NeighbourStage[]): number {
  return stages.reduce((sum, { reach }) => sum + reach, 0);
}

/** All that a result in `window` can depend on; undefined for everything. */
export function withReach(window: Box | undefined, reach: number): Box | undefined {
  return window && reach < Infinity ? grownBox(window, reach) : undefined;
}

/** Each stage answers as far around `window` as the later ones look. */
export async function runStages(
  stages: readonly NeighbourStage[],
  held: HeldCloud,
  window: Box | undefined,
): Promise<void> {
  for (const [at, stage] of stages.entries())
    await stage.run(held, withReach(window, totalReach(stages.slice(at + 1))));
}
