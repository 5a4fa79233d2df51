// From options to the job that the engine runs.
import { checkWhole } from '../../base/options/checks.ts';
import type { Run } from '../../base/run.ts';
import type { Cloud } from '../../points/cloud.ts';
import { scaleRange } from '../../points/ranges.ts';
import { scanCloud } from '../../points/scan.ts';
import type { Selection } from '../../points/select/selection.ts';
import { grownWindow, overlapOf, wholeWindow } from '../../raster/windows.ts';
import { boxOf } from '../../region/box.ts';
import type { Region, Window } from '../../region/region.ts';
import type { FillPlan } from '../../terrain/fill/fill.ts';
import { type Area, baseOf } from '../chain/heights.ts';
import { fitLevels, fitPlan, type Survey } from './fit-grid.ts';
import type { GivenGrid } from './given-grid.ts';
import type { VoxelOptions } from './options.ts';
import { type Subset, storedWindow } from './share.ts';
import type { Surveyor } from './surveyor.ts';

/** A job as far as it is known before the points are read. */
export interface BinRequest {
  readonly cloud: Cloud;
  readonly surveyor: Surveyor;
  readonly options: VoxelOptions;
  readonly isVolume: boolean;
  readonly given: GivenGrid;
  /** Without the base. */
  readonly selection: Selection;
  readonly subset?: Subset;
}

export interface Plan {
  readonly region: Region;
  /** The cells to bin: all, or a share's and those around it that filling needs. */
  readonly window: Window;
  readonly selection: Selection;
  readonly fill?: FillPlan;
  /** The part of the region that the points turned out to need. */
  readonly crop?: { readonly window: Window; readonly region: Region };
  /** If the region rests on what headers claim: the region for another extent. */
  readonly refit?: (survey: Survey) => Region;
}

/** With `gridOnly`, no ground model is built unless the levels depend on it. */
export async function planJob(request: BinRequest, run: Run, { gridOnly = false } = {}): Promise<Plan> {
  const { cloud, surveyor, options, isVolume, given, subset } = request;
  const hasBase = options.aboveGround || options.baseRaster !== undefined;
  const scansHeights = isVolume && !given.heights && hasBase;
  const needsSurvey = !given.edges || !given.cell || (isVolume && !given.heights && !hasBase);
  const fitFlat = (survey?: Survey): Region => fitPlan(given, survey, request.selection, options.centered === true);
  const fitAll = (survey?: Survey): Region => {
    const range =
      survey && !hasBase
        ? scaleRange([survey.bounds.min[2], survey.bounds.max[2]], request.selection.zscale ?? 1)
        : ([0, 0] as const);
    return isVolume ? fitLevels(fitFlat(survey), given, range, request.selection) : fitFlat(survey);
  };
  // Centres need the exact extent, which no header has.
  if (options.centered && !surveyor.isMeasured) await surveyor.measure();
  const survey = needsSurvey ? await surveyor.surveyFor(fitAll) : undefined;

  let region = fitAll(survey);
  const reach = options.fill === undefined ? 0 : checkWhole(options.fill, 'fill', 0);
  const fill = reach > 0 ? (await import('../../terrain/fill/fill.ts')).planFill(reach, region, run.memory) : undefined;
  const whole = wholeWindow(region);
  const window = subset
    ? (overlapOf(grownWindow(storedWindow(region, subset), fill?.rim ?? 0), whole) as Window)
    : whole;
  const area = async (): Promise<Area> => ({
    whole: boxOf(region),
    share: subset && !scansHeights ? boxOf(region.crop(window)) : undefined,
    resolution: options.groundResolution ?? (await surveyor.fineResolution()),
  });
  const selection = {
    ...request.selection,
    base: gridOnly && !scansHeights ? undefined : await baseOf(cloud, options, area, run),
  };

  let fit = fitAll;
  if (scansHeights) {
    const { ranges } = await scanCloud(cloud, { selection: { ...selection, box: boxOf(region) } }, run);
    fit = (other) => fitLevels(fitFlat(other), given, ranges.z, selection);
    region = fit(survey);
  }
  return { region, window, selection, fill, refit: survey && !surveyor.isMeasured ? fit : undefined };
}
