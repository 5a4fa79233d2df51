import type { Raster } from '../../../raster/raster.ts';

/**
 * Where a later DEM is not above an earlier one: the index of the lowest DEM that the last such offender is not above.
 * Elsewhere, null. The DEMs share one grid.
 */
export function conflictsOf(dems: readonly Raster[]): Raster {
  const { region, crs } = dems[0];
  return {
    region,
    crs,
    isVolume: false,
    bands: [{ name: 'conflict', type: 'int32' }],
    metadata: {},
    async read(_band, _level, window, into) {
      const cells = window.rows * window.cols;
      const heights = dems.map(() => new Float64Array(cells));
      into.fill(Number.NaN, 0, cells);
      for (const [upper, dem] of dems.entries()) {
        await dem.read(0, 0, window, heights[upper]);
        for (let lower = upper - 1; lower >= 0; lower--) {
          for (let i = 0; i < cells; i++) if (heights[upper][i] <= heights[lower][i]) into[i] = lower;
        }
      }
    },
    close: async () => undefined,
  };
}
