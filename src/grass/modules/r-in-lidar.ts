import { PointbinError } from '../../base/errors.ts';
import { planBands } from '../../binning/methods.ts';
import { methodOption, OUTPUT_OPTION, outputsFor, XYZ_METHODS } from '../import/bin-maps.ts';
import {
  INPUT_OPTION,
  INTENSITY_OPTIONS,
  LIBLAS_FLAGS,
  printExtents,
  printInfo,
  rangeOn,
  validityRanges,
} from '../import/lidar-input.ts';
import { importRaster, RASTER_FLAGS, RASTER_OPTIONS } from '../import/lidar-raster.ts';
import { defineGrassCommand, warnUnused } from '../syntax/command.ts';

export const command = defineGrassCommand({
  name: 'r-in-lidar',
  description: 'Bins a point cloud into a raster on the current region.',
  flags: {
    ...RASTER_FLAGS,
    ...LIBLAS_FLAGS,
    i: 'take intensity for z throughout',
    j: 'select by z, but bin the scaled intensity',
  },
  options: {
    input: INPUT_OPTION,
    output: OUTPUT_OPTION,
    method: methodOption(XYZ_METHODS),
    ...RASTER_OPTIONS,
    ...INTENSITY_OPTIONS,
  },
  examples: [
    'r-in-lidar -en input=points.laz output=density method=n resolution=10',
    'r-in-lidar -j input=points.laz output=intensity method=mean return_filter=first',
  ],
  run(call) {
    const { options, flags } = call;
    if (flags.p) return printInfo(call);
    if (flags.s || flags.g) return printExtents(call, 1);
    if (flags.i && flags.j) throw new PointbinError('BAD_OPTION', '-i and -j contradict each other; give one');
    if (!flags.j && !options.intensity_range) warnUnused(call, ['intensity_scale'], 'without -j or intensity_range=');
    const { pth, trim, type, intensity_range: intensities, intensity_scale: scale } = options;
    const value = flags.j ? { dimension: 'intensity', scale } : {};
    const ranges = [...validityRanges(flags.v), ...rangeOn('intensity', intensities, scale)];
    return importRaster(call, {
      maps: outputsFor(call),
      bands: options.method.flatMap((method) =>
        planBands(method, { pth, trim, ...value, type: method === 'n' ? 'int32' : type }),
      ),
      reading: () => ({}),
      select: () => ({ ranges, zFrom: flags.i ? 'intensity' : undefined }),
    });
  },
});
