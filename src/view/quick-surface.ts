import { formatCount } from '../base/format.ts';
import type { Run } from '../base/run.ts';
import { planBands } from '../binning/methods.ts';
import { suggestResolution } from '../binning/resolution.ts';
import { binJob, requestFor } from '../jobs/bin/bin-job.ts';
import { type CloudOptions, withCloud } from '../points/cloud.ts';
import type { PointInputs } from '../points/inputs/expand.ts';
import { pageGrid } from './page.ts';
import type { PageGrid } from './page-data.ts';

/** The density that gives about a million cells. */
const MOST_POINTS = 4e6;
const SHOWN_METHODS: Readonly<Record<string, string>> = {
  z: 'max',
  x: 'n',
  intensity: 'intensity_mean',
  classification: 'classification_mode',
};

export const isOctree = (format: string): boolean => format === 'copc' || format === 'ept';

/** Bins points at a size that suits a screen. Of COPC and EPT, only the depths that this size needs are read. */
export function quickSurface(
  inputs: PointInputs,
  options: CloudOptions & { resolution?: number; dimensions: readonly string[] },
  run: Run,
): Promise<PageGrid> {
  // The readers look at this as they go, so the depth can be set once the headers are known.
  const reading = { ...options, reread: true };
  return withCloud(inputs, reading, run, async (cloud) => {
    const source = await cloud.members[0].open();
    const { format } = source.header;
    const dimensions = source.header.dimensions.filter((name) => options.dimensions.includes(name));
    await source.close();
    const request = await requestFor(cloud, {}, false, run);
    const { count, bounds } = await request.surveyor.survey();
    const size = options.resolution ?? suggestResolution(Math.min(count, MOST_POINTS), bounds);
    if (count > MOST_POINTS && isOctree(format) && options.crs === undefined) reading.lod ??= size;
    const bands = planBands(
      Object.keys(SHOWN_METHODS).flatMap((name) => (dimensions.includes(name) ? SHOWN_METHODS[name] : [])),
      {},
    );
    const given =
      options.resolution || count > MOST_POINTS ? { ...request.given, cell: [size, size] as const } : request.given;
    const { raster, points } = await binJob({ ...request, given }, bands, run);
    const notes = [
      `A quick surface from ${formatCount(points.binned)} of ${formatCount(cloud.count ?? count)} points; pointbin grid makes one to keep.`,
    ];
    return pageGrid(raster, notes, run).finally(() => raster.close());
  });
}
