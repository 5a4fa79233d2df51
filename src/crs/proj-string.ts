// PROJ strings, both ways.
import { ELLIPSOIDS, isSameShape, NO_SHIFT, shapeOfAxes, toShift, WGS84 } from './datums.ts';
import { badCrs, type Datum, type Definition, projectionFrom, type Vertical } from './definition.ts';
import { datumOfCode } from './epsg.ts';
import { codeNamed } from './tables.ts';
import { DEGREE, findLength, lengthOfSize, METRE, type Unit } from './units.ts';

const GEOGRAPHIC = /^(longlat|latlong|lonlat|latlon)$/;
const MERIDIANS: Readonly<Record<string, number>> = {
  greenwich: 0,
  athens: 23.7163375,
  bern: 7.43958333333333,
  bogota: -74.0809166666667,
  brussels: 4.367975,
  ferro: -17 - 2 / 3,
  jakarta: 106.807719444444,
  lisbon: -9.13190611111111,
  madrid: -3.687375,
  oslo: 10.7229166666667,
  paris: 2.33722917,
  rome: 12.4523333333333,
  stockholm: 18.0582777777778,
};
const NOT_PROJECTION =
  /^(proj|datum|ellps|a|b|R|rf|f|pm|towgs84|nadgrids|units|to_meter|no_defs|type|wktext|v.*|geoid.*)$/;

type Terms = ReadonlyMap<string, string | undefined>;

function numberIn(terms: Terms, key: string): number | undefined {
  if (!terms.has(key)) return undefined;
  const value = Number(terms.get(key));
  if (Number.isFinite(value)) return value;
  throw badCrs(`+${key} takes a decimal number, not "${terms.get(key)}"`);
}

function datumIn(terms: Terms): Datum {
  const name = terms.get('datum');
  const named = datumOfCode(codeNamed('datum', name));
  const radius = numberIn(terms, 'R') ?? numberIn(terms, 'a');
  const ellipsoid = terms.get('ellps') ?? name ?? 'WGS84';
  let shape = Object.hasOwn(ELLIPSOIDS, ellipsoid) ? ELLIPSOIDS[ellipsoid] : terms.has('ellps') ? undefined : named;
  if (radius !== undefined) {
    const inverseFlattening = numberIn(terms, 'rf') ?? (numberIn(terms, 'f') || Infinity) ** -1;
    shape = terms.has('b') ? shapeOfAxes(radius, numberIn(terms, 'b') as number) : { radius, inverseFlattening };
  }
  if (!shape) throw badCrs(`"${ellipsoid}" is not known; give the ellipsoid with +a and +rf`);
  const meridian = terms.get('pm') ?? 'greenwich';
  const primeMeridian = Object.hasOwn(MERIDIANS, meridian) ? MERIDIANS[meridian] : (numberIn(terms, 'pm') as number);
  const shift = terms.has('towgs84') ? toShift(`${terms.get('towgs84')}`.split(',').map(Number)) : undefined;
  if (terms.has('towgs84') && !shift) throw badCrs('+towgs84 takes 3 or 7 numbers');
  const grids = gridsIn(terms.get('nadgrids'));
  const code = named?.primeMeridian === primeMeridian && isSameShape(named, shape) ? named.code : undefined;
  const isWgs84 = terms.get('nadgrids') === '@null' || (shape === ELLIPSOIDS.WGS84 && !code && !grids);
  const { inverseFlattening } = shape;
  return {
    radius: shape.radius,
    inverseFlattening,
    code,
    name,
    primeMeridian,
    grids,
    shift: shift ?? (isWgs84 ? NO_SHIFT : undefined),
  };
}

/** The files of a list of grids. The "@" that marks one as optional is dropped, as any that is found will do. */
export function gridsIn(list: string | undefined): string[] | undefined {
  const files = list
    ?.split(',')
    .map((file) => file.replace(/^@/, ''))
    .filter((file) => file && file !== 'null');
  return files?.length ? files : undefined;
}

function unitIn(terms: Terms, nameKey: string, sizeKey: string): Unit | undefined {
  const size = numberIn(terms, sizeKey);
  if (size !== undefined && size <= 0) throw badCrs(`+${sizeKey} must be above 0`);
  const unit = size ? lengthOfSize(size) : findLength(terms.get(nameKey));
  if (unit || !terms.has(nameKey)) return unit;
  throw badCrs(`the unit "${terms.get(nameKey)}" is not known; give its size with +${sizeKey}`);
}

function verticalIn(terms: Terms): Vertical | undefined {
  const [unit, grids] = [unitIn(terms, 'vunits', 'vto_meter'), gridsIn(terms.get('geoidgrids'))];
  return unit || grids ? { unit: unit ?? METRE, grids } : undefined;
}

export function readProjString(text: string): Definition {
  const words = text.trim().split(/\s+/);
  const terms: Terms = new Map(words.map((word) => word.replace(/^\+/, '').split('=') as [string, string | undefined]));
  const method = terms.get('proj');
  if (!method) throw badCrs('a PROJ string needs +proj');
  const [datum, vertical] = [datumIn(terms), verticalIn(terms)];
  if (GEOGRAPHIC.test(method)) return { datum, unit: DEGREE, vertical };

  const unit = unitIn(terms, 'units', 'to_meter') ?? METRE;
  const parameters: Record<string, number> = {};
  const others: string[] = [];
  for (const [key, value] of terms) {
    if (NOT_PROJECTION.test(key)) continue;
    if (key === 'axis') others.push(...(/^(en|ne)/.test(`${value}`) ? [] : [`axis=${value?.slice(0, 2)}u`]));
    else if (value === undefined) others.push(key);
    else parameters[key] = numberIn(terms, key) as number;
  }
  // Web Mercator takes WGS 84's latitudes as if they were on a sphere.
  const isWeb = method === 'merc' && datum.radius === WGS84.radius && datum.inverseFlattening === 0;
  return {
    datum: isWeb ? WGS84 : datum,
    unit,
    vertical,
    projection: projectionFrom(isWeb ? 'webmerc' : method, parameters, others),
  };
}

/** The projection and its ellipsoid, without a datum. */
export function writeProjString({ datum = WGS84, projection, unit = METRE }: Definition): string {
  const { radius, inverseFlattening, primeMeridian } = datum;
  const terms: Record<string, unknown> = { proj: projection?.method ?? 'longlat', a: radius };
  Object.assign(terms, inverseFlattening ? { rf: inverseFlattening } : { b: radius });
  if (primeMeridian) terms.pm = primeMeridian;
  if (projection) {
    const { lon_0 = 0, ...parameters } = projection.parameters;
    Object.assign(terms, { lat_0: 0, lon_0, x_0: 0, y_0: 0, to_meter: unit.size }, parameters);
    if (['lcc', 'aea', 'eqdc'].includes(projection.method)) Object.assign(terms, { lat_1: 0, lat_2: 0 }, parameters);
    if (['cea', 'eqc'].includes(projection.method)) terms.lat_ts ??= 0;
    if (['omerc', 'labrd'].includes(projection.method)) terms.lonc = lon_0;
    if (projection.method === 'labrd') terms.azi = parameters.alpha;
    const isSwiss = parameters.alpha === 90 && parameters.gamma === 90 && !projection.terms.includes('no_uoff');
    if (projection.method === 'omerc' && isSwiss) terms.proj = 'somerc';
    if (projection.method === 'webmerc')
      Object.assign(terms, { proj: 'merc', b: radius, rf: undefined, nadgrids: '@null' });
  }
  const set = Object.entries(terms).filter(([, value]) => value !== undefined);
  return [...set.map(([key, value]) => `${key}=${value}`), ...(projection?.terms ?? [])]
    .map((term) => `+${term}`)
    .join(' ');
}
