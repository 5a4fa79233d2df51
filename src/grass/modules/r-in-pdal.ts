import { PointbinError } from '../../base/errors.ts';
import { number } from '../../base/options/text.ts';
import { formatF } from '../../base/printf.ts';
import { type BandPlan, planBands } from '../../binning/methods.ts';
import { Surveyor } from '../../jobs/bin/surveyor.ts';
import { type CloudOptions, withCloud } from '../../points/cloud.ts';
import { standardName } from '../../points/dimensions.ts';
import type { Selection } from '../../points/select/selection.ts';
import { boxOf } from '../../region/box.ts';
import type { GrassRegion } from '../../region/file/grass-region.ts';
import { methodOption, OUTPUT_OPTION, outputsFor, XYZ_METHODS } from '../import/bin-maps.ts';
import { INPUT_OPTION, lidarInput, printInfo, rangeOn } from '../import/lidar-input.ts';
import { importRaster, RASTER_FLAGS, RASTER_OPTIONS } from '../import/lidar-raster.ts';
import { printScan } from '../import/print-scan.ts';
import { findCurrentRegion } from '../region/current-region.ts';
import { defineGrassCommand, type GrassCall, warnUnused } from '../syntax/command.ts';
import { choice, type GrassOptions, range } from '../syntax/syntax.ts';

const FLAGS = { ...RASTER_FLAGS, w: "reproject the points to the region's CRS" } as const;

const OPTIONS = {
  input: INPUT_OPTION,
  output: OUTPUT_OPTION,
  method: methodOption([...XYZ_METHODS, 'mode', 'sidnmax', 'sidnmin', 'ev1', 'ev2', 'ev3']),
  ...RASTER_OPTIONS,
  irange: { description: 'keep intensities in MIN,MAX, after iscale', parse: range },
  iscale: { description: 'multiply intensities by this', parse: number, default: '1' },
  drange: { description: 'keep values of the dimension in MIN,MAX, after dscale', parse: range },
  dscale: { description: 'multiply the dimension by this, in place of zscale or iscale', parse: number },
  input_srs: { description: 'what the input is in, whatever it says: an EPSG code, WKT or a PROJ string' },
  dimension: {
    description: 'what to bin; any but z gives a CELL map',
    parse: choice(['z', 'intensity', 'number', 'returns', 'direction', 'angle', 'class', 'source']),
    default: 'z',
  },
  user_dimension: { description: 'any LAS field or extra-bytes name, in place of dimension=' },
} as const satisfies GrassOptions;

type Call = GrassCall<typeof OPTIONS, keyof typeof FLAGS>;

const WHOLE_METHODS = ['n', 'mode', 'sidnmax', 'sidnmin'];
const OF_POINTS = /^(n|sidn...|ev\d)$/;

function dimensionOf({ options }: Call): string {
  const name = options.user_dimension ?? options.dimension;
  return name.toLowerCase() === 'z' ? 'z' : name;
}

function bandOf(method: string, call: Call): BandPlan {
  const { pth, trim, dscale, iscale, user_dimension: custom, dimension: standard } = call.options;
  const dimension = OF_POINTS.test(method) ? 'z' : dimensionOf(call);
  // z has its scale by the time that it is binned.
  const scale = dimension === 'z' ? 1 : (dscale ?? (standardName(dimension) === 'intensity' ? iscale : 1));
  const isWhole = WHOLE_METHODS.includes(method) || (dimension !== 'z' && custom === undefined && standard !== 'z');
  if (isWhole && !WHOLE_METHODS.includes(method) && call.given.has('type') && call.options.type !== 'int32')
    call.run.warn(
      `dimension=${standard} gives whole numbers (CELL) whatever type= says; user_dimension=${standard} keeps fractions`,
    );
  return planBands(method, { pth, trim, dimension, scale, type: isWhole ? 'int32' : call.options.type })[0];
}

function selectionOf(call: Call, region: GrassRegion | undefined): Selection {
  const { irange, iscale, drange, dscale, zscale, zrange, resolution, base_raster: base } = call.options;
  const ranges = [...rangeOn('intensity', irange, iscale), ...rangeOn(dimensionOf(call), drange, dscale)];
  // GRASS leaves the margin that resolution= adds empty.
  const box = region && resolution && !call.flags.e ? boxOf(region.region2d) : undefined;
  if (dimensionOf(call) !== 'z' || dscale === undefined || dscale === zscale) return { ranges, box };
  if (base && zrange)
    throw new PointbinError('BAD_OPTION', 'with base_raster= and zrange=, scale z with zscale= alone');
  return { ranges: [...ranges, ...rangeOn('z', zrange, zscale)], box, zscale: dscale, zrange: undefined };
}

function readingOf({ options, flags }: Call, region: GrassRegion | undefined): CloudOptions {
  if (flags.w && flags.o) throw new PointbinError('BAD_OPTION', '-w and -o contradict each other; give one');
  if (flags.w && !region?.crs)
    throw new PointbinError('CRS', '-w needs a region with a CRS; set one with g-region crs=');
  return { inputCrs: options.input_srs, crs: (flags.w && region?.crs) || undefined };
}

async function printExtent(call: Call): Promise<void> {
  const reading = readingOf(call, await findCurrentRegion(call.options.region));
  await withCloud(lidarInput(call), { ...reading, ignoresClashes: call.flags.o }, call.run, async (cloud) => {
    const { min, max } = (await new Surveyor(cloud, call.run).survey()).bounds;
    await printScan(
      cloud.name,
      min.map((low, axis) => [low, max[axis]] as const),
      true,
      formatF,
      call.terminal,
    );
  });
}

function run(call: Call): Promise<void> {
  const { options, flags } = call;
  if (flags.g) return printExtent(call);
  if (flags.p) return printInfo(call);
  if (options.trim !== undefined && !options.method.includes('trimmean')) {
    throw new PointbinError('BAD_OPTION', 'trim= is only for method=trimmean');
  }
  if (options.user_dimension !== undefined) warnUnused(call, ['dimension'], 'beside user_dimension=');
  return importRaster(call, {
    maps: outputsFor(call),
    bands: options.method.map((method) => bandOf(method, call)),
    reading: (region) => readingOf(call, region),
    select: (region) => selectionOf(call, region),
  });
}

export const command = defineGrassCommand({
  name: 'r-in-pdal',
  description: 'Bins a point cloud into a raster on the current region.',
  flags: FLAGS,
  options: OPTIONS,
  examples: [
    'r-in-pdal -en input=points.laz output=density method=n resolution=10',
    'r-in-pdal input=points.laz output=ground method=mean class_filter=2',
    'r-in-pdal input=points.laz output=height method=max base_raster=ground',
  ],
  run,
});
