// PROJJSON is WKT 2 in another syntax, so it is read as the same tree.
import { badCrs, type Definition } from './definition.ts';
import { readWktTree } from './wkt-read.ts';
import { childrenOf, type WktNode } from './wkt-syntax.ts';

type Json = Readonly<Record<string, unknown>>;

/** The keyword of a system by its type, and of anything else by the member that holds it. */
const KEYWORDS = new Map(
  Object.entries({
    ProjectedCRS: 'PROJCRS',
    GeographicCRS: 'GEOGCRS',
    GeodeticCRS: 'GEODCRS',
    VerticalCRS: 'VERTCRS',
    CompoundCRS: 'COMPOUNDCRS',
    BoundCRS: 'BOUNDCRS',
    EngineeringCRS: 'ENGCRS',
    VerticalReferenceFrame: 'VDATUM',
    DynamicVerticalReferenceFrame: 'VDATUM',
    base_crs: 'BASEGEOGCRS',
    datum: 'DATUM',
    datum_ensemble: 'ENSEMBLE',
    ellipsoid: 'ELLIPSOID',
    prime_meridian: 'PRIMEM',
    conversion: 'CONVERSION',
    transformation: 'ABRIDGEDTRANSFORMATION',
    method: 'METHOD',
    parameters: 'PARAMETER',
    coordinate_system: 'CS',
    axis: 'AXIS',
    id: 'ID',
    ids: 'ID',
  }),
);
const UNIT_SIZES = new Map(Object.entries({ metre: 1, degree: Math.PI / 180, unity: 1 }));
const MOST_DEPTH = 16;

const isObject = (value: unknown): value is Json => typeof value === 'object' && value !== null;

function unitSize(unit: unknown): number | undefined {
  return isObject(unit) ? Number(unit.conversion_factor) : UNIT_SIZES.get(`${unit}`);
}

/** A number, or a value with a unit; as a multiple of `usual`. */
function measured(quantity: unknown, usual = 1): number {
  return isObject(quantity) ? (Number(quantity.value) * (unitSize(quantity.unit) ?? usual)) / usual : Number(quantity);
}

function valuesOf(keyword: string, json: Json): unknown[] {
  if (keyword === 'ID') return [json.authority, json.code];
  if (keyword === 'CS') return [json.subtype];
  if (keyword === 'PRIMEM') return [json.name, measured(json.longitude ?? 0, Math.PI / 180)];
  if (keyword !== 'ELLIPSOID') return [json.name, json.value ?? json.direction];
  const radius = measured(json.semi_major_axis ?? json.radius);
  const flat = radius - measured(json.semi_minor_axis ?? radius);
  return [json.name, radius, json.inverse_flattening ?? (flat && radius / flat)];
}

function toNode(json: Json, member: string, depth: number): WktNode {
  if (depth > MOST_DEPTH) throw badCrs('the PROJJSON nests too deeply');
  const keyword = KEYWORDS.get(`${json.type}`) ?? KEYWORDS.get(member) ?? `${json.type ?? 'this JSON'}`;
  const children = Object.entries(json).flatMap(([key, value]) => {
    const isPart = KEYWORDS.has(key) || key === 'components' || key === 'source_crs';
    return isPart
      ? [value]
          .flat()
          .filter(isObject)
          .map((item) => toNode(item, key, depth + 1))
      : [];
  });
  const size = unitSize(json.unit);
  if (size)
    children.push({
      keyword: 'UNIT',
      values: [`${isObject(json.unit) ? json.unit.name : json.unit}`, size],
      children: [],
    });
  // In WKT the meridian follows its datum, and the axes their coordinate system.
  children.push(
    ...childrenOf(
      children.find((child) => child.keyword === 'DATUM'),
      'PRIMEM',
    ),
  );
  children.push(
    ...childrenOf(
      children.find((child) => child.keyword === 'CS'),
      'AXIS',
    ),
  );
  const values = valuesOf(keyword, json).map((value) =>
    Number.isFinite(value) || typeof value === 'string' ? (value as number | string) : 'unknown',
  );
  return {
    keyword: keyword === 'PARAMETER' && typeof json.value === 'string' ? 'PARAMETERFILE' : keyword,
    values,
    children,
  };
}

export function readProjJson(text: string): Definition {
  let json: Json;
  try {
    // An object where text belongs must not be asked for its text.
    json = JSON.parse(text, (key, value) => (key === 'toString' || key === 'valueOf' ? undefined : value));
  } catch {
    throw badCrs('it starts as PROJJSON, but is not JSON');
  }
  return readWktTree(toNode(json, '', 0));
}
