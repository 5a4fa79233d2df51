// The routes between two vertical datums. Each starts from a position on the source's horizontal datum.
import type { Datum, Vertical } from '../definition.ts';
import { datumOfCode } from '../epsg.ts';
import type { FindGrid } from '../grids/find.ts';
import { linkedEntry } from '../tables.ts';
import { listedRoutes } from './listed.ts';
import { currentRoutes, INDIRECT_TIER, routesBetween, withGridPaths } from './network.ts';
import { chainRoutes, isUsableRoute, type Route, reverseRoute, STAY, WHOLE_GLOBE } from './route.ts';
import { shiftRoutes } from './shifts.ts';

export interface HeightSystem {
  readonly datum: Datum;
  readonly vertical: Vertical;
}

/** The ways from heights above the ellipsoid of `datum` to those of a system. */
interface Geoid {
  readonly datum: Datum;
  readonly routes: readonly Route[];
}

function geoidsOf({ datum, vertical: { level, grids } }: HeightSystem, findGrid: FindGrid): Geoid[] {
  if (level === 'ellipsoid') return [{ datum, routes: [STAY] }];
  if (grids) {
    const steps = [{ kind: 'height-grid', files: grids, isList: true, factor: -1 } as const];
    const own = { id: null, name: `geoidgrids=${grids}`, accuracy: null, area: WHOLE_GLOBE, steps };
    return [{ datum, routes: [withGridPaths(own, findGrid)] }];
  }
  const rows = currentRoutes(
    listedRoutes('heights').filter((row) => row.isGeoid && row.to === level),
    findGrid,
  );
  return [...new Set(rows.map(({ from }) => from))].map((code) => ({
    datum: datumOfCode(linkedEntry('geographic', code)[1]) as Datum,
    routes: rows.filter(({ from }) => from === code),
  }));
}

export function heightRoutes(from: HeightSystem, to: HeightSystem, findGrid: FindGrid): Route[] {
  const shifts = (a: Datum, b: Datum): Route[] => {
    const usable = a === b ? [STAY] : shiftRoutes(a, b, findGrid).filter(isUsableRoute);
    const direct = usable.filter(({ tier = 0 }) => tier < INDIRECT_TIER);
    return (direct.length > 0 ? direct : usable).map((route) => ({ ...route, tier: 0 }));
  };
  // A geoid is smooth, so how well its position is known says nothing of the height.
  const placing = (route: Route): Route => ({ ...route, id: null, name: '', accuracy: 0 });
  const lifting = (route: Route): Route => ({
    ...route,
    steps: route.steps.map((step) => ({ ...step, movesHeight: true })),
  });
  const ends = geoidsOf(to, findGrid);
  const overEllipsoid = geoidsOf(from, findGrid).flatMap((start) => {
    const up = chainRoutes(shifts(from.datum, start.datum).map(placing), start.routes.map(reverseRoute));
    return ends.flatMap((end) => chainRoutes(up, shifts(start.datum, end.datum).map(lifting), end.routes));
  });
  const [a, b] = [from.vertical.level, to.vertical.level];
  if (typeof a !== 'number' || typeof b !== 'number') return overEllipsoid;
  const levelled = routesBetween(
    listedRoutes('heights').filter((row) => !row.isGeoid),
    a,
    b,
    findGrid,
  );
  return [...levelled, ...overEllipsoid];
}
