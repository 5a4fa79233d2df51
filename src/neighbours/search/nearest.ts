import type { Surroundings } from '../surroundings.ts';
import type { NeighbourSearch } from './inquiry.ts';
import { visitNeighbourhoods } from './neighbourhoods.ts';
import type { Coordinates } from './point-list.ts';

/** By query. All are NaN where no point is within the radius. */
export interface NearestPoints {
  readonly distances: Float64Array;
  /** One for each column that `carried` picks. */
  readonly values: readonly Float64Array[];
}

/**
 * The nearest point of `others` to each query, in three dimensions. Of those equally near it is the least in x, then y,
 * then z, and then the first. It reaches as far as `radius`. `carried` picks `width` columns of each piece.
 */
export function nearestTo(
  queries: Coordinates,
  others: Surroundings,
  { radius, carried, width = 0 }: Pick<NeighbourSearch, 'radius' | 'carried'> & { readonly width?: number },
): NearestPoints {
  const [distances, ...values] = Array.from({ length: 1 + width }, () =>
    new Float64Array(queries.count).fill(Number.NaN),
  );
  visitNeighbourhoods(queries, others, { count: 1, radius, carried }, (i, { count, squares, indexes, columns }) => {
    if (count === 0) return;
    distances[i] = Math.sqrt(squares[0]);
    for (let at = 0; at < width; at++) values[at][i] = columns[3 + at][indexes[0]];
  });
  return { distances, values };
}
