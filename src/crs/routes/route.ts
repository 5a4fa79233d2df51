// A route is one way from a datum to another: what it does, where it holds, and how well. It is plain data.

/** West, south, east and north in degrees. The east is over 180 where an area crosses the antimeridian. */
export type UseArea = readonly [number, number, number, number];
/** A radius and an inverse flattening. */
export type Spheroid = readonly [number, number];

export interface GridUse {
  /** The names that the grid goes by; or with `isList`, several grids to try in turn. */
  readonly files: readonly string[];
  readonly isList?: boolean;
  /** It is not among the grids that PROJ distributes. */
  readonly isPrivate?: boolean;
  /** Where they were found. */
  readonly paths?: readonly string[];
}

export interface Helmert {
  readonly kind: 'helmert';
  readonly ellipsoids: readonly [Spheroid, Spheroid];
  /** As PROJ's `towgs84`: metres, arc seconds that turn the position, and parts per million. */
  readonly shift: readonly number[];
  readonly pivot?: readonly number[];
  /** The angles are too large to be taken for their sines. */
  readonly isExact?: boolean;
}

export type RouteStep = (
  | Helmert
  | { readonly kind: 'offset'; readonly by: readonly [east: number, north: number, up: number] }
  | {
      readonly kind: 'slope';
      readonly origin: readonly [number, number];
      readonly by: readonly [east: number, north: number, up: number];
    }
  | ({ readonly kind: 'shift-grid' } & GridUse)
  | ({ readonly kind: 'geocentric-grid'; readonly ellipsoids: readonly [Spheroid, Spheroid] } & GridUse)
  | ({ readonly kind: 'height-grid'; readonly factor: number } & GridUse)
) & {
  readonly isInverse?: boolean;
  /** The height is one above the ellipsoid, and changes with the datum. */
  readonly movesHeight?: boolean;
};

export interface Route {
  /** Null for one that a CRS spells out. */
  readonly id: string | null;
  readonly name: string;
  /** In metres. */
  readonly accuracy: number | null;
  readonly area: UseArea;
  readonly steps: readonly RouteStep[];
  readonly isOffshore?: boolean;
  /** It is defined on geocentric or three-dimensional systems. */
  readonly isSolid?: boolean;
  /** How far from the plainest kind it is. One of a later tier serves only where none of an earlier one does. */
  readonly tier?: number;
}

export const WHOLE_GLOBE: UseArea = [-180, -90, 180, 90];
/** The way from a datum to itself. */
export const STAY: Route = { id: null, name: '', accuracy: 0, area: WHOLE_GLOBE, steps: [] };

export function gridsOfRoute({ steps }: Route): GridUse[] {
  return steps.filter((step) => 'files' in step);
}

export function lackedGrids(route: Route): GridUse[] {
  return gridsOfRoute(route).filter(({ paths }) => !paths?.length);
}

export function isUsableRoute(route: Route): boolean {
  return lackedGrids(route).length === 0;
}

export function reverseRoute(route: Route): Route {
  return { ...route, steps: route.steps.toReversed().map((step) => ({ ...step, isInverse: !step.isInverse })) };
}

export function sharedArea(a: UseArea, b: UseArea): UseArea | undefined {
  if (a[2] - a[0] >= 360 || b[2] - b[0] >= 360) {
    const [west, , east] = a[2] - a[0] >= 360 ? b : a;
    const [south, north] = [Math.max(a[1], b[1]), Math.min(a[3], b[3])];
    return south < north ? [west, south, east, north] : undefined;
  }
  const turn = [0, 360, -360].find((by) => Math.max(a[0], b[0] + by) < Math.min(a[2], b[2] + by));
  if (turn === undefined) return undefined;
  return sharedArea([Math.max(a[0], b[0] + turn), a[1], Math.min(a[2], b[2] + turn), a[3]], [-180, b[1], 180, b[3]]);
}

function joinRoutes(a: Route, b: Route): Route[] {
  const area = sharedArea(a.area, b.area);
  if (!area) return [];
  const accuracy = a.accuracy === null || b.accuracy === null ? null : Number((a.accuracy + b.accuracy).toFixed(4));
  const [id, name] = (['id', 'name'] as const).map((key) => [a[key], b[key]].filter(Boolean).join(' + '));
  const [isOffshore, isSolid] = [a.isOffshore || b.isOffshore, a.isSolid || b.isSolid];
  const tier = (a.tier ?? 0) + (b.tier ?? 0);
  return [{ id: id || null, name, accuracy, area, steps: [...a.steps, ...b.steps], isOffshore, isSolid, tier }];
}

/** Every way to take one route of each leg in turn, where their areas meet. */
export function chainRoutes(...legs: (readonly Route[])[]): Route[] {
  return legs.reduce<Route[]>(
    (ways, leg) => ways.flatMap((way) => leg.flatMap((next) => joinRoutes(way, next))),
    [STAY],
  );
}

export function sizeOfArea([west, south, east, north]: UseArea): number {
  return (east - west) * (Math.sin((north * Math.PI) / 180) - Math.sin((south * Math.PI) / 180));
}

/** PROJ's order of choice: the more accurate, then the more local, then the simpler, then the later version. */
export function inOrderOfChoice(routes: readonly Route[]): Route[] {
  const rank = (route: Route): number[] => [
    route.tier ?? 0,
    route.accuracy ?? Number.MAX_VALUE,
    sizeOfArea(route.area),
    route.steps.length,
    route.name.length,
  ];
  return routes
    .map((route) => ({ route, keys: rank(route) }))
    .sort((a, b) => a.keys.map((key, at) => key - b.keys[at]).find(Boolean) ?? (a.route.name < b.route.name ? 1 : -1))
    .map(({ route }) => route);
}
