import { badOption } from '../base/errors.ts';
import { checkOutput, writeOutputs } from '../base/output-file.ts';
import { type Run, withOptions } from '../base/run.ts';
import { suggestResolution } from '../binning/resolution.ts';
import { openPoints } from '../jobs/convert/open-points.ts';
import { writePoints } from '../jobs/convert/write-points.ts';
import { groundOf } from '../picture/look/ground.ts';
import type { PointInputs } from '../points/inputs/expand.ts';
import { boxAround } from './cloud/tree.ts';
import { gridOfFile, isRereadable, sortInputs, type ViewInputs } from './inputs.ts';
import { hasStages, meansOf, VIEW_OPTIONS, type ViewOptions, withoutStages, withStages } from './options.ts';
import { pageColumns, pageHtml } from './page.ts';
import type { PageCloud, PageGrid } from './page-data.ts';
import { isOctree, quickSurface } from './quick-surface.ts';
import { CloudSample, describeSample, describeThinning, noPointsIn, SAMPLE_POINTS } from './sample.ts';

/** Of a large COPC or EPT cloud, only the depths that a sample needs are read. Also gives the count of all of it. */
async function openSample({ clouds }: ViewInputs, given: ViewOptions, run: Run): Promise<[CloudSample, number?]> {
  const inputs = clouds.map(({ input }) => input);
  const options = { ...withStages(given), ...meansOf(given, run) };
  const points = await openPoints(inputs, options);
  const { format, count, min, max } = points.header;
  const isPlain = !hasStages(given) && (given.crs ?? given.lod) === undefined && clouds.every(isRereadable);
  if (!(isPlain && isOctree(format) && count && count > 4 * SAMPLE_POINTS && min && max))
    return [new CloudSample(points)];
  await points.close();
  const lod = suggestResolution(4 * SAMPLE_POINTS, { min, max });
  return [new CloudSample(await openPoints(inputs, { ...options, lod })), count];
}

/** A thinned cloud, with the raster that was given or else a quick surface. */
async function pointsAndMap(
  inputs: ViewInputs,
  given: ViewOptions,
  run: Run,
): Promise<{ cloud: PageCloud; grid: PageGrid }> {
  const { clouds, gridPath, title } = inputs;
  const [sample, stated] = await openSample(inputs, given, run);
  const { crs, dimensions } = sample;
  // The surface reads the points again. Stages should run once, and a pipe can only be read once.
  const copy = !gridPath && (hasStages(given) || !clouds.every(isRereadable)) ? run.tempPath('view.laz') : undefined;
  if (copy) await writePoints(sample.batches(), copy, meansOf(given, run));
  else for await (const _ of sample.batches());
  if (sample.seen === 0) throw noPointsIn(title);

  const columns = sample.columns();
  const axes = [...columns.values()].slice(0, 3);
  const [kept, count] = [axes[0].length, stated ?? sample.seen];
  const { min, max } = boxAround(axes);
  const cloud = {
    subtitle: describeSample(count, crs),
    notes: kept < count ? [`Thinned: this page holds ${describeThinning(kept, count)}.`] : [],
    ground: groundOf(crs?.unit, (min[1] + max[1]) / 2),
    columns: pageColumns(columns),
  };
  if (gridPath) return { cloud, grid: await gridOfFile(gridPath, crs, run) };
  const options = { ...(copy ? {} : withoutStages(given)), resolution: given.resolution, dimensions };
  return { cloud, grid: await quickSurface(copy ?? clouds.map(({ input }) => input), options, run) };
}

/** Writes a self-contained page that shows a raster, a volume, or a thinned cloud with a map of it. */
export function writeView(inputs: PointInputs, given: ViewOptions): Promise<{ outputs: string[]; notes: string[] }> {
  return withOptions(VIEW_OPTIONS, given, async (options, run) => {
    const { output = '' } = options;
    if (!/\.html?$/i.test(output)) throw badOption('the output is a page; give -o NAME.html');
    const sorted = await sortInputs(inputs, options, run);
    const { title, clouds, gridPath, paths } = sorted;
    checkOutput(output, options, paths);
    const { cloud, grid } =
      clouds.length > 0
        ? await pointsAndMap(sorted, given, run)
        : { cloud: undefined, grid: await gridOfFile(gridPath as string, null, run) };
    const html = pageHtml({ title, cloud, grid, showsBoth: gridPath !== undefined });
    await writeOutputs(options, async (create) => create(output).write(html));
    return { outputs: [output], notes: [...grid.notes, ...(cloud?.notes ?? [])] };
  });
}
