import { PointbinError } from '../../base/errors.ts';
import { planBands } from '../../binning/methods.ts';
import { binForMaps, writeBinned } from '../import/bin-maps.ts';
import * as lidar from '../import/lidar-input.ts';
import { checkMaps } from '../maps/write-maps.ts';
import { currentRegion } from '../region/current-region.ts';
import { defineGrassCommand } from '../syntax/command.ts';

const OUTPUTS = {
  n: { description: 'a volume of the number of points' },
  sum: { description: 'a volume of the sum of the intensities' },
  mean: { description: 'a volume of the mean intensity' },
  proportional_n: { description: "a volume of each voxel's share of the points of its column" },
  proportional_sum: { description: "a volume of each voxel's share of the intensity of its column" },
} as const;

export const command = defineGrassCommand({
  name: 'r3-in-lidar',
  description: 'Bins a point cloud into volumes of counts and intensities on the current 3D region.',
  flags: { ...lidar.LIDAR_FLAGS, ...lidar.LIBLAS_FLAGS },
  options: { input: lidar.INPUT_OPTION, ...OUTPUTS, ...lidar.LIDAR_OPTIONS, ...lidar.INTENSITY_OPTIONS },
  examples: ['r3-in-lidar input=points.laz n=count proportional_n=structure base_raster=ground'],
  async run(call) {
    const { options, flags } = call;
    if (flags.p) return lidar.printInfo(call);
    if (flags.s || flags.g) return lidar.printExtents(call, options.zscale);
    const methods = (Object.keys(OUTPUTS) as (keyof typeof OUTPUTS)[]).filter((method) => options[method]);
    if (methods.length === 0)
      throw new PointbinError('BAD_OPTION', `no output was given; add one of ${Object.keys(OUTPUTS).join('=, ')}=`);
    const maps = methods.map((method) => options[method] as string);
    await checkMaps(call, maps, true);

    const scale = options.intensity_scale;
    const bands = methods.map((method) => {
      const value = method.endsWith('n') && method !== 'mean' ? {} : { dimension: 'intensity', scale };
      // GRASS takes a column whose total is below 1 for empty.
      return { ...planBands(method, { ...value, type: 'float32' })[0], leastTotal: 1 };
    });
    const ranges = [...lidar.validityRanges(flags.v), ...lidar.rangeOn('intensity', options.intensity_range, scale)];
    const current = await currentRegion(options.region);
    await lidar.withLidar(call, current, {}, async (cloud) => {
      await checkMaps(call, maps, true, cloud.paths);
      const selection = { ...(await lidar.lidarSelection(call, cloud, current)), ranges };
      const binned = await binForMaps(call, cloud, {
        region: current.region3d,
        isVolume: true,
        edges: 'grass',
        bands,
        selection,
      });
      await writeBinned(call, cloud, binned, maps, current.crs);
    });
  },
});
