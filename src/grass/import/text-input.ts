// What r-in-xyz and r3-in-xyz share.

import { number } from '../../base/options/text.ts';
import { formatG } from '../../base/printf.ts';
import { planBands } from '../../binning/methods.ts';
import { withCloud } from '../../points/cloud.ts';
import { scaleRange } from '../../points/ranges.ts';
import type { CellType } from '../../raster/raster.ts';
import { checkMaps } from '../maps/write-maps.ts';
import { currentRegion } from '../region/current-region.ts';
import { requireRegionCrs } from '../region/region-crs.ts';
import { type GrassCall, warnUnused } from '../syntax/command.ts';
import { between, type GrassOptions, integer, range } from '../syntax/syntax.ts';
import {
  binForMaps,
  METHOD_PARAMETERS,
  methodOption,
  OUTPUT_OPTION,
  outputsFor,
  writeBinned,
  XYZ_METHODS,
} from './bin-maps.ts';
import { printScan } from './print-scan.ts';

const column = between(1, Infinity, integer);
const VALUE = 'value_column';

export const TEXT_FLAGS = {
  s: 'print the extent of the points, and bin nothing',
  g: 'the same as key=value pairs, for g-region',
  i: 'pass over broken lines',
} as const;

export const TEXT_OPTIONS = {
  input: { description: 'the text file, or - for stdin', required: true },
  output: OUTPUT_OPTION,
  method: methodOption(XYZ_METHODS),
  separator: {
    description: 'between the columns: a character, pipe, comma, space or tab',
    default: 'pipe',
    oldName: 'fs',
  },
  x: { description: 'the column of x, from 1', parse: column, default: '1' },
  y: { description: 'the column of y', parse: column, default: '2' },
  z: { description: 'the column of z', parse: column, default: '3' },
  skip: { description: 'lines to drop at the start', parse: between(0, Infinity, integer), default: '0' },
  zrange: { description: 'keep z in MIN,MAX, after zscale', parse: range },
  zscale: { description: 'multiply z by this', parse: number, default: '1' },
  value_column: {
    description: 'bin this column in place of z; 0 for none',
    parse: between(0, Infinity, integer),
    default: '0',
  },
  vrange: { description: 'keep values in MIN,MAX, after vscale', parse: range },
  vscale: { description: 'multiply the values of value_column by this', parse: number, default: '1' },
  ...METHOD_PARAMETERS,
} as const satisfies GrassOptions;

type Call = GrassCall<typeof TEXT_OPTIONS, keyof typeof TEXT_FLAGS>;

export async function importText(call: Call, isVolume: boolean, typeOf: (method: string) => CellType): Promise<void> {
  const { options, flags, run } = call;
  const { input, separator, skip, x, y, z, zscale, zrange, vscale, vrange } = options;
  const hasValue = options.value_column > 0;
  const columns = { x, y, z, ...(hasValue && { [VALUE]: options.value_column }) };
  const reading = { dialect: 'grass', separator, skip, columns, ignoreBroken: flags.i } as const;
  if (!hasValue) warnUnused(call, ['vscale', 'vrange'], 'without value_column=; zscale= and zrange= act on z');

  if (flags.s || flags.g) {
    const { scanCloud } = await import('../../points/scan.ts');
    return withCloud(input, reading, run, async (cloud) => {
      const { ranges } = await scanCloud(cloud, { dimensions: hasValue ? [VALUE] : [] }, run);
      const all = [
        ranges.x,
        ranges.y,
        scaleRange(ranges.z, zscale),
        ...(hasValue ? [scaleRange(ranges[VALUE], vscale)] : []),
      ];
      await printScan(cloud.name, all, flags.g, (value) => formatG(value, 15), call.terminal);
    });
  }

  const maps = outputsFor(call);
  await checkMaps(call, maps, isVolume, [input]);
  const current = await currentRegion(options.region);
  const { region2d, region3d, crs } = current;
  const value = hasValue ? { dimension: VALUE, scale: vscale } : {};
  const bands = options.method.flatMap((method) =>
    planBands(method, { pth: options.pth, trim: options.trim, ...value, type: typeOf(method) }),
  );
  const ranges = hasValue && vrange ? [{ dimension: VALUE, scale: vscale, min: vrange[0], max: vrange[1] }] : undefined;
  const grid = isVolume
    ? ({ region: region3d, edges: 'grass-closed-top' } as const)
    : ({ region: region2d, edges: 'grass' } as const);
  await withCloud(input, reading, run, async (cloud) => {
    requireRegionCrs(cloud, current, 'r-in-pdal -w reprojects points');
    const binned = await binForMaps(call, cloud, { ...grid, isVolume, bands, selection: { zscale, zrange, ranges } });
    await writeBinned(call, cloud, binned, maps, crs);
  });
}
