// Where the voxels of a legacy VTK file are. They run west to east, then south to north, then upward.
import { formatF } from '../../base/printf.ts';
import type { Raster } from '../../raster/raster.ts';
import type { Region } from '../../region/region.ts';

export interface VtkGeometry {
  /** Values belong to the centres of the voxels, not to their boxes. */
  readonly asPoints: boolean;
  readonly decimals: number;
  /** Multiplies the height of the levels, and with `scalesOrigin` the bottom too. */
  readonly zscale?: number;
  readonly scalesOrigin?: boolean;
  /** Subtracted from x and y. */
  readonly offset?: readonly [number, number];
  /** Stretch the levels between these rasters, which have the rows and columns of the region. Null is 0. */
  readonly surfaces?: readonly [bottom: Raster, top: Raster];
}

const VTK_VOXEL = 11;

/** Few decimals are for the values; they must not move the grid. */
function spell(numbers: readonly number[], decimals: number): string {
  return numbers.map((value) => formatF(value, Math.max(decimals, 12))).join(' ');
}

function boxText(
  region: Region,
  { asPoints, decimals, zscale = 1, scalesOrigin, offset = [0, 0] }: VtkGeometry,
): string {
  const sizes = [region.xresolution, region.yresolution, region.zresolution * zscale];
  const corner = [region.west - offset[0], region.south - offset[1], region.bottom * (scalesOrigin ? zscale : 1)];
  const origin = corner.map((at, axis) => (asPoints ? at + sizes[axis] / 2 : at));
  const counts = [region.cols, region.rows, region.levels].map((count) => (asPoints ? count : count + 1));
  return `DATASET STRUCTURED_POINTS\nDIMENSIONS ${counts.join(' ')}\nSPACING ${spell(sizes, decimals)}\nORIGIN ${spell(origin, decimals)}\n`;
}

/** One point for each voxel, or its eight corners. */
async function* pointsText(region: Region, geometry: VtkGeometry, surfaces: readonly Raster[]): AsyncGenerator<string> {
  const { asPoints, decimals, zscale = 1, offset = [0, 0] } = geometry;
  const { rows, cols, levels, xresolution, yresolution } = region;
  const [lows, highs] = [new Float64Array(cols), new Float64Array(cols)];
  const corners = asPoints ? [[0.5, 0.5, 0]] : Array.from({ length: 8 }, (_, at) => [at & 1, (at >> 1) & 1, at >> 2]);
  const steps = asPoints ? Math.max(levels - 1, 1) : levels;
  for (let level = 0; level < levels; level++) {
    for (let up = 0; up < rows; up++) {
      await Promise.all(
        [lows, highs].map((into, at) => surfaces[at].read(0, 0, { row: rows - 1 - up, col: 0, rows: 1, cols }, into)),
      );
      let text = '';
      for (let col = 0; col < cols; col++) {
        const [low, high] = [lows[col] || 0, highs[col] || 0];
        for (const [dx, dy, dz] of corners) {
          const [x, y] = [
            region.west + (col + dx) * xresolution - offset[0],
            region.south + (up + dy) * yresolution - offset[1],
          ];
          text += `${spell([x, y, (low + ((high - low) * (level + dz)) / steps) * zscale], decimals)}\n`;
        }
      }
      yield text;
    }
  }
}

export async function* geometryText(region: Region, geometry: VtkGeometry): AsyncGenerator<string> {
  const { surfaces, asPoints } = geometry;
  const { cols, rows, levels, cells } = region;
  if (!surfaces) return yield boxText(region, geometry);
  yield asPoints
    ? `DATASET STRUCTURED_GRID\nDIMENSIONS ${cols} ${rows} ${levels}\nPOINTS ${cells} double\n`
    : `DATASET UNSTRUCTURED_GRID\nPOINTS ${8 * cells} double\n`;
  yield* pointsText(region, geometry, surfaces);
  if (asPoints) return;
  yield `CELLS ${cells} ${9 * cells}\n`;
  const boxOf = (cell: number): string =>
    `8 ${Array.from({ length: 8 }, (_, corner) => 8 * cell + corner).join(' ')}\n`;
  for (let first = 0; first < cells; first += cols)
    yield Array.from({ length: cols }, (_, col) => boxOf(first + col)).join('');
  yield `CELL_TYPES ${cells}\n`;
  for (let first = 0; first < cells; first += cols) yield `${VTK_VOXEL}\n`.repeat(cols);
}
