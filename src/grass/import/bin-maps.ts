// What the five binning commands share: methods paired with maps, and one read for all of them.
import { PointbinError } from '../../base/errors.ts';
import { type BinJob, type Binned, binCloud } from '../../binning/bin-cloud.ts';
import type { Crs } from '../../crs/crs.ts';
import { whyEmpty } from '../../jobs/bin/advice.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { rasterWith } from '../../raster/raster-with.ts';
import { selectBands } from '../../raster/views.ts';
import { describePoints } from '../../terminal/summary.ts';
import { writeMaps } from '../maps/write-maps.ts';
import { type GrassCall, warnUnused } from '../syntax/command.ts';
import { between, choice, type GrassOptions, integer, names, several } from '../syntax/syntax.ts';

export const XYZ_METHODS = [
  'n',
  'min',
  'max',
  'range',
  'sum',
  'mean',
  'stddev',
  'variance',
  'coeff_var',
  'median',
  'percentile',
  'skewness',
  'trimmean',
] as const;

export const OUTPUT_OPTION = {
  description: 'the map to write; with several methods, one for each',
  parse: names,
} as const;

export const METHOD_PARAMETERS = {
  pth: { description: 'the percentile of method=percentile', parse: between(1, 100, integer) },
  trim: { description: 'the percentage that method=trimmean drops at each end', parse: between(0, 50) },
} as const satisfies GrassOptions;

export function methodOption<const Name extends string>(methods: readonly Name[]) {
  return {
    description: 'the statistic; several are computed from one read',
    parse: several(choice(methods)),
    default: 'mean',
  } as const;
}

/** The maps of `output=`, which must be as many as the methods. */
export function outputsFor(
  call: GrassCall & { options: { method: readonly string[]; output?: readonly string[]; pth?: number; trim?: number } },
): readonly string[] {
  const { options } = call;
  const { method, output } = options;
  const refuse = (problem: string): never => {
    throw new PointbinError('BAD_OPTION', problem);
  };
  if (!output) return refuse('no output was given; add output=NAME');
  if (output.length !== method.length)
    refuse(`method= has ${method.length} and output= has ${output.length}; give a map for each method`);
  if (method.includes('percentile') && options.pth === undefined) refuse('method=percentile needs pth=, from 1 to 100');
  if (method.includes('trimmean') && options.trim === undefined) refuse('method=trimmean needs trim=, from 0 to 50');
  if (!call.given.has('method')) warnUnused(call, ['pth', 'trim'], 'without method=, which is mean by default');
  return output;
}

export function binForMaps({ options, run }: GrassCall, cloud: Cloud, job: BinJob): Promise<Binned> {
  return binCloud(cloud, { ...job, percent: options.percent }, run);
}

/** Writes each band as a map, and closes the raster. */
export async function writeBinned(
  call: GrassCall,
  cloud: Cloud,
  binned: Binned,
  maps: readonly string[],
  crs: Crs | null,
): Promise<void> {
  const { raster, points } = binned;
  try {
    await writeMaps(
      call,
      maps.map((name, band) => [name, rasterWith(selectBands(raster, [band]), { crs: crs ?? cloud.crs })]),
    );
  } finally {
    await raster.close();
  }
  if (points.binned === 0)
    call.run.warn(whyEmpty(binned, cloud, 'g-region vector=POINTS sets a region that covers them'));
  call.terminal.say(
    describePoints(points),
    `${call.name.replaceAll('-', '.')} complete. ${points.binned} points found in region.`,
  );
}
