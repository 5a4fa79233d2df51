import { PointbinError } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/format.ts';
import { Workspace } from '../../base/workspace.ts';
import { Cache } from '../../raster/cache.ts';
import type { Raster } from '../../raster/raster.ts';
import { rasterWith } from '../../raster/raster-with.ts';
import { cropRaster } from '../../raster/views.ts';
import { cutWindow, grownWindow, offsetIn, overlapOf, wholeWindow } from '../../raster/windows.ts';
import type { Window } from '../../region/region.ts';
import { fillPatch, rimFor } from './interpolate.ts';
import type { Patch } from './patch.ts';

const TILE = 256;
/** Of a patch and its working arrays. */
const BYTES_PER_CELL = 20;
/** What a patch may take of the allowance beyond the budget. */
const PATCH_ALLOWANCE = 48 * MEGABYTE;

/** How a raster is filled, patch by patch. */
export interface FillPlan {
  readonly reach: number;
  /** The cells around a window that decide its values. */
  readonly rim: number;
  /** Grows with the reach, so that the rim stays a fixed share of the work. */
  readonly side: number;
  readonly cacheBytes: number;
}

export function planFill(cells: number, { rows, cols }: { rows: number; cols: number }, memory: number): FillPlan {
  // No cell is further than this from any other.
  const reach = Math.min(cells, Math.ceil(Math.hypot(rows, cols)));
  const rim = rimFor(reach);
  const side = TILE * Math.ceil((1.5 * rim) / TILE);
  const bytes = (Math.min(side, rows) + 2 * rim) * (Math.min(side, cols) + 2 * rim) * BYTES_PER_CELL;
  if (bytes <= memory / 2 + PATCH_ALLOWANCE) return { reach, rim, side, cacheBytes: memory / 8 };
  const remedy = `give \`memory: ${Math.ceil((2 * bytes) / MEGABYTE)}\` or more, or fill less far`;
  throw new PointbinError('LIMIT', `filling ${cells} cells from the data needs more memory; ${remedy}`);
}

/** `raster` with the nulls of some bands interpolated, level by level, as they are read. */
export function fillNulls(
  raster: Raster,
  isFilled: readonly boolean[],
  { reach, rim, side, cacheBytes }: FillPlan,
): Raster {
  const cache = new Cache<string, Patch>(cacheBytes);
  const spares: Workspace[] = [];
  const around = (window: Window): [Raster, Window] => {
    const grown = grownWindow(window, rim);
    return [cropRaster(raster, grown), wholeWindow(grown)];
  };

  async function patchOf(band: number, level: number, tile: Window): Promise<Patch> {
    const key = `${band} ${level} ${tile.row} ${tile.col}`;
    let patch = cache.get(key);
    if (patch) return patch;
    const [source, whole] = around(tile);
    const workspace = spares.pop() ?? new Workspace();
    const values = workspace.array('given', Float64Array, whole.rows * whole.cols);
    await source.read(band, level, whole, values);
    patch = fillPatch({ values, rows: whole.rows, cols: whole.cols, rim }, reach, workspace);
    spares.push(workspace);
    if (!cache.get(key)) cache.add(key, patch, patch.values.byteLength);
    return patch;
  }

  return rasterWith(raster, {
    occupancy: isFilled.includes(true) ? undefined : raster.occupancy,
    async read(band, level, window, into) {
      await raster.read(band, level, window, into);
      if (!isFilled[band] || !into.subarray(0, window.rows * window.cols).includes(Number.NaN)) return;
      for (const piece of cutWindow(window, { rows: side, cols: side })) {
        const corner = { row: piece.row - (piece.row % side), col: piece.col - (piece.col % side) };
        const tile = overlapOf({ ...corner, rows: side, cols: side }, wholeWindow(raster.region)) as Window;
        const patch = await patchOf(band, level, tile);
        for (let row = piece.row; row < piece.row + piece.rows; row++) {
          const start = offsetIn(grownWindow(tile, patch.rim), row, piece.col);
          into.set(patch.values.subarray(start, start + piece.cols), offsetIn(window, row, piece.col));
        }
      }
    },
    constant(band, level, window) {
      if (!isFilled[band]) return raster.constant?.(band, level, window);
      const [source, whole] = around(window);
      return source.constant?.(band, level, whole);
    },
  });
}
