// row(), x(), area() and their like.
import type { GridVariable } from '../../base/expression/maps/values.ts';
import type { Ellipsoid } from '../../region/geodesic.ts';
import type { Region, Window } from '../../region/region.ts';

/** What a grid's coordinates are: lengths of so many metres, or degrees on an ellipsoid. */
export type CellMetrics = number | Ellipsoid;

export interface CalculationGrid {
  readonly region: Region;
  readonly isVolume: boolean;
  readonly ground: CellMetrics;
}

/** From the equator to a latitude, for one degree of longitude. */
function zoneArea(latitude: number, { radius, flattening }: Ellipsoid): number {
  const sine = Math.sin((Math.min(Math.max(latitude, -90), 90) * Math.PI) / 180);
  const squared = flattening * (2 - flattening);
  const eccentricity = Math.sqrt(squared);
  const series = sine / (1 - squared * sine ** 2) + (squared ? Math.atanh(eccentricity * sine) / eccentricity : sine);
  return (Math.PI * radius ** 2 * (1 - squared) * series) / 360;
}

function cellArea({ region, ground }: CalculationGrid, row: number): number {
  const { north, xresolution, yresolution } = region;
  if (typeof ground === 'number') return xresolution * yresolution * ground ** 2;
  return (
    xresolution * (zoneArea(north - row * yresolution, ground) - zoneArea(north - (row + 1) * yresolution, ground))
  );
}

/** Those that are the same along a row. */
const OF_ROW: Readonly<
  Record<Exclude<GridVariable, 'col' | 'x'>, (grid: CalculationGrid, row: number, level: number) => number>
> = {
  row: (_, row) => row + 1,
  depth: (_, __, level) => level + 1,
  nrows: ({ region }) => region.rows,
  ncols: ({ region }) => region.cols,
  ndepths: ({ region }) => region.levels,
  y: ({ region }, row) => region.north - (row + 0.5) * region.yresolution,
  z: ({ region, isVolume }, _, level) => (isVolume ? region.bottom + (level + 0.5) * region.zresolution : Number.NaN),
  ewres: ({ region }) => region.xresolution,
  nsres: ({ region }) => region.yresolution,
  tbres: ({ region, isVolume }) => (isVolume ? region.zresolution : Number.NaN),
  area: cellArea,
};

export function fillVariable(
  variable: GridVariable,
  grid: CalculationGrid,
  level: number,
  window: Window,
  into: Float64Array,
): void {
  const { row, col, rows, cols } = window;
  if (variable === 'col' || variable === 'x') {
    const { west, xresolution } = grid.region;
    const [first, step] = variable === 'col' ? [1, 1] : [west + 0.5 * xresolution, xresolution];
    // GRASS adds up the steps from the first column, and the last bit of x shows it.
    for (let i = -col, value = first; i < cols; i++, value += step) if (i >= 0) into[i] = value;
    for (let line = 1; line < rows; line++) into.copyWithin(line * cols, 0, cols);
    return;
  }
  for (let line = 0; line < rows; line++)
    into.fill(OF_ROW[variable](grid, row + line, level), line * cols, (line + 1) * cols);
}
