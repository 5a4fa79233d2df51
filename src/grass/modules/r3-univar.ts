import type { Raster } from '../../raster/raster.ts';
import { rasterWith } from '../../raster/raster-with.ts';
import { withMaps } from '../maps/read-maps.ts';
import { findCurrentRegion } from '../region/current-region.ts';
import { defineGrassCommand } from '../syntax/command.ts';
import { printUnivar, UNIVAR_FLAGS, UNIVAR_OPTIONS } from '../univar/options.ts';

/** Halves go away from zero. */
function rounded(volume: Raster): Raster {
  const round = (value: number): number => Math.sign(value) * Math.round(Math.abs(value)) + 0;
  return rasterWith(volume, {
    async read(band, level, window, into) {
      await volume.read(band, level, window, into);
      for (let i = 0; i < window.rows * window.cols; i++) into[i] = round(into[i]);
    },
    constant(band, level, window) {
      const value = volume.constant?.(band, level, window);
      return value === undefined ? undefined : round(value);
    },
  });
}

export const command = defineGrassCommand({
  name: 'r3-univar',
  description: 'Prints statistics of the non-null voxels of a volume, read through the current 3D region.',
  flags: { ...UNIVAR_FLAGS, m: 'read it through the 3D mask' },
  options: {
    map: { description: 'the volume', required: true },
    zones: { description: 'a volume, rounded to whole numbers; each gets statistics of its own' },
    ...UNIVAR_OPTIONS,
  },
  examples: ['r3-univar density', 'r3-univar -ge density percentile=5,95'],
  run: (call) =>
    withMaps(call.run, async (maps) => {
      const { map, zones, region } = call.options;
      const [volume, zoning] = await maps.volumes(
        zones ? [map, zones] : [map],
        await findCurrentRegion(region),
        call.flags.m,
      );
      return printUnivar(call, { rasters: [volume], zones: zoning && rounded(zoning) }, maps.paths);
    }),
});
