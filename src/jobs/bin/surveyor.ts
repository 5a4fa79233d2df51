// The extent of a cloud: from its headers while they are believable, and else from its points.

import { PointbinError } from '../../base/errors.ts';
import { formatCount } from '../../base/format.ts';
import type { Run } from '../../base/run.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { scanCloud } from '../../points/scan.ts';
import { setsPlace } from '../../points/select/selection.ts';
import { describeBox, isEmptyBox } from '../../region/box.ts';
import type { Region } from '../../region/region.ts';
import type { Chain } from '../chain/chain.ts';
import type { Survey } from './fit-grid.ts';

/** A grid from headers that is larger than this, and nearly empty, is worth a look at the points first. */
const MANY_CELLS = 2 ** 24;
const CELLS_PER_POINT = 256;

export function isBelievable(fit: (survey: Survey) => Region, survey: Survey): boolean {
  try {
    const { cells, levels } = fit(survey);
    return levels < 2 ** 12 && cells <= Math.max(MANY_CELLS, CELLS_PER_POINT * survey.count);
  } catch (error) {
    if (error instanceof PointbinError) return false;
    throw error;
  }
}

export function wrongHeader({ name }: Cloud, { bounds }: Survey): string {
  return `${name}: the bounds in the header (${describeBox(bounds)}) are not those of the points`;
}

export class Surveyor {
  /** Whether the survey is of the points, and not what the headers claim. */
  isMeasured = false;
  readonly #chain: Chain | undefined;
  readonly #cloud: Cloud;
  readonly #run: Run;
  #survey: Survey | undefined;

  constructor(cloud: Cloud, run: Run, chain?: Chain) {
    const { count, estimatedCount, bounds } = cloud;
    this.#chain = chain;
    this.#cloud = cloud;
    this.#run = run;
    this.#survey = count !== null && bounds ? { count: estimatedCount ?? count, bounds } : undefined;
  }

  /** Whether `survey` would answer without reading the points. */
  get hasSurvey(): boolean {
    return this.#survey !== undefined;
  }

  async survey(): Promise<Survey> {
    const survey = this.#survey ?? (await this.measure());
    if (!isEmptyBox(survey.bounds)) return survey;
    const remedy = 'give `bounds` and `resolution` for an empty one';
    throw new PointbinError('NO_POINTS', `${this.#cloud.name}: has no points to size a grid from; ${remedy}`);
  }

  /** The survey to size a grid from. Where the headers would give an absurd one, the points are measured. */
  async surveyFor(fit: (survey: Survey) => Region): Promise<Survey> {
    const claimed = await this.survey();
    if (this.isMeasured || isBelievable(fit, claimed)) return claimed;
    const { min, max } = (await this.measure()).bounds;
    const isInflated = max.some(
      (high, axis) => claimed.bounds.max[axis] - claimed.bounds.min[axis] > 2 * (high - min[axis]) + 1,
    );
    if (isInflated) this.warnOfHeader(claimed);
    return this.survey();
  }

  warnOfHeader(claimed: Survey, count = claimed.count): void {
    const tooFew = `${this.#cloud.name}: has only ${formatCount(count)} points, far fewer than its header says`;
    const problem = count < claimed.count ? tooFew : wrongHeader(this.#cloud, claimed);
    this.#run.warn(`${problem}; they are read twice, for a grid that fits`);
  }

  async measure(): Promise<Survey> {
    if (!this.#chain || !setsPlace(this.#chain.selection))
      return this.correct(await scanCloud(this.#cloud, {}, this.#run));
    const { cloud, selection, held } = await this.#chain.open({ dimensions: [] });
    const survey = await scanCloud(cloud, { selection }, this.#run);
    held?.close();
    return this.correct(survey);
  }

  correct({ count, bounds }: Survey): Survey {
    this.isMeasured = true;
    this.#survey = { count, bounds };
    return this.#survey;
  }
}
