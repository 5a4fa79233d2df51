// The registry's transformations as a network of datums, given the grids at hand.
import type { FindGrid } from '../grids/find.ts';
import type { Listed } from './listed.ts';
import { chainRoutes, isUsableRoute, type Route, reverseRoute } from './route.ts';

export const INDIRECT_TIER = 2;

export function withGridPaths<Way extends Route>(route: Way, findGrid: FindGrid): Way {
  const steps = route.steps.map((step) => {
    if (!('files' in step)) return step;
    const paths = step.files.flatMap((file) => findGrid(file) ?? []);
    return { ...step, paths: step.isList ? paths : paths.slice(0, 1) };
  });
  return { ...route, steps };
}

/** Without those that a usable one supersedes. */
export function currentRoutes(rows: readonly Listed[], findGrid: FindGrid): Listed[] {
  const routes = rows.map((row) => withGridPaths(row, findGrid));
  const usable = new Set(routes.filter(isUsableRoute).map(({ id }) => id));
  return routes.filter(({ successors }) => !successors?.some((id) => usable.has(id)));
}

/** The routes between two datums: the direct ones, and those through one other. */
export function routesBetween(rows: readonly Listed[], from: number, to: number, findGrid: FindGrid): Route[] {
  const touching = (end: number): Listed[] => rows.filter((row) => row.from === end || row.to === end);
  const [leaving, arriving] = [touching(from), touching(to)];
  const leg = (among: Listed[], start: number, end: number): Route[] => {
    const joining = among.filter(
      (row) => (row.from === start && row.to === end) || (row.from === end && row.to === start),
    );
    return currentRoutes(joining, findGrid).map((row) => (row.from === start ? row : reverseRoute(row)));
  };
  const direct = leg(leaving, from, to);
  const pivots = new Set(leaving.map((row) => (row.from === from ? row.to : row.from)));
  const indirect = [...pivots].flatMap((pivot) => {
    const last = pivot === to ? [] : leg(arriving, pivot, to);
    return last.length > 0 ? chainRoutes(leg(leaving, from, pivot), last) : [];
  });
  const inTier =
    (first: number) =>
    (route: Route): Route => ({ ...route, tier: first + Number(route.isSolid ?? false) });
  return [...direct.map(inTier(0)), ...indirect.map(inTier(INDIRECT_TIER))];
}
