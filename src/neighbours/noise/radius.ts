import { HIGH_NOISE, LOW_NOISE } from '../../points/classes.ts';
import { visitNeighbourhoods } from '../search/neighbourhoods.ts';
import { type Coordinates, positionsAt } from '../search/point-list.ts';
import type { Surroundings } from '../surroundings.ts';
import { lonelyPoints } from './lonely.ts';

/** A point is low if most of this many, the nearest in plan, are above it. */
const WITNESSES = 16;

export function sparseReach(radius: number): number {
  return 10 * radius;
}

/** The kind of noise of each of `points`, which are points of `around`: noise has too few others within `radius`. */
export function sparsePoints(
  points: Coordinates,
  around: Surroundings,
  { neighbours, radius }: { readonly neighbours: number; readonly radius: number },
): Uint8Array {
  const kinds = new Uint8Array(points.count);
  const indexes = lonelyPoints(points, around, { others: neighbours, radius });
  const sparse = positionsAt(points, indexes);
  const inPlan = { count: WITNESSES + 1, radius: sparseReach(radius), stretch: 0 };
  visitNeighbourhoods(sparse, around, inPlan, (i, found) => {
    let votes = 0;
    for (let rank = 0; rank < found.count; rank++) {
      votes += Math.sign(found.columns[2][found.indexes[rank]] - sparse.z[i]);
    }
    kinds[indexes[i]] = votes > 0 ? LOW_NOISE : HIGH_NOISE;
  });
  return kinds;
}
