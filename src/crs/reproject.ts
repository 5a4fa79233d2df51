// Plans the way from one CRS to another.
import type { Warn } from '../base/errors.ts';
import { isSameDefinition, registeredCode } from './compare.ts';
import type { Crs } from './crs.ts';
import { isSameShape, WGS84_CODE } from './datums.ts';
import { badCrs, type Datum, type Definition, type Vertical } from './definition.ts';
import { areaOfCode } from './epsg.ts';
import { type FindGrid, gridFinder } from './grids/find.ts';
import { methodOf } from './methods.ts';
import type { Reprojection, ReprojectionEnd } from './moving/reprojector.ts';
import { definitionOf, describeCrs } from './resolve.ts';
import { type DatumChange, describeLack } from './routes/attempts.ts';
import { heightRoutes } from './routes/height-routes.ts';
import { gridsOfRoute, inOrderOfChoice, isUsableRoute, STAY, sizeOfArea, WHOLE_GLOBE } from './routes/route.ts';
import { shiftRoutes } from './routes/shifts.ts';
import { describeVertical, levelKey } from './vertical.ts';

export { createReprojector, type Reprojection, type Reprojector } from './moving/reprojector.ts';

export interface ReprojectionOptions {
  /** The folder of the grids. Default: those that PROJ looks in. */
  readonly grids?: string;
  /** Convert z too, if the target has a vertical part. */
  readonly convertsHeights?: boolean;
}

type Placed = Definition & { readonly datum: Datum };

const TERMS_KNOWN = /^(no_uoff|south|over|approx|R_A|guam|hyperbolic|axis=(ws|sw)u)$/;

function placed(crs: Crs): Placed {
  const definition = definitionOf(crs);
  if (definition.datum) return { ...definition, datum: definition.datum };
  const why = definition.epsg ? 'that code is not known here' : 'it does not say where it is';
  throw badCrs(
    `points cannot be reprojected from or to ${describeCrs(crs)}: ${why}; give the CRS as WKT or a PROJ string`,
  );
}

function requireProjection(crs: Crs, { projection }: Definition): void {
  if (!projection || (methodOf(projection) && projection.terms.every((term) => TERMS_KNOWN.test(term)))) return;
  const method = [projection.method, ...projection.terms].join(' +');
  throw badCrs(
    `points cannot be reprojected from or to ${describeCrs(crs)}: its projection, ${method}, is not supported; reproject them with PDAL first`,
  );
}

function planShift(
  [from, to]: readonly Crs[],
  ends: readonly Placed[],
  findGrid: FindGrid,
  warn: Warn,
): DatumChange | undefined {
  const [a, b] = ends.map(({ datum }) => datum);
  const routes = inOrderOfChoice(shiftRoutes(a, b, findGrid));
  const between = `from ${describeCrs(from)} to ${describeCrs(to)}`;
  if (routes[0] === STAY) return undefined;
  if (routes.length === 0) {
    const isUnnamed = !(a.code && b.code) && isSameShape(a, b);
    if (isUnnamed && a.name === b.name && !(a.shift ?? b.shift)) return undefined;
    const outcome = isUnnamed
      ? 'they share an ellipsoid, and are taken to share a datum'
      : 'the points are not shifted, and may be hundreds of metres off';
    warn(`no datum shift is known ${between}: ${outcome}; to apply one, give the CRS with +towgs84 or TOWGS84`);
    return undefined;
  }
  const usable = routes.filter(isUsableRoute);
  if (usable.length === 0 && routes.some((route) => gridsOfRoute(route).some(({ isList }) => isList))) {
    throw badCrs(`the shift ${between} ${describeLack(routes)}`);
  }
  const isStrict = usable.length > 0 && usable.every((route) => gridsOfRoute(route).length > 0);
  const areas = ends.map((end) => areaOfCode(end.epsg ?? registeredCode(end)) ?? WHOLE_GLOBE);
  const [area] = areas.sort((one, other) => sizeOfArea(one) - sizeOfArea(other));
  return { routes, area, between, isStrict, isLoose: a.code === WGS84_CODE || b.code === WGS84_CODE };
}

function planHeights(source: Placed, target: Placed, findGrid: FindGrid, warn: Warn): DatumChange | undefined {
  const [from, to] = [source.vertical, target.vertical as Vertical];
  const [start, end] = [levelKey(source), levelKey(target)];
  if (!from || (end && !start)) {
    const taken = from?.unit ? 'only their unit is converted' : 'they are taken to be that already';
    warn(
      `the input does not say what its heights are above, so for ${describeVertical(target)} ${taken}; say it with \`inputCrs\``,
    );
  }
  if (!from || !start || !end || start === end) return undefined;
  const between = `from ${describeVertical(source)} to ${describeVertical(target)}`;
  const routes = inOrderOfChoice(
    heightRoutes({ datum: source.datum, vertical: from }, { datum: target.datum, vertical: to }, findGrid),
  );
  if (routes.length > 0) return { routes, between, isStrict: true };
  throw badCrs(
    `no way is known to convert heights ${between}; give \`crs\` without a vertical part to keep them as they are`,
  );
}

function riseOf(vertical: Vertical | undefined): number | undefined {
  return vertical?.unit && vertical.unit.size * (vertical.isDepth ? -1 : 1);
}

export function planReprojection(from: Crs, to: Crs, warn: Warn, options: ReprojectionOptions = {}): Reprojection {
  const [source, target] = [placed(from), placed(to)];
  const findGrid = gridFinder(options.grids);
  const keepsPlane = isSameDefinition(source, target);
  const isConverted = options.convertsHeights && target.vertical !== undefined;
  const heights = isConverted ? planHeights(source, target, findGrid, warn) : undefined;
  if (!keepsPlane || heights) requireProjection(from, source);
  if (!keepsPlane) requireProjection(to, target);
  const [own, wanted] = [riseOf(source.vertical), isConverted ? riseOf(target.vertical) : undefined];
  const end = (crs: Crs, { datum, projection, unit }: Placed, rise = 1): ReprojectionEnd => ({
    name: describeCrs(crs),
    datum,
    projection,
    unit,
    rise,
  });
  return {
    from: end(from, source, own ?? wanted),
    to: end(to, target, wanted ?? own),
    keepsPlane,
    shift: keepsPlane ? undefined : planShift([from, to], [source, target], findGrid, warn),
    heights,
  };
}

/** To the longitude and latitude of the CRS's own datum, in degrees from its own meridian. */
export function planUnprojection(crs: Crs): Reprojection {
  const definition = placed(crs);
  const { datum, projection, unit } = definition;
  requireProjection(crs, definition);
  return {
    from: { name: describeCrs(crs), datum, projection, unit, rise: 1 },
    to: { name: 'degrees', datum, rise: 1 },
  };
}
