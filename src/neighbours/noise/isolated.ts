// Noise is above or below the land around it, and has no company. Company is looked for in a flattened ball, since
// wires, ground under trees and the rim of a survey all have theirs beside them.

import { HIGH_NOISE, LOW_NOISE } from '../../points/classes.ts';
import type { Neighbourhood } from '../search/inquiry.ts';
import { visitNeighbourhoods } from '../search/neighbourhoods.ts';
import { type Coordinates, PointList, positionsAt } from '../search/point-list.ts';
import type { Surroundings } from '../surroundings.ts';
import type { IsolationUnits } from './kinds.ts';
import { lonelyPoints } from './lonely.ts';
import { isOnWire } from './wire.ts';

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
/** In metres: the heights of a bare surface differ by less than this and the spread. */
const ROUGHNESS = 0.5;

/** A companion's ball ends here, and so do the witnesses. */
export const ISOLATED_REACH_METRES = 2 * RADIUS * MOST_GROWTH;

type Units = Required<IsolationUnits>;

/** A point that is out of level with the land around it. */
interface Suspect {
  readonly index: number;
  readonly kind: number;
  /** Of its ball. */
  readonly radius: number;
}

/** The kind of noise of each of `points`, which are points of `around`. */
export function isolatedPoints(
  points: Coordinates,
  around: Surroundings,
  { metresPerUnit, metresPerZUnit = metresPerUnit }: IsolationUnits,
): Uint8Array {
  const units = { metresPerUnit, metresPerZUnit };
  const smallestBall = { others: COMPANY, radius: BURIED_RADIUS / metresPerUnit, stretch: stretchOf(units) };
  const suspects = suspectsAmong(lonelyPoints(points, around, smallestBall), points, around, units);
  const kinds = new Uint8Array(points.count);
  for (const { index, kind } of suspects) kinds[index] = kind;
  for (const { index } of withCompany(suspects, points, around, units)) kinds[index] = 0;
  return kinds;
}

function stretchOf({ metresPerUnit, metresPerZUnit }: Units): number {
  return (FLATTENING * metresPerZUnit) / metresPerUnit;
}

function suspectsAmong(indexes: number[], points: Coordinates, around: Surroundings, units: Units): Suspect[] {
  const { metresPerUnit, metresPerZUnit } = units;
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
    const isBuried = floor > 0 && ceiling - floor < spread + ROUGHNESS;
    const radius = (isBuried ? BURIED_RADIUS : RADIUS) * Math.min(Math.max(spread / DENSE_SPREAD, 1), MOST_GROWTH);
    if (Math.max(floor, -ceiling) <= Math.max(radius / FLATTENING, spread)) return;
    suspects.push({ index, kind: floor > 0 ? LOW_NOISE : HIGH_NOISE, radius: radius / metresPerUnit });
  });
  return suspects;
}

/** Those that have company or hang on a wire, and those with a companion of whom that is true. */
function withCompany(suspects: Suspect[], points: Coordinates, around: Surroundings, units: Units): Suspect[] {
  const cleared: Suspect[] = [];
  const clears = (suspect: Suspect, found: Neighbourhood): boolean => {
    const hasCompany = found.count > COMPANY && found.squares[COMPANY] <= suspect.radius ** 2;
    const isClear = hasCompany || (suspect.kind === HIGH_NOISE && isOnWire(found, suspect.radius, units));
    if (isClear) cleared.push(suspect);
    return isClear;
  };
  const search = {
    count: COMPANY + 1,
    radius: (RADIUS * MOST_GROWTH) / units.metresPerUnit,
    stretch: stretchOf(units),
  };
  const companions = new PointList();
  const vouchedFor: Suspect[] = [];
  const indexes = suspects.map(({ index }) => index);
  visitNeighbourhoods(positionsAt(points, indexes), around, search, (i, found) => {
    if (clears(suspects[i], found)) return;
    const [x, y, z] = found.columns;
    for (let rank = 1; rank < found.count && found.squares[rank] <= suspects[i].radius ** 2; rank++) {
      const row = found.indexes[rank];
      companions.push(x[row], y[row], z[row]);
      vouchedFor.push(suspects[i]);
    }
  });
  visitNeighbourhoods(companions, around, search, (i, found) => clears(vouchedFor[i], found));
  return cleared;
}
