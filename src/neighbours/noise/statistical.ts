import { HIGH_NOISE, LOW_NOISE } from '../../points/classes.ts';
import { visitNeighbourhoods } from '../search/neighbourhoods.ts';
import type { Coordinates } from '../search/point-list.ts';
import type { Surroundings } from '../surroundings.ts';

export interface NeighbourDistances {
  /** NaN for a point with no other within reach. */
  readonly means: Float64Array;
  /** What each point is if it proves to be noise: low if it is below the mean of those neighbours. */
  readonly kinds: Uint8Array;
}

/**
 * The mean distance from each of `points`, which are points of `around`, to its nearest others, or to as many as there
 * are. It reaches as far as it must, unless `reach` hides what is further.
 */
export function meanNeighbourDistances(
  points: Coordinates,
  around: Surroundings,
  { neighbours, reach }: { readonly neighbours: number; readonly reach?: number },
): NeighbourDistances {
  const means = new Float64Array(points.count);
  const kinds = new Uint8Array(points.count);
  visitNeighbourhoods(points, around, { count: neighbours + 1, radius: reach }, (i, found) => {
    const { count, squares, indexes } = found;
    const z = found.columns[2];
    let sum = 0;
    let rise = 0;
    for (let rank = 1; rank < count; rank++) {
      sum += Math.sqrt(squares[rank]);
      rise += z[indexes[rank]] - points.z[i];
    }
    means[i] = sum / (count - 1);
    kinds[i] = rise > 0 ? LOW_NOISE : HIGH_NOISE;
  });
  return { means, kinds };
}
