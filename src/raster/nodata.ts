// A value that the user chose to be written for null.
import { badOption, type Warn } from '../base/errors.ts';
import { roundToBand } from './cell-type.ts';
import { nodataRange } from './meaning.ts';
import type { CellType, Raster } from './raster.ts';
import { rasterWith } from './raster-with.ts';

/** `nodata` as a cell of the type holds it. */
export function nodataIn(type: CellType, nodata: number): number {
  const stored = { int32: nodata | 0, float32: Math.fround(nodata), float64: nodata }[type];
  const isLost = Number.isFinite(stored) !== Number.isFinite(nodata) || (stored === 0) !== (nodata === 0);
  if (type === 'int32' ? stored === nodata : !isLost) return stored;
  throw badOption(`\`nodata\` is ${nodata}, which ${type} cannot hold; give another value, or \`type: 'float64'\``);
}

/** The same raster, which warns when a value is read that will be taken for null. */
export function watchedForNodata(raster: Raster, nodata: number, name: string, warn: Warn): Raster {
  function watch(values: Float64Array, band: number): void {
    const { type } = raster.bands[band];
    const [low, high] = nodataRange(nodata, type !== 'int32');
    const rounded = type === 'int32' ? values.slice() : values;
    if (type === 'int32') roundToBand(rounded, raster.bands[band]);
    for (let i = 0; i < rounded.length; i++) {
      if (!(rounded[i] >= low && rounded[i] <= high)) continue;
      warn(
        `${name}: some cells of ${raster.bands[band].name} are ${nodata}, so they will read as null, like \`nodata\``,
      );
      return;
    }
  }
  return rasterWith(raster, {
    async read(band, level, window, into) {
      await raster.read(band, level, window, into);
      watch(into.subarray(0, window.rows * window.cols), band);
    },
    constant(band, level, window) {
      const value = raster.constant?.(band, level, window);
      if (value !== undefined) watch(Float64Array.of(value), band);
      return value;
    },
  });
}

/** For a format that has no mark for null. */
export function withNullsAs(raster: Raster, nodata: number | undefined): Raster {
  if (nodata === undefined || Number.isNaN(nodata)) return raster;
  const stored = raster.bands.map(({ type }) => nodataIn(type, nodata));
  return rasterWith(raster, {
    occupancy: undefined,
    async read(band, level, window, into) {
      await raster.read(band, level, window, into);
      for (let i = 0; i < window.rows * window.cols; i++) if (Number.isNaN(into[i])) into[i] = stored[band];
    },
    constant: undefined,
  });
}
