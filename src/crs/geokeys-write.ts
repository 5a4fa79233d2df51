import { isRegistered, registeredCode } from './compare.ts';
import type { GeoKeys } from './crs.ts';
import { type Datum, type Definition, defaultOf } from './definition.ts';
import { crsOfCode, solidCodeOf } from './epsg.ts';
import { KEY, MODEL, USER_DEFINED, WKT_CITATION } from './geokey-directory.ts';
import { methodOf } from './methods.ts';
import { DEGREE, METRE, type Unit } from './units.ts';
import { writeWkt } from './wkt-write.ts';

const NO_KEYS: GeoKeys = {};

function lengthKeys({ epsg, size }: Unit): GeoKeys {
  return epsg ? { [KEY.lengthUnit]: epsg } : { [KEY.lengthUnit]: USER_DEFINED, [KEY.lengthUnitSize]: [size] };
}

function datumKeys(datum: Datum, unit: Unit = DEGREE): GeoKeys {
  const { code, name = 'unknown', radius, inverseFlattening, primeMeridian, shift } = datum;
  if (code) return { [KEY.geographic]: code, ...(shift ? { [KEY.shift]: [...shift] } : NO_KEYS) };
  return {
    [KEY.geographic]: USER_DEFINED,
    [KEY.geographicCitation]: name,
    [KEY.datum]: USER_DEFINED,
    [KEY.angleUnit]: unit.epsg ?? USER_DEFINED,
    [KEY.ellipsoid]: USER_DEFINED,
    [KEY.radius]: [radius],
    ...(inverseFlattening ? { [KEY.inverseFlattening]: [inverseFlattening] } : { [KEY.polarRadius]: [radius] }),
    [KEY.meridianLongitude]: [primeMeridian],
    ...(shift ? { [KEY.shift]: [...shift] } : NO_KEYS),
  };
}

function horizontalKeys(definition: Definition): GeoKeys {
  const { name = 'unknown', datum, projection, unit } = definition;
  const epsg = definition.epsg ?? registeredCode(definition);
  // A code that is newer than our table is still good to a reader that knows it.
  const isNewer = epsg !== undefined && epsg < USER_DEFINED && !crsOfCode(epsg);
  if (epsg && (isNewer ? !datum : projection && isRegistered({ ...definition, unit: crsOfCode(epsg)?.unit }))) {
    return {
      [KEY.model]: MODEL.projected,
      [KEY.projected]: crsOfCode(epsg)?.epsg ?? epsg,
      ...(unit && lengthKeys(unit)),
    };
  }
  if (!datum) return unit ? lengthKeys(unit) : {};
  if (!projection) {
    const angle = unit?.epsg ? { [KEY.angleUnit]: unit.epsg } : NO_KEYS;
    return { [KEY.model]: MODEL.geographic, ...datumKeys(datum, unit), ...angle };
  }

  const shared = { [KEY.citation]: name, ...datumKeys(datum), ...lengthKeys(unit ?? METRE) };
  const method = methodOf(projection);
  if (!method?.geoTiff) {
    return {
      ...shared,
      [KEY.model]: USER_DEFINED,
      [KEY.projectedCitation]: WKT_CITATION + writeWkt({ ...definition, vertical: undefined }),
    };
  }
  const parameters = method.parameters.map(([parameter, , key]) => {
    const size = parameter === 'x_0' || parameter === 'y_0' ? (unit ?? METRE).size : 1;
    return [key, [(projection.parameters[parameter] ?? defaultOf(parameter)) / size]];
  });
  const custom = { [KEY.projected]: USER_DEFINED, [KEY.conversion]: USER_DEFINED, [KEY.method]: method.geoTiff };
  return { ...shared, [KEY.model]: MODEL.projected, ...custom, ...Object.fromEntries(parameters) };
}

function verticalKeys({ vertical, datum }: Definition): GeoKeys {
  if (!vertical || vertical.isAssumed) return NO_KEYS;
  const { epsg, level, name, unit, isDepth } = vertical;
  const unitKeys = unit?.epsg ? { [KEY.verticalUnit]: unit.epsg } : NO_KEYS;
  const code = level === 'ellipsoid' ? unit?.size === 1 && solidCodeOf(datum) : epsg;
  if (code && code < USER_DEFINED) return { [KEY.vertical]: code, ...unitKeys };
  // Keys can say neither that values are depths nor the size of a unit, and half a label would be a wrong one.
  if (typeof level !== 'number' || isDepth || !unit?.epsg) return unitKeys;
  return {
    [KEY.vertical]: USER_DEFINED,
    [KEY.verticalCitation]: name ?? 'unknown',
    [KEY.verticalDatum]: level,
    ...unitKeys,
  };
}

export function writeGeoKeys(definition: Definition): GeoKeys {
  return { ...horizontalKeys(definition), ...verticalKeys(definition) };
}
