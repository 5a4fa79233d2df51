import { visitNeighbourhoods } from '../search/neighbourhoods.ts';
import type { Coordinates } from '../search/point-list.ts';
import type { Surroundings } from '../surroundings.ts';

/** The indexes of those of `points`, which are points of `around`, with fewer than `others` others within `radius`. */
export function lonelyPoints(
  points: Coordinates,
  around: Surroundings,
  { others, radius, stretch }: { readonly others: number; readonly radius: number; readonly stretch?: number },
): number[] {
  const lonely: number[] = [];
  visitNeighbourhoods(points, around, { count: others + 1, radius, stretch, anyWillDo: true }, (i, { count }) => {
    if (count <= others) lonely.push(i);
  });
  return lonely;
}
