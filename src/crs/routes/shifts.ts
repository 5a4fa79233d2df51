// The routes between two horizontal datums.
import { isSameDatum } from '../compare.ts';
import { WGS84, WGS84_CODE } from '../datums.ts';
import type { Datum } from '../definition.ts';
import type { FindGrid } from '../grids/find.ts';
import { listedRoutes } from './listed.ts';
import { INDIRECT_TIER, routesBetween, withGridPaths } from './network.ts';
import { chainRoutes, type Route, type RouteStep, reverseRoute, type Spheroid, STAY, WHOLE_GLOBE } from './route.ts';

const figureOf = ({ radius, inverseFlattening }: Datum): Spheroid => [radius, inverseFlattening];

/** The way to WGS 84 that a CRS spells out. */
function ownRoute(datum: Datum, findGrid: FindGrid): Route | undefined {
  const { code, shift, grids } = datum;
  const route = (name: string, steps: RouteStep[]): Route => ({
    id: null,
    name,
    accuracy: null,
    area: WHOLE_GLOBE,
    steps,
  });
  if (code === WGS84_CODE) return undefined;
  if (grids)
    return withGridPaths(route(`nadgrids=${grids}`, [{ kind: 'shift-grid', files: grids, isList: true }]), findGrid);
  if (!shift) return undefined;
  const isNull =
    shift.every((value) => value === 0) &&
    datum.radius === WGS84.radius &&
    Math.abs(datum.inverseFlattening - WGS84.inverseFlattening) < 1e-5;
  return route(
    `towgs84=${shift}`,
    isNull ? [] : [{ kind: 'helmert', ellipsoids: [figureOf(datum), figureOf(WGS84)], shift }],
  );
}

export function listedShifts(from: number | undefined, to: number | undefined, findGrid: FindGrid): Route[] {
  if (!from || !to) return [];
  return from === to ? [STAY] : routesBetween(listedRoutes('shifts'), from, to, findGrid);
}

/** A shift that a CRS spells out leads to WGS 84, so a direct one of the registry between two other datums goes first. */
export function shiftRoutes(from: Datum, to: Datum, findGrid: FindGrid): Route[] {
  const [first, last] = [ownRoute(from, findGrid), ownRoute(to, findGrid)];
  const isTold = (from.code && to.code) || (first && last && first.name === last.name);
  if (isTold && isSameDatum(from, to)) return [STAY];
  const listed = listedShifts(from.code, to.code, findGrid);
  if (!first && !last) return listed;
  const isDirect = listed.some(({ tier = 0 }) => tier < INDIRECT_TIER);
  if (isDirect && from.code !== WGS84_CODE && to.code !== WGS84_CODE) return listed;
  return chainRoutes(
    first ? [first] : listedShifts(from.code, WGS84_CODE, findGrid),
    last ? [reverseRoute(last)] : listedShifts(WGS84_CODE, to.code, findGrid),
  );
}
