// The threads' share of a surface: a block of cells in, its values into the spill store.

import { type Spilled, spill } from '../../base/spill/store.ts';
import type { Task } from '../../base/threads/task.ts';
import { EVERY_POINT } from '../../points/held/marks.ts';
import { PartBuffers } from '../../points/part-buffers.ts';
import { rangeOf } from '../../points/ranges.ts';
import type { Region, Window } from '../../region/region.ts';
import { justAbove } from '../search/rects.ts';
import type { Rect, Surroundings } from '../surroundings.ts';
import { Atlas, type AtlasData } from './atlas.ts';
import { surroundingsOf } from './held-surroundings.ts';

/** Writes the values at `xs` by `ys`, which lie in the tile, row by row. */
export type CellAlgorithm<Settings> = (
  tile: Rect,
  around: Surroundings,
  settings: Settings,
  xs: Float64Array,
  ys: Float64Array,
  out: Float64Array,
) => void;

export interface CellSetup<Settings> {
  readonly atlas: AtlasData;
  readonly settings: Settings;
  readonly grid: Pick<Region, 'west' | 'north' | 'xresolution' | 'yresolution'>;
}

/** `values` is absent if all are null. */
export interface CellBlock {
  readonly values?: Spilled;
  readonly filled: number;
  readonly largest: number;
}

export type CellTask<Settings> = Task<CellSetup<Settings>, Window, CellBlock>;

/** The least rectangle with the centres of a window's cells. */
export function centresRect(
  { west, north, xresolution, yresolution }: CellSetup<unknown>['grid'],
  { row, col, rows, cols }: Window,
): Rect {
  return {
    west: west + (col + 0.5) * xresolution,
    south: north - (row + rows - 0.5) * yresolution,
    east: justAbove(west + (col + cols - 0.5) * xresolution),
    north: justAbove(north - (row + 0.5) * yresolution),
  };
}

/** `name` is its key in src/worker.ts. */
export function cellTask<Settings>(name: string, algorithm: CellAlgorithm<Settings>): CellTask<Settings> {
  return {
    name,
    isLong: true,
    start({ atlas, settings, grid }) {
      const around = surroundingsOf(new Atlas(atlas), EVERY_POINT);
      const buffers = new PartBuffers();
      return {
        run(window) {
          const { row, col, rows, cols } = window;
          const xs = Float64Array.from({ length: cols }, (_, at) => grid.west + (col + at + 0.5) * grid.xresolution);
          const ys = Float64Array.from({ length: rows }, (_, at) => grid.north - (row + at + 0.5) * grid.yresolution);
          const values = buffers
            .columns(1, rows * cols)[0]
            .subarray(0, rows * cols)
            .fill(Number.NaN);
          algorithm(centresRect(grid, window), around, settings, xs, ys, values);
          let filled = 0;
          for (let i = 0; i < values.length; i++) filled += +!Number.isNaN(values[i]);
          if (filled === 0) return { filled, largest: 0 };
          const [least, most] = rangeOf(values, values.length);
          return { values: spill(atlas.store, values), filled, largest: Math.max(-least, most) };
        },
      };
    },
  };
}
