import type { Channels } from '../../../raster/legend/legend.ts';
import type { Raster } from '../../../raster/raster.ts';
import { rasterWith } from '../../../raster/raster-with.ts';

/** Volumes of the red, green and blue of each voxel's label. */
export function colourVolumes(layers: Raster, colours: ReadonlyMap<number, Channels>): Raster[] {
  return [0, 1, 2].map((channel) =>
    rasterWith(layers, {
      async read(band, level, window, into) {
        await layers.read(band, level, window, into);
        for (let i = 0; i < window.rows * window.cols; i++) into[i] = colours.get(into[i])?.[channel] ?? Number.NaN;
      },
      constant: undefined,
    }),
  );
}
