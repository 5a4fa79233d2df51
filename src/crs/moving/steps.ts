// What each kind of step does to a position.
import { WGS84 } from '../datums.ts';
import { sampleLattices } from '../grids/lattice.ts';
import type { LatticesOf } from '../grids/open.ts';
import type { RouteStep } from '../routes/route.ts';
import { helmertMotion, throughCentre } from './helmert.ts';
import { type Motion, Position, RADIANS_PER_DEGREE, squaredEccentricity } from './position.ts';

type Step<Kind> = Extract<RouteStep, { kind: Kind }>;

const UNTURNED = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
/** A shift changes by far less than a thousandth of the distance, so each round gains three digits. */
const INVERSE_ROUNDS = 4;

function shiftGrid({ paths = [], isInverse, movesHeight }: Step<'shift-grid'>, latticesOf: LatticesOf): Motion {
  const [east, north] = [latticesOf(paths, 'east'), latticesOf(paths, 'north')];
  const up = movesHeight ? latticesOf(paths, 'up', true) : [];
  const [sign, rounds] = isInverse ? [-1, INVERSE_ROUNDS] : [1, 1];
  return (position) => {
    const { longitude, latitude } = position;
    let x = longitude;
    let y = latitude;
    for (let round = 0; round < rounds; round++) {
      const eastward = sampleLattices(east, x, y);
      const northward = sampleLattices(north, x, y);
      // A point just inside the rim may have come from just outside it.
      if (round > 0 && Number.isNaN(eastward + northward)) break;
      x = longitude + sign * eastward;
      y = latitude + sign * northward;
    }
    position.setDegrees(x, y);
    if (up.length > 0) position.height += sign * sampleLattices(up, x, y);
  };
}

/** The grid lies on the datum that it leads to, so the way there takes a first guess. */
function geocentricGrid(
  { paths = [], ellipsoids, isInverse, movesHeight }: Step<'geocentric-grid'>,
  latticesOf: LatticesOf,
): Motion {
  const axes = (['x', 'y', 'z'] as const).map((axis) => latticesOf(paths, axis));
  const [translation, start] = [new Float64Array(3), new Position()];
  const move = throughCentre(isInverse ? ellipsoids.toReversed() : ellipsoids, UNTURNED, translation, movesHeight);
  const [sign, rounds] = isInverse ? [-1, 1] : [1, 2];
  return (position) => {
    start.copy(position);
    for (let round = 0; round < rounds; round++) {
      const { longitude, latitude } = position;
      for (let axis = 0; axis < 3; axis++) translation[axis] = sign * sampleLattices(axes[axis], longitude, latitude);
      position.copy(start);
      move(position);
    }
  };
}

/** A plane that is tilted about an origin, by angles in degrees. */
function slope({ origin: [west, south], by: [eastward, northward, up], isInverse }: Step<'slope'>): Motion {
  const e2 = squaredEccentricity(WGS84.inverseFlattening);
  const squeeze = 1 - e2 * Math.sin(south * RADIANS_PER_DEGREE) ** 2;
  const across = (WGS84.radius / Math.sqrt(squeeze)) * RADIANS_PER_DEGREE ** 2;
  const along = (across * (1 - e2)) / squeeze;
  return (position) => {
    const { longitude, latitude } = position;
    const rise =
      up +
      northward * along * (latitude - south) +
      eastward * across * (longitude - west) * Math.cos(latitude * RADIANS_PER_DEGREE);
    position.height += isInverse ? -rise : rise;
  };
}

export function motionOf(step: RouteStep, latticesOf: LatticesOf): Motion {
  const sign = step.isInverse ? -1 : 1;
  switch (step.kind) {
    case 'helmert':
      return helmertMotion(step);
    case 'shift-grid':
      return shiftGrid(step, latticesOf);
    case 'geocentric-grid':
      return geocentricGrid(step, latticesOf);
    case 'slope':
      return slope(step);
    case 'height-grid': {
      const [lattices, factor] = [latticesOf(step.paths ?? [], 'up'), sign * step.factor];
      return (position) => {
        position.height += factor * sampleLattices(lattices, position.longitude, position.latitude);
      };
    }
    case 'offset': {
      const [east, north, up] = step.by.map((value) => sign * value);
      return (position) => {
        if (east || north) position.setDegrees(position.longitude + east, position.latitude + north);
        position.height += up;
      };
    }
  }
}
