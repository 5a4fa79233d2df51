import { PointbinError } from '../base/errors.ts';
import { formatNumber } from '../base/format.ts';
import { checkChoice } from '../base/options/checks.ts';
import type { Band, CellType, TypeName } from './raster.ts';

/** From the narrowest. */
export const CELL_TYPES: readonly CellType[] = ['int32', 'float32', 'float64'];

export const GRASS_TYPES: Readonly<Record<CellType, TypeName>> = { int32: 'CELL', float32: 'FCELL', float64: 'DCELL' };

export function toCellType(name: string): CellType {
  const names = [...CELL_TYPES, ...Object.values(GRASS_TYPES)];
  return CELL_TYPES[names.indexOf(checkChoice(name, 'type', names)) % CELL_TYPES.length];
}

/** Null in an int32 file, as in GRASS. */
export const INT32_NULL = -(2 ** 31);

/** Rounds values in place to what the band's type holds. NaN stays. */
export function roundToBand(values: Float64Array, { name, type }: Band): void {
  if (type === 'float32') roundToFloat32(values);
  if (type === 'int32') truncate(values, name);
}

function roundToFloat32(values: Float64Array): void {
  for (let i = 0; i < values.length; i++) values[i] = Math.fround(values[i]);
}

function truncate(values: Float64Array, name: string): void {
  for (let i = 0; i < values.length; i++) {
    // Adding zero turns -0 into 0.
    const whole = Math.trunc(values[i]) + 0;
    if (Math.abs(whole) >= -INT32_NULL) {
      const problem = `band "${name}" holds ${formatNumber(whole)}, which does not fit int32 (CELL)`;
      throw new PointbinError('LIMIT', `${problem}; use the type float64 (DCELL)`);
    }
    values[i] = whole;
  }
}
