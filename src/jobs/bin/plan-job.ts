// From options to the grid that the engine fills, and the points that it takes.

import type { Run } from '../../base/run.ts';
import { type BandPlan, isSurface } from '../../binning/methods.ts';
import { dimensionsOfBands } from '../../binning/recipe.ts';
import { scaleRange } from '../../points/ranges.ts';
import { scanCloud } from '../../points/scan.ts';
import { grownWindow, overlapOf, wholeWindow } from '../../raster/windows.ts';
import { boxOf, grownBox } from '../../region/box.ts';
import type { Region, Window } from '../../region/region.ts';
import type { ChainDemand, Flow } from '../chain/flow.ts';
import { fineResolution } from '../chain/heights.ts';
import { lookForOutliers } from './advice.ts';
import { fitLevels, fitPlan, type Survey } from './fit-grid.ts';
import type { BinRequest, Plan } from './plan.ts';
import { storedWindow } from './share.ts';
import { isBelievable } from './surveyor.ts';

export async function planJob(request: BinRequest, bands: readonly BandPlan[], run: Run): Promise<Plan> {
  const { chain, surveyor, options, isVolume, given, subset } = request;
  const { selection, changesHeights } = chain;
  const scansHeights = isVolume && !given.heights && changesHeights;
  const needsSurvey = !given.edges || !given.cell || (isVolume && !given.heights && !changesHeights);
  const fitFlat = (survey?: Survey): Region => fitPlan(given, survey, selection, options.centered === true);
  const fitAll = (survey?: Survey): Region => {
    const range =
      survey && !changesHeights
        ? scaleRange([survey.bounds.min[2], survey.bounds.max[2]], selection.zscale ?? 1)
        : ([0, 0] as const);
    return isVolume ? fitLevels(fitFlat(survey), given, range, selection) : fitFlat(survey);
  };
  // Centres need the exact extent, which no header has.
  if (options.centered && !surveyor.isMeasured) await surveyor.measure();
  const guess =
    needsSurvey && !surveyor.hasSurvey
      ? await (await import('./guess.ts')).guessSurvey(request, bands, run)
      : undefined;
  const survey = guess ?? (needsSurvey ? await surveyor.surveyFor(fitAll) : undefined);
  if (survey && !guess && !given.edges && !isBelievable(fitFlat, survey)) await lookForOutliers(request, run);
  let region = fitAll(survey);

  const fill = options.fill
    ? (await import('../../terrain/fill/fill.ts')).planFill(options.fill, region, run.memory)
    : undefined;
  const whole = wholeWindow(region);
  const window = subset
    ? (overlapOf(grownWindow(storedWindow(region, subset), fill?.rim ?? 0), whole) as Window)
    : whole;
  // The levels of a share are those of the whole.
  const demand = await demandOf(request, bands, region, scansHeights ? whole : window, run);
  let opened: Promise<Flow> | undefined;
  const flow = (): Promise<Flow> => (opened ??= chain.open(demand));

  let fit = fitAll;
  if (scansHeights) {
    const points = await flow();
    const { ranges } = await scanCloud(points.cloud, { selection: { ...points.selection, box: boxOf(region) } }, run);
    fit = (other) => fitLevels(fitFlat(other), given, ranges.z, selection);
    region = fit(survey);
  }
  return {
    region,
    window,
    fill,
    flow,
    isGuessed: guess !== undefined,
    refit: survey && !surveyor.isMeasured ? fit : undefined,
  };
}

async function demandOf(
  request: BinRequest,
  bands: readonly BandPlan[],
  region: Region,
  window: Window,
  run: Run,
): Promise<ChainDemand> {
  const { surveyor, options, subset } = request;
  const box = boxOf(region.crop(window));
  const hasSurface = bands.some(isSurface);
  return {
    dimensions: dimensionsOfBands(bands),
    optional: ['classification', 'withheld'],
    // A point just beyond an edge may count as on it.
    window: grownBox(box, Math.max(region.xresolution, region.yresolution)),
    heldReach: hasSurface ? (await import('./surfaces.ts')).surfaceReach(request, run) : undefined,
    async area() {
      const survey = options.groundResolution ? undefined : await surveyor.survey();
      const resolution = survey ? fineResolution(survey.count, survey.bounds) : 0;
      return { whole: boxOf(region), share: subset && window.rows < region.rows ? box : undefined, resolution };
    },
  };
}
