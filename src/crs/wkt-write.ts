// WKT 1, which every reader of LAS, SPOC and .prj files knows.
import { isRegistered, registeredCode } from './compare.ts';
import { ellipsoidName, namesOfDatum, WGS84_CODE } from './datums.ts';
import {
  type Datum,
  type Definition,
  defaultOf,
  isLengthParameter,
  isScaleParameter,
  type Projection,
  type Vertical,
} from './definition.ts';
import { crsOfCode } from './epsg.ts';
import { methodOf } from './methods.ts';
import { writeProjString } from './proj-string.ts';
import { registryEntry } from './tables.ts';
import { DEGREE, METRE, type Unit } from './units.ts';
import { ELLIPSOIDAL_TYPE } from './wkt-read.ts';
import { wktNode } from './wkt-syntax.ts';

const RADIANS = Math.PI / 180;
const GEOIDAL_TYPE = 2005;
const AXES: Readonly<Record<string, string>> = {
  e: 'AXIS["Easting",EAST]',
  n: 'AXIS["Northing",NORTH]',
  w: 'AXIS["Westing",WEST]',
  s: 'AXIS["Southing",SOUTH]',
};

function authority(code: number | undefined): string | undefined {
  return code === undefined ? undefined : wktNode('AUTHORITY', 'EPSG', `"${code}"`);
}

function extension(name: string, text: string | undefined): string | undefined {
  return text && wktNode('EXTENSION', name, `"${text.replaceAll('"', ' ')}"`);
}

function lengthNode({ name, size, epsg }: Unit = METRE): string {
  return wktNode('UNIT', name, size, authority(epsg));
}

/** `epsg` is the code of the geographic CRS, if the unit is that code's. */
function geographicNode(datum: Datum, unit: Unit, epsg: number | undefined): string {
  const { code, radius, inverseFlattening, primeMeridian, shift, grids } = datum;
  const names = namesOfDatum(datum);
  const datumCode = registryEntry('geographic', code)?.[1];
  const [, ellipsoid, meridian] = registryEntry('datum', datumCode) ?? [];
  const figure = registryEntry('ellipsoid', ellipsoid)?.[0] ?? ellipsoidName(datum) ?? 'unknown';
  const datumNode = wktNode(
    'DATUM',
    code === WGS84_CODE ? 'WGS_1984' : names.datum,
    wktNode('SPHEROID', figure, radius, +inverseFlattening.toPrecision(13), authority(ellipsoid)),
    shift && code !== WGS84_CODE ? `TOWGS84[${shift}]` : undefined,
    extension('PROJ4_GRIDS', grids?.join()),
    authority(datumCode),
  );
  const meridianName = registryEntry('meridian', meridian)?.[0] ?? (primeMeridian ? 'unknown' : 'Greenwich');
  const meridianNode = wktNode('PRIMEM', meridianName, primeMeridian);
  return wktNode(
    'GEOGCS',
    names.crs,
    datumNode,
    meridianNode,
    wktNode('UNIT', unit.name, unit.size * RADIANS),
    authority(epsg),
  );
}

function projectionNodes(definition: Definition, projection: Projection, angle: Unit): (string | undefined)[] {
  const { unit = METRE } = definition;
  const isWeb = projection.method === 'webmerc';
  const method = methodOf(isWeb ? { ...projection, method: 'merc' } : projection);
  const isProjName = !method && /^[a-z\d_]+$/.test(projection.method);
  const spelt = isProjName ? [] : Object.keys(projection.parameters).map((key) => [key, key] as const);
  const parameters = (method?.parameters ?? spelt).map(([key, name]) => {
    const size = isScaleParameter(key) ? 1 : (isLengthParameter(key) ? unit : angle).size;
    return wktNode('PARAMETER', name, +((projection.parameters[key] ?? defaultOf(key)) / size).toPrecision(15));
  });
  const axes = projection.terms.find((term) => term.startsWith('axis='))?.slice(5, 7) ?? 'en';
  return [
    wktNode('PROJECTION', method?.wkt ?? (isProjName ? 'custom_proj4' : projection.method)),
    ...parameters,
    lengthNode(unit),
    ...(axes !== 'en' || projection.method.endsWith('krovak') ? [...axes].map((letter) => AXES[letter]) : []),
    isWeb || isProjName ? extension('PROJ4', writeProjString(definition)) : undefined,
  ];
}

function horizontalNode(definition: Definition): string {
  const { name = 'unknown', datum, projection, unit } = definition;
  if (!datum) return wktNode('LOCAL_CS', name, lengthNode(unit));
  const code = isRegistered(definition) ? definition.epsg : registeredCode(definition);
  const angle = crsOfCode(datum.code)?.unit ?? DEGREE;
  if (!projection)
    return geographicNode(datum, unit ?? DEGREE, code ?? (unit?.size === angle.size ? datum.code : undefined));
  const nodes = projectionNodes(definition, projection, angle);
  return wktNode(
    'PROJCS',
    crsOfCode(code)?.name ?? name,
    geographicNode(datum, angle, datum.code),
    ...nodes,
    authority(code),
  );
}

function verticalNode(
  { epsg, level, levelName = 'unknown', grids, isDepth }: Vertical,
  name: string,
  unit: Unit,
): string {
  const datum =
    level === 'ellipsoid'
      ? wktNode('VERT_DATUM', 'Ellipsoid', ELLIPSOIDAL_TYPE)
      : wktNode(
          'VERT_DATUM',
          registryEntry('level', level)?.[0] ?? levelName,
          GEOIDAL_TYPE,
          extension('PROJ4_GRIDS', grids?.join()),
          authority(level),
        );
  const axis = isDepth
    ? 'AXIS["Depth",DOWN]'
    : `AXIS["${level === 'ellipsoid' ? 'Ellipsoidal' : 'Gravity-related'} height",UP]`;
  return wktNode('VERT_CS', name, datum, lengthNode(unit), axis, authority(epsg));
}

export function writeWkt(definition: Definition): string {
  const { vertical, datum } = definition;
  const horizontal = horizontalNode(definition);
  if (!datum || !vertical?.unit || vertical.isAssumed) return horizontal;
  const name = vertical.level === 'ellipsoid' ? `Ellipsoid (${vertical.unit.name})` : (vertical.name ?? 'unknown');
  return wktNode(
    'COMPD_CS',
    `${horizontal.split('"')[1]} + ${name}`,
    horizontal,
    verticalNode(vertical, name, vertical.unit),
  );
}
