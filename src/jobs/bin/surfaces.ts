// The bands of a job that are surfaces, beside those that were binned.

import { formatNumber } from '../../base/format.ts';
import type { Run } from '../../base/run.ts';
import type { Binned } from '../../binning/bin-cloud.ts';
import { type BandPlan, bandTypes, isSurface, type SURFACES } from '../../binning/methods.ts';
import { runCellPass, type Surface } from '../../neighbours/tiles/cell-pass.ts';
import type { CellTask } from '../../neighbours/tiles/cell-task.ts';
import { GROUND } from '../../points/classes.ts';
import { type HeldCloud, holdCloud } from '../../points/held/held-cloud.ts';
import { EVERY_POINT } from '../../points/held/marks.ts';
import { rasterWith } from '../../raster/raster-with.ts';
import type { PitFreeSettings } from '../../terrain/tin/pit-free.ts';
import { tinReach } from '../../terrain/tin/settings.ts';
import { tinSettingsOf } from '../chain/derive.ts';
import { pitFreeTask, tinTask } from '../chain/tasks.ts';
import { warnOfBareInputs } from '../chain/unclassified.ts';
import type { BinRequest, Plan } from './plan.ts';

const TASKS: Readonly<Record<keyof typeof SURFACES, CellTask<PitFreeSettings>>> = {
  tin: tinTask,
  pitfree: pitFreeTask,
};

export function surfaceReach({ cloud, options }: BinRequest, run: Run): number {
  return tinReach(tinSettingsOf({ cloud, options, run }, 'a triangulation'));
}

/** `binned` has the other bands in their order, or else one that is not wanted. */
export async function withSurfaces(
  binned: Binned,
  request: BinRequest,
  plan: Plan,
  bands: readonly BandPlan[],
  run: Run,
): Promise<Binned> {
  const { cloud, options, chain, subset } = request;
  const held = (await plan.flow()).held as HeldCloud;
  const settings = {
    ...tinSettingsOf({ cloud, options, run }, 'a triangulation'),
    resolution: plan.region.xresolution,
  };
  const { maxEdge } = settings;
  if (chain.selection.classes?.includes(GROUND)) warnOfBareInputs(held, held.countsOf(EVERY_POINT), run);
  const surfaces: (Surface | undefined)[] = [];
  for (const { name, statistic, dimension } of bands) {
    if (!isSurface({ statistic })) {
      surfaces.push(undefined);
      continue;
    }
    const points =
      dimension === 'z'
        ? held
        : await holdCloud(held.asCloud(), { dimensions: [], selection: { zFrom: dimension } }, run);
    const task = TASKS[statistic as keyof typeof SURFACES];
    const { region, window } = plan;
    const surface = await runCellPass(
      points,
      { stage: 'triangulating', task, settings, region, window, reach: maxEdge },
      run,
    );
    if (surface.filled === 0 && binned.points.binned > 0 && !subset) {
      const reasons = `the points are in a line, or further apart than \`maxEdge: ${formatNumber(maxEdge)}\``;
      run.warn(`${name} is null everywhere, as no triangle covers the centre of a cell; perhaps ${reasons}`);
    }
    surfaces.push(surface);
  }

  const { raster } = binned;
  const own = (band: number): number => surfaces.slice(0, band).filter((surface) => !surface).length;
  const types = bandTypes(
    bands,
    surfaces.map((surface) => surface?.largest ?? 0),
  );
  const isAllSurface = !surfaces.includes(undefined);
  return {
    ...binned,
    occupied: isAllSurface ? (surfaces[0] as Surface).filled : binned.occupied,
    raster: rasterWith(raster, {
      bands: bands.map(({ name }, band) => (surfaces[band] ? { name, type: types[band] } : raster.bands[own(band)])),
      occupancy: isAllSurface ? undefined : raster.occupancy,
      read: async (band, level, window, into) =>
        surfaces[band] ? surfaces[band].read(window, into) : raster.read(own(band), level, window, into),
      constant(band, level, window) {
        if (!surfaces[band]) return raster.constant?.(own(band), level, window);
        return surfaces[band].isNull(window) ? Number.NaN : undefined;
      },
    }),
  };
}
