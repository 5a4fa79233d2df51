// WKT 1 (GDAL's and Esri's) and WKT 2.
import { toShift, WGS84 } from './datums.ts';
import {
  badCrs,
  type Datum,
  type Definition,
  isLengthParameter,
  isScaleParameter,
  type Projection,
  type Vertical,
} from './definition.ts';
import { crsOfCode, identifyDatum } from './epsg.ts';
import { methodOf } from './methods.ts';
import { readProjString } from './proj-string.ts';
import { projectionSpelt, withAxes } from './spelt-projection.ts';
import { codeNamed } from './tables.ts';
import { DEGREE, METRE, type Unit } from './units.ts';
import { identifyVertical } from './vertical.ts';
import { axesOfNode, codeOfNode, extensionOfNode, gridsOfNode, unitOfNode } from './wkt-parts.ts';
import { childOf, childrenOf, nameOfNode, numberAt, parseWkt, type WktNode } from './wkt-syntax.ts';

const PROJECTED = ['PROJCS', 'PROJCRS', 'PROJECTEDCRS'];
const GEOGRAPHIC = ['GEOGCS', 'GEOGCRS', 'GEODCRS', 'GEOGRAPHICCRS', 'GEODETICCRS', 'BASEGEOGCRS', 'BASEGEODCRS'];
const LOCAL = ['LOCAL_CS', 'ENGCRS', 'ENGINEERINGCRS'];
const VERTICAL = ['VERT_CS', 'VERTCS', 'VERTCRS', 'VERTICALCRS'];
const WRAPPERS = ['COMPD_CS', 'COMPOUNDCRS', 'BOUNDCRS', 'SOURCECRS'];
/** The type of a vertical datum in WKT 1. */
export const ELLIPSOIDAL_TYPE = 2002;

/** A system, with the bound CRS around it if there is one. */
interface Found {
  readonly node: WktNode;
  readonly bound?: WktNode;
}

/** The first node of these kinds, within compound and bound systems too. */
function find(node: WktNode, keywords: readonly string[], bound?: WktNode): Found | undefined {
  if (keywords.includes(node.keyword)) return { node, bound };
  if (!WRAPPERS.includes(node.keyword)) return undefined;
  return node.children.map((child) => find(child, keywords, node.keyword === 'BOUNDCRS' ? node : bound)).find(Boolean);
}

/** The coordinate frame convention turns the other way from PROJ's. */
function boundShift(bound: WktNode | undefined): number[] | undefined {
  const transformation = childOf(bound, 'ABRIDGEDTRANSFORMATION');
  const turn = /frame/i.test(`${nameOfNode(childOf(transformation, 'METHOD'))}`) ? -1 : 1;
  const numbers = childrenOf(transformation, 'PARAMETER').map((parameter) => numberAt(parameter, 1) ?? Number.NaN);
  // WKT gives the scale as a factor, and PROJJSON in parts per million, with that unit.
  const isFactor = childrenOf(transformation, 'PARAMETER')[6]?.children.every(
    ({ keyword }) => !keyword.endsWith('UNIT'),
  );
  return toShift(
    numbers.map((value, at) => (at === 6 ? (isFactor ? (value - 1) * 1e6 : value) : at > 2 ? turn * value : value)),
  );
}

function datumOf(geographic: WktNode | undefined, { node, bound }: Found): Datum {
  const datum = childOf(geographic, 'DATUM', 'GEODETICDATUM', 'TRF', 'ENSEMBLE');
  const ellipsoid = childOf(datum, 'SPHEROID', 'ELLIPSOID');
  const radius = (numberAt(ellipsoid, 1) ?? 0) * (unitOfNode(ellipsoid, false)?.size ?? 1);
  if (!(radius > 0)) {
    const registered = crsOfCode(codeOfNode(node))?.datum;
    if (registered) return registered;
    throw badCrs('the WKT has no ellipsoid');
  }
  const meridian = childOf(geographic, 'PRIMEM', 'PRIMEMERIDIAN');
  const spelt = {
    name: nameOfNode(datum),
    radius,
    inverseFlattening: numberAt(ellipsoid, 2) ?? 0,
    primeMeridian: (numberAt(meridian, 1) ?? 0) * (unitOfNode(meridian, true)?.size ?? 1),
    shift: toShift(childOf(datum, 'TOWGS84')?.values.map(Number) ?? []) ?? boundShift(bound),
    grids: gridsOfNode(datum, bound),
  };
  const [whole, crsName] = [codeOfNode(node), nameOfNode(geographic)];
  return identifyDatum(spelt, { geographic: codeOfNode(geographic), datum: codeOfNode(datum), whole, crsName });
}

function projectionOf(projected: WktNode, length: Unit, angle: Unit): Projection | undefined {
  const conversion = childOf(projected, 'CONVERSION') ?? projected;
  const name = nameOfNode(childOf(conversion, 'PROJECTION', 'METHOD'));
  if (!name) return undefined;
  const parameters = childrenOf(conversion, 'PARAMETER').flatMap((parameter) => {
    const [key, value] = [`${parameter.values[0]}`, numberAt(parameter, 1)];
    const isLength = isLengthParameter(key);
    const size = isScaleParameter(key) ? 1 : (unitOfNode(parameter, !isLength) ?? (isLength ? length : angle)).size;
    return value === undefined ? [] : [[key, value * size] as const];
  });
  const spelt = withAxes(projectionSpelt(name, parameters), axesOfNode(projected).slice(0, 2));
  const extension = extensionOfNode(projected, 'PROJ4');
  const isWeb = spelt.method === 'merc' && extension?.includes('+nadgrids=@null');
  if (isWeb) return { ...spelt, method: 'webmerc' };
  return name === 'custom_proj4' && extension ? readProjString(extension).projection : spelt;
}

/** WKT 1 cannot spell Web Mercator or a sphere that stands in for the ellipsoid, and need not say where axes point. */
function completeProjection(spelt: Projection | undefined, listed: Projection | undefined): Projection | undefined {
  if (!listed) return spelt;
  if (!spelt || !methodOf(spelt) || listed.method === 'webmerc') return listed;
  const unsaid = listed.terms.filter((term) => /^(R_A|axis)/.test(term));
  return listed.method === spelt.method && spelt.terms.length === 0 ? { ...spelt, terms: unsaid } : spelt;
}

function verticalOf({ node, bound }: Found): Vertical | undefined {
  const datum = childOf(node, 'VERT_DATUM', 'VDATUM', 'VERTICALDATUM', 'VRF', 'ENSEMBLE');
  const unit = unitOfNode(node, false);
  // Esri gives heights above an ellipsoid a horizontal datum.
  const isEllipsoidal =
    childOf(node, 'DATUM') || numberAt(datum, 1) === ELLIPSOIDAL_TYPE || /^ellipsoid/i.test(`${nameOfNode(datum)}`);
  if (isEllipsoidal) return { level: 'ellipsoid', unit: unit ?? METRE };
  const direction = numberAt(
    childrenOf(node, 'PARAMETER').find((one) => /^direction$/i.test(`${nameOfNode(one)}`)),
    1,
  );
  const axes = axesOfNode(node);
  return identifyVertical({
    epsg: codeOfNode(node),
    name: nameOfNode(node),
    level: codeOfNode(datum),
    levelName: nameOfNode(datum),
    grids: gridsOfNode(datum, bound),
    unit,
    isDepth: direction ? direction < 0 : axes ? axes === 'd' : undefined,
  });
}

function horizontalOf(found: Found): Definition {
  const { node } = found;
  const name = nameOfNode(node) ?? 'unknown';
  if (LOCAL.includes(node.keyword)) return { name, unit: unitOfNode(node, false) };
  const registered = crsOfCode(codeOfNode(node));
  const third = childrenOf(node, 'AXIS')[2];
  const vertical: Vertical | undefined = third
    ? { level: 'ellipsoid', unit: unitOfNode(third, false) ?? METRE }
    : registered?.vertical;
  const known = { name, epsg: registered?.vertical ? registered.epsg : codeOfNode(node), vertical };
  if (GEOGRAPHIC.includes(node.keyword)) {
    if (/cartesian/i.test(`${nameOfNode(childOf(node, 'CS'))}`)) throw badCrs('a geocentric CRS has no map plane');
    if (childOf(node, 'DERIVINGCONVERSION')) throw badCrs('a derived geographic CRS is not supported');
    return { ...known, datum: datumOf(node, found), unit: unitOfNode(node, true) ?? DEGREE };
  }
  const geographic = childOf(node, ...GEOGRAPHIC);
  const unit = unitOfNode(node, false) ?? registered?.unit ?? METRE;
  const spelt = projectionOf(node, unit, unitOfNode(geographic, true) ?? DEGREE);
  const projection = completeProjection(spelt, (registered ?? crsOfCode(codeNamed('projected', name)))?.projection);
  if (!projection) throw badCrs('the WKT names no projection');
  const datum = datumOf(geographic, found);
  return {
    ...known,
    datum: projection.method === 'webmerc' && !datum.inverseFlattening ? WGS84 : datum,
    projection,
    unit,
  };
}

export function readWktTree(root: WktNode): Definition {
  const found = find(root, [...PROJECTED, ...GEOGRAPHIC, ...LOCAL]);
  if (!found) throw badCrs(`${root.keyword} is not a horizontal CRS`);
  const horizontal = horizontalOf(found);
  // Some writers nest the vertical system in the horizontal one.
  const nested = childOf(found.node, ...VERTICAL);
  const heights = find(root, VERTICAL) ?? (nested && { node: nested });
  return heights ? { ...horizontal, vertical: verticalOf(heights) } : horizontal;
}

export function readWkt(text: string): Definition {
  return readWktTree(parseWkt(text));
}
