import { dirname, relative, sep } from 'node:path';
import { PointbinError } from '../../base/errors.ts';
import { type Checked, flag, type Given, group, option } from '../../base/options/table.ts';
import { TEXT } from '../../base/options/types.ts';
import { checkOutput, OVERWRITE_OPTIONS, writeOutputs } from '../../base/output-file.ts';
import { RUN_OPTIONS, type Run, type RunOptions, withOptions } from '../../base/run.ts';
import type { Crs } from '../../crs/crs.ts';
import { toCrs } from '../../crs/parse.ts';
import { crsToText, geoJsonCrs, isPlaced } from '../../crs/resolve.ts';
import { withCloud } from '../../points/cloud.ts';
import { planTransform } from '../../points/cloud-crs.ts';
import { expandInputs, type InputEntry, type PointInputs } from '../../points/inputs/expand.ts';
import type { Indexed } from '../../points/inputs/tile-index.ts';
import { CRS_OPTIONS, READ_OPTIONS } from '../../points/options.ts';
import { scanCloud } from '../../points/scan.ts';
import { isEmptyBox } from '../../region/box.ts';

export const INDEX_OPTIONS = {
  ...group('Output', {
    output: option('FILE', TEXT, 'the index, a .geojson file', { short: 'o' }),
    scan: flag('measure each tile, rather than trust its header'),
    ...OVERWRITE_OPTIONS,
  }),
  ...CRS_OPTIONS,
  crs: { ...CRS_OPTIONS.crs, help: "the CRS of the footprints (default: the first tile's)" },
  ...READ_OPTIONS,
  ...RUN_OPTIONS,
};

export interface IndexOptions extends Given<typeof INDEX_OPTIONS>, RunOptions {
  output: string;
}

export interface IndexSummary {
  readonly outputs: readonly string[];
  readonly tiles: number;
  readonly count: number;
  /** Of the footprints: that of `crs`, or else of the first tile. */
  readonly crs: Crs | null;
  readonly brokenInputs: number;
}

function surveyTile(
  { input }: InputEntry,
  { crs, ...options }: Checked<typeof INDEX_OPTIONS>,
  run: Run,
): Promise<Indexed> {
  return withCloud(input, options, run, async (cloud) => {
    const { count, bounds } =
      options.scan || cloud.count === null || !cloud.bounds
        ? await scanCloud(cloud, {}, run)
        : { count: cloud.count, bounds: cloud.bounds };
    return { count, bounds, crs: cloud.crs };
  });
}

async function featureOf(
  location: string,
  { count, bounds, crs }: Indexed,
  target: Crs | null,
  run: Run,
): Promise<object> {
  const transform = crs && target && isPlaced(crs) ? await planTransform(crs, target, run.warn) : undefined;
  const { min, max } = transform ? await transform.toCloud(bounds) : bounds;
  const ring = [
    [min[0], min[1]],
    [max[0], min[1]],
    [max[0], max[1]],
    [min[0], max[1]],
    [min[0], min[1]],
  ];
  const [[xmin, ymin, zmin], [xmax, ymax, zmax]] = [bounds.min, bounds.max];
  return {
    type: 'Feature',
    properties: { location, count, xmin, ymin, zmin, xmax, ymax, zmax, srs: crs && crsToText(crs) },
    geometry: isEmptyBox(bounds) ? null : { type: 'Polygon', coordinates: [ring] },
  };
}

/** Writes a GeoJSON tile index. Local tiles are named from its folder, so the two can move together. */
export function writeIndex(inputs: PointInputs, given: IndexOptions): Promise<IndexSummary> {
  return withOptions(INDEX_OPTIONS, given, async (options, run) => {
    const { output } = options;
    if (!output) throw new PointbinError('BAD_OPTION', 'no output was given; add -o tiles.geojson');
    if (!/\.(geo)?json$/i.test(output))
      throw new PointbinError('BAD_OPTION', `${output}: a tile index ends in .geojson`);
    const entries = await expandInputs(inputs, { ...run, options });
    checkOutput(
      output,
      options,
      entries.flatMap(({ path }) => path ?? []),
    );
    const tiles: [string, Indexed][] = [];
    for (const [at, entry] of entries.entries()) {
      if (!entry.path && !/^https?:/.test(entry.name))
        throw new PointbinError('BAD_OPTION', `${entry.name}: only files and URLs can be indexed`);
      const location = entry.path ? relative(dirname(output), entry.path).split(sep).join('/') : entry.name;
      try {
        tiles.push([location, await surveyTile(entry, options, { ...run, progress: () => undefined })]);
      } catch (error) {
        if (!(options.ignoreBroken && error instanceof PointbinError && error.code === 'BAD_DATA')) throw error;
      }
      run.progress({ stage: 'indexing', fraction: (at + 1) / entries.length });
      await run.checkpoint();
    }
    const crs =
      options.crs === undefined ? (tiles.find(([, tile]) => isPlaced(tile.crs))?.[1].crs ?? null) : toCrs(options.crs);
    const features: string[] = [];
    for (const [location, tile] of tiles) features.push(JSON.stringify(await featureOf(location, tile, crs, run)));
    await writeOutputs(options, (create) =>
      create(output).write(`{"type":"FeatureCollection",${geoJsonCrs(crs)}"features":[\n${features.join(',\n')}\n]}\n`),
    );
    const count = tiles.reduce((sum, [, tile]) => sum + tile.count, 0);
    return { outputs: [output], tiles: tiles.length, count, crs, brokenInputs: entries.length - tiles.length };
  });
}
