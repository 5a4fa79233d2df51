import { eigenvalues } from '../../binning/statistics/eigenvalues.ts';
import type { Neighbourhood } from '../search/inquiry.ts';
import { visitNeighbourhoods } from '../search/neighbourhoods.ts';
import type { Coordinates } from '../search/point-list.ts';
import type { Surroundings } from '../surroundings.ts';
import { SHAPE_DIMENSIONS, type ShapeDimension } from './dimensions.ts';
import { leastDirection } from './normal.ts';
import { separateEigenvalues } from './roots.ts';

export interface ShapeSettings {
  readonly neighbours: number;
  /** Hides points that are further away. Without it the search reaches as far as it must. */
  readonly reach?: number;
  readonly dimensions: readonly ShapeDimension[];
}

/** Laid out as the COVARIANCE state of a cell. */
const sums = new Float64Array(13);
const matrix = new Float64Array(6);
const roots = new Float64Array(3);
/** In the order of SHAPE_DIMENSIONS. */
const shape = new Float64Array(6);

/**
 * A column for each of `dimensions`: the shape of each of `points`, which are points of `around`, together with its
 * nearest others. All are NaN where those are at one place.
 */
export function shapesOf(
  points: Coordinates,
  around: Surroundings,
  { neighbours, reach, dimensions }: ShapeSettings,
): Float64Array[] {
  const columns = dimensions.map(() => new Float64Array(points.count));
  const places = dimensions.map((name) => SHAPE_DIMENSIONS.indexOf(name));
  visitNeighbourhoods(points, around, { count: neighbours + 1, radius: reach }, (i, found) => {
    addUp(found);
    describe();
    for (let at = 0; at < places.length; at++) columns[at][i] = shape[places[at]];
  });
  return columns;
}

/** From the point itself, which is the nearest. */
function addUp({ count, indexes, columns }: Neighbourhood): void {
  const xs = columns[0];
  const ys = columns[1];
  const zs = columns[2];
  const x0 = xs[indexes[0]];
  const y0 = ys[indexes[0]];
  const z0 = zs[indexes[0]];
  let sx = 0,
    sy = 0,
    sz = 0,
    sxx = 0,
    syy = 0,
    szz = 0,
    sxy = 0,
    sxz = 0,
    syz = 0;
  for (let rank = 1; rank < count; rank++) {
    const other = indexes[rank];
    const x = xs[other] - x0;
    const y = ys[other] - y0;
    const z = zs[other] - z0;
    sx += x;
    sy += y;
    sz += z;
    sxx += x * x;
    syy += y * y;
    szz += z * z;
    sxy += x * y;
    sxz += x * z;
    syz += y * z;
  }
  sums[0] = count;
  sums[4] = sx;
  sums[5] = sy;
  sums[6] = sz;
  sums[7] = sxx;
  sums[8] = syy;
  sums[9] = szz;
  sums[10] = sxy;
  sums[11] = sxz;
  sums[12] = syz;
}

function describe(): void {
  const share = 1 / sums[0];
  const x = sums[4] * share;
  const y = sums[5] * share;
  const z = sums[6] * share;
  matrix[0] = sums[7] * share - x * x;
  matrix[1] = sums[8] * share - y * y;
  matrix[2] = sums[9] * share - z * z;
  matrix[3] = sums[10] * share - x * y;
  matrix[4] = sums[11] * share - x * z;
  matrix[5] = sums[12] * share - y * z;
  const values = sums[0] > 3 && separateEigenvalues(matrix, roots) ? roots : eigenvalues(sums, 0);
  if (!(values[0] > 0)) {
    shape.fill(Number.NaN);
    return;
  }
  leastDirection(matrix, values, shape);
  shape[3] = values[2] / (values[0] + values[1] + values[2]);
  shape[4] = (values[0] - values[1]) / values[0];
  shape[5] = (values[1] - values[2]) / values[0];
}
