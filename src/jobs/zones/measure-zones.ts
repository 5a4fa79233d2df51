// The job of `zones`: statistics of the points in each feature of a layer, from one read.

import { badOption } from '../../base/errors.ts';
import { checkOutput, writeOutputs } from '../../base/output-file.ts';
import { type Run, withOptions } from '../../base/run.ts';
import { type BandPlan, planBands } from '../../binning/methods.ts';
import { dimensionsOfBands } from '../../binning/recipe.ts';
import { STATISTICS } from '../../binning/statistics/table.ts';
import { withCloud } from '../../points/cloud.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import type { PointInputs } from '../../points/inputs/expand.ts';
import { isEmptyBox } from '../../region/box.ts';
import { placeFeatures, requireLength, whyMissed } from '../../region/polygon/load.ts';
import { touchesPolygon } from '../../region/polygon/polygon.ts';
import { warnOfElevations, warnOfNoise } from '../bin/advice.ts';
import { chainRereads, planChain } from '../chain/chain.ts';
import { type BinnedZones, binZones } from './bin-zones.ts';
import { ZONES_OPTIONS, type ZonesOptions, type ZonesSettings, type ZonesSummary } from './options.ts';
import { tableFormatOf, tableOf } from './table.ts';
import { type Zones, zonesOf } from './zones.ts';

const LINES_IN_WRITE = 1024;

/** Computes statistics of the points in each feature of `polygon`. Features may overlap. */
export function measureZones(input: PointInputs, given: ZonesOptions): Promise<ZonesSummary> {
  return withOptions(ZONES_OPTIONS, given, (options, run) => {
    const { output, polygon } = options;
    if (polygon === undefined) throw badOption('no zones were given; name their file with `polygon`');
    const bands = planBands(options.method ?? 'n,mean', options);
    const unfit = bands.find(({ statistic }) => !STATISTICS[statistic] || STATISTICS[statistic].proportional);
    if (unfit) throw badOption(`the method ${unfit.name} needs cells; use pointbin grid or pointbin voxel`);
    if (output !== undefined) {
      tableFormatOf(output);
      checkOutput(output, options, typeof polygon === 'string' ? [polygon] : []);
    }
    // The tiles of an index are chosen by the zones at their largest.
    const polygonBuffer = (options.radius ?? 0) + (options.polygonBuffer ?? 0);
    const opening = { ...options, polygonBuffer, reread: chainRereads(options) };
    return withCloud(input, opening, run, (cloud) => {
      if (output !== undefined) checkOutput(output, options, cloud.paths);
      return measure(cloud, bands, options, run);
    });
  });
}

async function measure(input: Cloud, bands: BandPlan[], options: ZonesSettings, run: Run): Promise<ZonesSummary> {
  const dimensions = bands.map(({ dimension }) => dimension);
  // The zones select nothing in the chain, so that a zone's values do not depend on which others there are.
  const chain = await planChain(input, { ...options, polygon: undefined }, { named: dimensions }, run);
  const { cloud } = chain;
  for (const key of ['radius', 'polygonBuffer'] as const) requireLength(options[key] ?? 0, key, cloud.crs);
  const { layer, shapes, advice } = await placeFeatures(options, cloud, { ...run, options });
  const zones = zonesOf(shapes, layer.name, options);
  const perArea = bands.find(isPerArea);
  if (perArea && zones.areas.some(Number.isNaN))
    throw badOption(`the method ${perArea.name} needs polygons without \`polygonBuffer\`, or circles; use n`);

  await warnOfElevations({ cloud, chain }, bands, run);

  const { outline } = zones;
  const flow = await chain.open({
    dimensions: dimensionsOfBands(bands),
    optional: ['classification', 'withheld'],
    window: outline.box,
    outline,
  });
  const unitBands = bands.map((band) => (isPerArea(band) ? { ...band, parameter: 1 } : band));
  const binned = await binZones(flow, zones, unitBands, run);
  advise(binned, cloud, zones, advice, run);

  const names = bands.map(({ name }) => name);
  const values = binned.values.map((band, at) =>
    isPerArea(bands[at]) ? band.map((count, zone) => count / zones.areas[zone]) : band,
  );
  const table = tableOf(layer, names, values, run.warn);
  const outputs = options.output === undefined ? [] : [options.output];
  for (const path of outputs) await writeText(path, tableFormatOf(path)(table, layer, layer.crs ?? cloud.crs), options);
  return {
    outputs,
    names,
    rows: table.rows,
    emptyZones: zones.count - binned.occupied,
    crs: cloud.crs,
    points: binned.points,
    brokenInputs: cloud.broken.size,
    notes: chain.notes,
    warnings: [...run.warnings],
  };
}

function isPerArea({ statistic }: BandPlan): boolean {
  return STATISTICS[statistic].parameter === 'cell area';
}

function advise(tally: BinnedZones, { bounds }: Cloud, { outline }: Zones, advice: string, run: Run): void {
  const { read, filtered, binned } = tally.points;
  warnOfNoise(tally, run.warn);
  if (binned > 0) return;
  if (bounds && !isEmptyBox(bounds) && !touchesPolygon(outline, bounds))
    run.warn(whyMissed({ box: outline.box, advice }, bounds));
  else if (read > 0 && filtered === read) run.warn('the filters or missing values left no point');
  else run.warn(`no point is in any zone; ${advice}`);
}

function writeText(path: string, lines: Iterable<string>, options: ZonesSettings): Promise<void> {
  return writeOutputs(options, (create) => {
    const file = create(path);
    const waiting: string[] = [];
    for (const line of lines) if (waiting.push(line) === LINES_IN_WRITE) file.write(waiting.splice(0).join(''));
    file.write(waiting.join(''));
  });
}
