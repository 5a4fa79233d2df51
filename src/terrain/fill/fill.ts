import { Cache } from '../../base/cache.ts';
import type { Raster } from '../../raster/raster.ts';
import { rasterWith } from '../../raster/raster-with.ts';
import { cutWindow, offsetIn } from '../../raster/windows.ts';
import type { Window } from '../../region/region.ts';
import { Filler, type FillMeans } from './filler.ts';
import type { FillPlan } from './plan.ts';

export { type FillPlan, planFill } from './plan.ts';

export interface FilledRaster extends Raster {
  /** In all levels of a band that is filled. It costs little for cells that have been read. */
  countNulls(band: number): Promise<number>;
}

/** `raster` with the nulls of some bands interpolated, level by level, as they are read. */
export function fillNulls(
  raster: Raster,
  isFilled: readonly boolean[],
  plan: FillPlan,
  means: FillMeans = {},
): FilledRaster {
  const { side } = plan;
  const { rows, cols, levels } = raster.region;
  const [down, across] = [Math.ceil(rows / side), Math.ceil(cols / side)];
  const perBand = levels * down * across;
  const filler = new Filler(raster, plan, means);
  // Tiles are numbered in the order in which writers ask for them: by band, level, row and column.
  const cache = new Cache<number, Float64Array>(plan.cacheBytes);
  const underWay = new Map<number, Promise<Float64Array>>();
  const nulls = new Map<number, number>();

  function placeOf(tile: number): [band: number, level: number, window: Window] {
    const [row, col] = [(Math.floor(tile / across) % down) * side, (tile % across) * side];
    const window = { row, col, rows: Math.min(side, rows - row), cols: Math.min(side, cols - col) };
    return [Math.floor(tile / perBand), Math.floor(tile / (down * across)) % levels, window];
  }

  async function fillTile(tile: number): Promise<Float64Array> {
    try {
      const cells = await filler.fill(...placeOf(tile));
      cache.add(tile, cells, cells.byteLength);
      nulls.set(tile, countNaNs(cells));
      return cells;
    } finally {
      underWay.delete(tile);
    }
  }

  function start(tile: number): Promise<Float64Array> {
    const cells = underWay.get(tile) ?? fillTile(tile);
    underWay.set(tile, cells);
    return cells;
  }

  /** Keeps the other threads busy with the tiles that come next. */
  function cellsOf(tile: number): Float64Array | Promise<Float64Array> {
    const cells = cache.get(tile) ?? start(tile);
    for (let next = tile + 1; next < tile + filler.lanes && filler.hasFreeLane; next++) {
      const place = placeOf(next);
      if (!isFilled[place[0]] || nulls.has(next) || filler.constant(...place) !== undefined) continue;
      // If it fails, it fails again for the reader that asks for it.
      start(next).catch(() => undefined);
    }
    return cells;
  }

  const filled = rasterWith(raster, {
    occupancy: isFilled.includes(true) ? undefined : raster.occupancy,
    async read(band, level, window, into) {
      if (!isFilled[band]) return raster.read(band, level, window, into);
      for (const piece of cutWindow(window, { rows: side, cols: side })) {
        const tile =
          ((band * levels + level) * down + Math.floor(piece.row / side)) * across + Math.floor(piece.col / side);
        const [cells, whole] = [await cellsOf(tile), placeOf(tile)[2]];
        for (let row = piece.row; row < piece.row + piece.rows; row++) {
          const first = offsetIn(whole, row, piece.col);
          into.set(cells.subarray(first, first + piece.cols), offsetIn(window, row, piece.col));
        }
      }
    },
    constant: (band, level, window) => (isFilled[band] ? filler : raster).constant?.(band, level, window),
    async close() {
      await filler.close();
      await Promise.allSettled(underWay.values());
      await raster.close();
    },
  });

  async function countNulls(band: number): Promise<number> {
    let total = 0;
    for (let tile = band * perBand; tile < (band + 1) * perBand; tile++) {
      const [, level, window] = placeOf(tile);
      const constant = nulls.has(tile) ? undefined : filler.constant(band, level, window);
      if (constant === undefined) total += nulls.get(tile) ?? countNaNs(await cellsOf(tile));
      else if (Number.isNaN(constant)) total += window.rows * window.cols;
    }
    return total;
  }

  return { ...filled, countNulls };
}

function countNaNs(values: Float64Array): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) count++;
  return count;
}
