// Which routes to try at a place, in what order, and what the user must be told if it comes to each.
import { basename } from 'node:path';
import type { Transformation } from '../crs.ts';
import {
  type GridUse,
  gridsOfRoute,
  isUsableRoute,
  lackedGrids,
  type Route,
  STAY,
  sharedArea,
  sizeOfArea,
  type UseArea,
  WHOLE_GLOBE,
} from './route.ts';

/** A change of datum, horizontal or vertical, as plain data. */
export interface DatumChange {
  /** In order of choice. */
  readonly routes: readonly Route[];
  /** Where the narrower of the two CRSs is meant to be used. */
  readonly area?: UseArea;
  /** For messages: "from A to B". */
  readonly between: string;
  /** A point that no route holds for is an error. Otherwise it gets the next best thing, and a warning. */
  readonly isStrict: boolean;
  /** One end is WGS 84, which is itself defined to no better than 2 m. */
  readonly isLoose?: boolean;
}

export interface Attempt {
  readonly route: Route;
  readonly transformation?: Transformation;
  readonly warning?: string;
}

const GRID_REMEDY = 'put it in the folder that `grids` names';

function covers([west, south, east, north]: UseArea, longitude: number, latitude: number): boolean {
  const eastward = longitude - west;
  return latitude >= south && latitude <= north && eastward - 360 * Math.floor(eastward / 360) <= east - west;
}

/** In degrees, roughly. */
function distanceTo([west, south, east, north]: UseArea, longitude: number, latitude: number): number {
  const fromMiddle = Math.abs(((((longitude - (west + east) / 2) % 360) + 540) % 360) - 180);
  return Math.hypot(Math.max(0, fromMiddle - (east - west) / 2), Math.max(0, south - latitude, latitude - north));
}

function nameOfGrid({ files: [first, ...others], isList }: GridUse): string {
  const aliases = others.filter((file) => isList || file.includes('.'));
  return aliases.length > 0 ? `${first} (or ${aliases.join(', ')})` : first;
}

function describeRoute({ name, accuracy }: Route): string {
  return `"${name}"${accuracy === null ? '' : `, good to ${accuracy} m`}`;
}

/** The first of some routes that lack a grid; one that anybody can get goes before one that is private. */
function mostWanted(routes: readonly Route[], orPrivate: boolean): Route | undefined {
  const lacking = routes.filter((route) => !isUsableRoute(route));
  return (
    lacking.find((route) => lackedGrids(route).every((grid) => !grid.isPrivate)) ?? (orPrivate ? lacking[0] : undefined)
  );
}

export function describeLack(routes: readonly Route[]): string | undefined {
  const wanted = mostWanted(routes, true);
  return (
    wanted && `needs the grid ${lackedGrids(wanted).map(nameOfGrid).join(' and ')}, which was not found; ${GRID_REMEDY}`
  );
}

const foundGrids = (route: Route): string[] =>
  gridsOfRoute(route).flatMap(({ paths = [] }) => paths.map((path) => basename(path)));

/** `passed` are the routes that hold at the place and go before this one, but lack a grid or gave no answer. */
function attemptOf(change: DatumChange, route: Route, passed: readonly Route[], isOutside: boolean): Attempt {
  const { id, name, accuracy } = route;
  const isMoreAccurate = (other: Route): boolean => isOutside || (other.accuracy ?? Infinity) < (accuracy ?? Infinity);
  const wanted = mostWanted(passed.filter(isMoreAccurate), isOutside);
  const missed = passed.find((other) => isUsableRoute(other) && !gridsOfRoute(route).length);
  const missingGrids = wanted ? lackedGrids(wanted).map(({ files }) => files[0]) : [];
  const transformation = name ? { id, name, accuracy, grids: foundGrids(route), missingGrids } : undefined;
  const got = route === STAY ? 'are not shifted, and may be hundreds of metres off' : `get ${describeRoute(route)}`;
  let warning: string | undefined;
  if (missed) warning = `some points are outside the grid ${foundGrids(missed).join(', ')}; they ${got}`;
  else if (wanted && !(change.isLoose && route.steps.length === 0 && !isOutside)) {
    warning = `points going ${change.between} ${got}: ${describeRoute(wanted)}, ${describeLack([wanted])}`;
  } else if (isOutside) {
    warning = `some points are outside the area of every transformation ${change.between}; they ${got}; check their CRS`;
  }
  return { route, transformation, warning };
}

function routesAt({ routes, area: extent = WHOLE_GLOBE }: DatumChange, longitude: number, latitude: number): Route[] {
  const holding = routes.filter(({ area }) => covers(area, longitude, latitude));
  // The box of an offshore area takes in the coast too, so PROJ passes it over for a route that serves more of the CRS.
  const reach = ({ area }: Route): number => sizeOfArea(sharedArea(area, extent) ?? [0, 0, 0, 0]);
  const yields = (route: Route): boolean =>
    Boolean(route.isOffshore) &&
    holding.some(
      (other) => isUsableRoute(other) && other.tier === route.tier && !other.isOffshore && reach(other) > reach(route),
    );
  return holding.filter((route) => !yields(route));
}

/** The next is tried when a point turns out to be outside the grid of one. */
export function attemptsAt(change: DatumChange, longitude: number, latitude: number): Attempt[] {
  const holding = routesAt(change, longitude, latitude);
  const attempts: Attempt[] = [];
  for (const [at, route] of holding.entries()) {
    if (!isUsableRoute(route)) continue;
    attempts.push(attemptOf(change, route, holding.slice(0, at), false));
    if (gridsOfRoute(route).length === 0) return attempts;
  }
  if (change.isStrict) return attempts;
  const distance = ({ area }: Route): number => distanceTo(area, longitude, latitude);
  const everywhere = change.routes.filter((route) => gridsOfRoute(route).length === 0);
  const nearest = everywhere.reduce((best, route) => (distance(route) < distance(best) ? route : best), everywhere[0]);
  return [...attempts, attemptOf(change, nearest ?? STAY, holding, true)];
}

/** Why none of the attempts at a place gave an answer. */
export function describeFailure(change: DatumChange, longitude: number, latitude: number): string {
  const holding = routesAt(change, longitude, latitude);
  const tried = holding.find(isUsableRoute) ?? (holding.length === 0 ? change.routes.find(isUsableRoute) : undefined);
  if (!tried) return `${describeLack(holding)}`;
  const grids = foundGrids(tried);
  return `is outside ${grids.length > 0 ? `the grid ${grids.join(', ')}` : `the area of "${tried.name}"`}; check its CRS, or leave it out`;
}
