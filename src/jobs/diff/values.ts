// The values that are compared, and when two of them count as equal.
import type { Run } from '../../base/run.ts';
import { readColumnsOf } from '../../points/batch-task.ts';
import type { Cloud } from '../../points/cloud-types.ts';
import { rangeOf } from '../../points/ranges.ts';
import type { RecordLayout } from '../../points/records/layout.ts';
import { wideDimensions } from '../../points/records/pack.ts';
import { decimalsOf, MOST_DECIMALS } from '../../points/write/decimals.ts';

/** Covers the rounding of a product and a sum. */
const ROUNDING = 2 * Number.EPSILON;

/** A dimension that both clouds have. */
export interface SharedField {
  readonly name: string;
  /** Of one that is stored as a scaled integer: ten to its decimals, and the size of its offset. */
  readonly grid?: { readonly power: number; readonly offset: number };
  readonly isWide: boolean;
}

export function sharedField(name: string, layouts: readonly RecordLayout[]): SharedField {
  const scaled = layouts.flatMap(({ fields }) => fields.filter((field) => field.name === name && field.scale));
  const decimals = scaled.map(({ scale = 1, offset = 0 }) => decimalsOf(offset, decimalsOf(scale, 0, 1e-15 * scale)));
  const finest = Math.max(...decimals.filter((count) => count <= MOST_DECIMALS));
  const offset = Math.max(...scaled.map((field) => Math.abs(field.offset ?? 0)));
  const isWide = wideDimensions(layouts).includes(name);
  return { name, isWide, grid: finest >= 0 ? { power: 10 ** finest, offset } : undefined };
}

/** Integer times scale plus offset can miss the double that the same decimal has in text, or with another offset. */
function snapToDecimals(values: Float64Array, { power, offset }: NonNullable<SharedField['grid']>): void {
  for (let i = 0; i < values.length; i++) {
    const decimal = Math.round(values[i] * power) / power;
    if (Math.abs(decimal - values[i]) <= ROUNDING * (Math.abs(values[i]) + offset)) values[i] = decimal;
  }
}

/** Yields a column for each field, in batches. */
export async function* valuesOf(
  cloud: Cloud,
  fields: readonly SharedField[],
  stage: string,
  run: Run,
): AsyncGenerator<{ count: number; columns: Float64Array[] }> {
  const names = fields.map(({ name }) => name);
  for await (const batch of readColumnsOf({ cloud, selection: {} }, names, stage, run)) {
    for (const [at, { name, grid, isWide }] of fields.entries()) {
      if (grid) snapToDecimals(batch.columns[at], grid);
      if (isWide && rangeOf(batch.columns[at], batch.count).some((end) => Math.abs(end) > 2 ** 53 && end % 1 === 0))
        run.warn(`${name} has integers beyond 2^53, of which only the first 15 digits are compared`);
    }
    yield batch;
  }
}

/** Two values that are equal are never further apart than this many tolerances. */
export const REACH = 2;

/** 1.01 and 1.02 are within 0.01, though their doubles are not. Two missing values are equal. */
export function isWithin(a: number, b: number, tolerance: number): boolean {
  if (a === b) return true;
  const slack = Math.min(tolerance / 2, ROUNDING * Math.max(Math.abs(a), Math.abs(b)));
  return Math.abs(a - b) <= tolerance + slack || (Number.isNaN(a) && Number.isNaN(b));
}
