import { PointbinError } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/format.ts';
import { rimFor } from './interpolate.ts';

const TILE = 256;
/** Of a patch and its working arrays. */
const BYTES_PER_CELL = 20;
/** What patches may take of the allowance beyond the budget. */
const PATCH_ALLOWANCE = 48 * MEGABYTE;

/** How a raster is filled, patch by patch. */
export interface FillPlan {
  readonly reach: number;
  /** The cells around a window that decide its values. */
  readonly rim: number;
  /** Grows with the reach, so that the rim stays a fixed share of the work. */
  readonly side: number;
  readonly cacheBytes: number;
  /** How many patches the budget lets be under way at once. */
  readonly mostAtOnce: number;
}

export function planFill(cells: number, { rows, cols }: { rows: number; cols: number }, memory: number): FillPlan {
  // No cell is further than this from any other.
  const reach = Math.min(cells, Math.ceil(Math.hypot(rows, cols)));
  const rim = rimFor(reach);
  const side = TILE * Math.ceil((1.5 * rim) / TILE);
  const [height, width] = [Math.min(side, rows), Math.min(side, cols)];
  const bytes = (height + 2 * rim) * (width + 2 * rim) * BYTES_PER_CELL;
  const room = memory / 2 + PATCH_ALLOWANCE;
  if (bytes > room) {
    const remedy = `give \`memory: ${Math.ceil((2 * bytes) / MEGABYTE)}\` or more, or fill less far`;
    throw new PointbinError('LIMIT', `filling ${cells} cells from the data needs more memory; ${remedy}`);
  }
  const cacheBytes = memory / 8;
  // Each thread leaves garbage of about a patch, and what is filled ahead has to last in the cache until it is read.
  const mostAtOnce = Math.max(Math.floor(Math.min(room / (2 * bytes), cacheBytes / (2 * 8 * height * width))), 1);
  return { reach, rim, side, cacheBytes, mostAtOnce };
}
