// Noise is above or below the land around it, and has no company. Company is looked for in a flattened ball, since
// wires, ground under trees and the rim of a survey all have theirs beside them.

import { visitNeighbourhoods } from '../search/neighbourhoods.ts';
import { PointList, type Positions, positionsAt } from '../search/point-list.ts';
import type { Surroundings } from '../surroundings.ts';
import { HIGH_NOISE, LOW_NOISE } from './kinds.ts';
import { lonelyPoints } from './lonely.ts';

/** A point with this many others in its ball is no noise, and nor are they. */
const COMPANY = 5;
/** A ball is this many times as wide as it is high. */
const FLATTENING = 2;
/** In metres: the radius of a ball in the open, and of one under a bare surface, where nothing can be seen. */
const RADIUS = 10;
const BURIED_RADIUS = 4;
/** The land around a point is this many, the nearest in plan, but for the COMPANY lowest and highest. */
const WITNESSES = 32;
/** In metres: where the witnesses spread further than this, balls grow in step, up to MOST_GROWTH times. */
const DENSE_SPREAD = 2.25;
const MOST_GROWTH = 5;

/** A neighbour's ball ends here, and so do the witnesses. */
export const ISOLATED_REACH_METRES = 2 * RADIUS * MOST_GROWTH;

export interface IsolationUnits {
  /** Of x and y. */
  readonly metresPerUnit: number;
  /** Of z, if that differs. */
  readonly metresPerZUnit?: number;
}

/** A point that is out of level with the land around it. */
interface Suspect {
  readonly index: number;
  readonly kind: number;
  /** Of its ball. */
  readonly radius: number;
}

/** The kind of noise of each of `points`, which are points of `around`. */
export function isolatedPoints(points: Positions, around: Surroundings, units: IsolationUnits): Uint8Array {
  const { metresPerUnit, metresPerZUnit = metresPerUnit } = units;
  const stretch = (FLATTENING * metresPerZUnit) / metresPerUnit;
  const lonely = lonelyPoints(points, around, { others: COMPANY, radius: BURIED_RADIUS / metresPerUnit, stretch });
  const suspects = suspectsAmong(lonely, points, around, { metresPerUnit, metresPerZUnit });
  const kinds = new Uint8Array(points.count);
  for (const { index, kind } of suspects) kinds[index] = kind;

  // Each suspect, and then each of its few companions, is asked whether it has company in a ball of the suspect's size.
  const search = { count: COMPANY + 1, radius: (RADIUS * MOST_GROWTH) / metresPerUnit, stretch };
  const acquits = ({ radius }: Suspect, count: number, squares: Float64Array): boolean =>
    count > COMPANY && squares[COMPANY] <= radius * radius;
  const companions = new PointList();
  const vouchedFor: Suspect[] = [];
  const positions = positionsAt(
    points,
    suspects.map(({ index }) => index),
  );
  visitNeighbourhoods(positions, around, search, (i, { count, squares, indexes, columns: [x, y, z] }) => {
    const suspect = suspects[i];
    if (acquits(suspect, count, squares)) kinds[suspect.index] = 0;
    else {
      for (let rank = 1; rank < count && squares[rank] <= suspect.radius * suspect.radius; rank++) {
        companions.push(x[indexes[rank]], y[indexes[rank]], z[indexes[rank]]);
        vouchedFor.push(suspect);
      }
    }
  });
  visitNeighbourhoods(companions, around, search, (i, { count, squares }) => {
    if (acquits(vouchedFor[i], count, squares)) kinds[vouchedFor[i].index] = 0;
  });
  return kinds;
}

function suspectsAmong(
  indexes: readonly number[],
  points: Positions,
  around: Surroundings,
  { metresPerUnit, metresPerZUnit }: Required<IsolationUnits>,
): Suspect[] {
  const suspects: Suspect[] = [];
  const rises = new Float64Array(WITNESSES);
  const inPlan = { count: WITNESSES, radius: ISOLATED_REACH_METRES / metresPerUnit, stretch: 0 };
  visitNeighbourhoods(positionsAt(points, indexes), around, inPlan, (i, found) => {
    if (found.count < WITNESSES) return;
    const index = indexes[i];
    for (let rank = 0; rank < WITNESSES; rank++) {
      rises[rank] = (found.columns[2][found.indexes[rank]] - points.z[index]) * metresPerZUnit;
    }
    rises.sort();
    const [floor, ceiling] = [rises[COMPANY], rises[WITNESSES - 1 - COMPANY]];
    const spread = Math.sqrt(found.squares[WITNESSES - 1]) * metresPerUnit;
    const isBuried = floor > 0 && ceiling - floor < spread + 0.5;
    const radius = (isBuried ? BURIED_RADIUS : RADIUS) * Math.min(Math.max(spread / DENSE_SPREAD, 1), MOST_GROWTH);
    if (Math.max(floor, -ceiling) <= Math.max(radius / FLATTENING, spread)) return;
    suspects.push({ index, kind: floor > 0 ? LOW_NOISE : HIGH_NOISE, radius: radius / metresPerUnit });
  });
  return suspects;
}
