import type { BandKind } from './style.ts';

/** A count along x, y and z. */
export interface ReducedShape {
  readonly cols: number;
  readonly rows: number;
  readonly levels: number;
}

/** Values level by level from the bottom, each row by row from the north. NaN is null. */
export interface Cube extends ReducedShape {
  readonly values: ArrayLike<number>;
}

const LEVELS_KEPT = 128;

export function sizeOf({ cols, rows, levels }: ReducedShape): number {
  return cols * rows * levels;
}

/** How many blocks of this shape cover the grid. The last on an axis may be cut short. */
export function blocksIn(grid: ReducedShape, block: ReducedShape): ReducedShape {
  const count = (axis: keyof ReducedShape): number => Math.ceil(grid[axis] / block[axis]);
  return { cols: count('cols'), rows: count('rows'), levels: count('levels') };
}

/** The smallest block that leaves at most `most` blocks, and at most `longest` along an axis. */
export function blockFor(grid: ReducedShape, most: number, longest: number): ReducedShape {
  for (let side = 1; ; side = Math.ceil(side * 1.02)) {
    const [cols, rows] = [Math.min(side, grid.cols), Math.min(side, grid.rows)];
    // Levels are what a volume is looked at for: they are merged only when they outnumber the columns and rows left.
    const across = Math.max(grid.cols, grid.rows) / side;
    const levels = Math.min(side, Math.ceil(grid.levels / Math.max(across, Math.min(LEVELS_KEPT, most))));
    const blocks = blocksIn(grid, { cols, rows, levels });
    if (sizeOf(blocks) <= most && Math.max(blocks.cols, blocks.rows, blocks.levels) <= longest) {
      return { cols, rows, levels };
    }
  }
}

/** A voxel that is null holds nothing, nor does one that is zero, as a count leaves it. Class 0 is a class. */
export function isOccupied(value: number, kind: BandKind): boolean {
  return !Number.isNaN(value) && (value !== 0 || kind === 'classes');
}
