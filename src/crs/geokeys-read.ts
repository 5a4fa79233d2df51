import type { GeoKeys } from './crs.ts';
import { shapeOfAxes, toShift } from './datums.ts';
import type { Datum, Definition, Projection, Vertical } from './definition.ts';
import { conversionOfCode, crsOfCode, datumOfCode, identifyDatum } from './epsg.ts';
import { KEY, MODEL, USER_DEFINED, WKT_CITATION } from './geokey-directory.ts';
import { methodNumbered } from './methods.ts';
import { projectionOfMethod } from './spelt-projection.ts';
import { registryEntry } from './tables.ts';
import { DEGREE, findAngle, findLength, lengthOfSize, METRE, type Unit } from './units.ts';
import { identifyVertical } from './vertical.ts';
import { readWkt } from './wkt-read.ts';

/** Writers disagree on which of these keys a method takes, so any will do. */
const PARAMETER_KEYS: Readonly<Record<string, readonly number[]>> = {
  lat_1: [3078],
  lat_2: [3079],
  lon_0: [3084, 3080, 3088, 3095],
  lat_0: [3085, 3081, 3089],
  x_0: [3082, 3086, 3090],
  y_0: [3083, 3087, 3091],
  k_0: [3092, 3093],
  alpha: [3094],
  gamma: [3096],
};

function codeIn(keys: GeoKeys, key: number): number | undefined {
  const code = keys[key];
  return typeof code === 'number' && code >= 1024 && code < USER_DEFINED ? code : undefined;
}

function numberIn(keys: GeoKeys, key: number): number | undefined {
  const [value] = [keys[key]].flat();
  return Number.isFinite(value) ? (value as number) : undefined;
}

function datumIn(keys: GeoKeys): Datum | undefined {
  const geographic = crsOfCode(codeIn(keys, KEY.geographic));
  const registered = (geographic?.projection ? undefined : geographic?.datum) ?? datumOfCode(codeIn(keys, KEY.datum));
  const shift = toShift([keys[KEY.shift]].flat().map(Number));
  if (registered) return { ...registered, shift };
  const [radius, polarRadius] = [numberIn(keys, KEY.radius), numberIn(keys, KEY.polarRadius)];
  const inverseFlattening = numberIn(keys, KEY.inverseFlattening) ?? 0;
  const spelt = polarRadius && radius ? shapeOfAxes(radius, polarRadius) : radius && { radius, inverseFlattening };
  const listed = registryEntry('ellipsoid', codeIn(keys, KEY.ellipsoid));
  const shape = listed ? { radius: listed[1], inverseFlattening: listed[2] } : spelt;
  if (!shape) return undefined;
  const meridian = registryEntry('meridian', codeIn(keys, KEY.meridian));
  const primeMeridian = meridian?.[1] ?? numberIn(keys, KEY.meridianLongitude) ?? 0;
  // GDAL and ArcGIS cite the names of what has no code: "GCS Name = ...|Datum = ...|".
  const citation = `${keys[KEY.geographicCitation] ?? ''}`;
  const [crsName, name] = [/^(?:GCS Name = )?([^|]+)/, /Datum = ([^|]+)/].map((part) => citation.match(part)?.[1]);
  return identifyDatum({ ...shape, name: name ?? crsName, primeMeridian, shift }, { crsName });
}

function projectionIn(keys: GeoKeys, unit: Unit): Projection | undefined {
  const method = methodNumbered(keys[KEY.method]);
  if (!method) return conversionOfCode(codeIn(keys, KEY.conversion));
  const parameters: Record<string, number> = {};
  for (const [name, candidates] of Object.entries(PARAMETER_KEYS)) {
    const value = candidates.map((key) => numberIn(keys, key)).find((found) => found !== undefined);
    if (value !== undefined) parameters[name] = name === 'x_0' || name === 'y_0' ? value * unit.size : value;
  }
  return projectionOfMethod(method, parameters);
}

/** The unit key outranks the unit of the code. Junk in it is passed over. */
function lengthIn(keys: GeoKeys): Unit | undefined {
  const size = numberIn(keys, KEY.lengthUnitSize);
  return findLength(keys[KEY.lengthUnit]) ?? (size && size > 0 ? lengthOfSize(size) : undefined);
}

function horizontalIn(keys: GeoKeys): Definition {
  const length = lengthIn(keys);
  const epsg = codeIn(keys, KEY.projected);
  const registered = crsOfCode(epsg);
  if (registered?.projection) {
    return { ...registered, unit: length ?? registered.unit };
  }
  const datum = datumIn(keys);
  const projection = projectionIn(keys, length ?? METRE);
  if (datum && projection) return { epsg, datum, projection, unit: length ?? METRE };
  const cited = Object.values(keys).find((value) => `${value}`.startsWith(WKT_CITATION));
  if (cited) return readWkt(`${cited}`.slice(WKT_CITATION.length));
  if (registered) return registered;
  const isProjected = keys[KEY.model] === MODEL.projected || KEY.projected in keys;
  if (isProjected || !datum) return { epsg, unit: length ?? findLength(keys[KEY.ellipsoidUnit]) };
  const code = codeIn(keys, KEY.geographic);
  const known = crsOfCode(code);
  const unit = findAngle(keys[KEY.angleUnit]) ?? (known?.projection ? undefined : known?.unit) ?? DEGREE;
  return { epsg: known?.epsg ?? code, datum, unit, vertical: known?.vertical };
}

/** GeoTIFF 1.0 numbers heights above ellipsoids from 5001, and lets the code of a datum stand for its CRS. */
function verticalIn(keys: GeoKeys): Vertical | undefined {
  const code = codeIn(keys, KEY.vertical);
  const unit = findLength(keys[KEY.verticalUnit]);
  if (code && ((code > 5000 && code <= 5033) || registryEntry('geographic', code))) {
    return { level: 'ellipsoid', unit: unit ?? METRE };
  }
  const isLevel = !registryEntry('vertical', code) && registryEntry('level', code);
  const level = isLevel ? code : codeIn(keys, KEY.verticalDatum);
  const citation = keys[KEY.verticalCitation];
  const name = typeof citation === 'string' ? citation.replace(/^VCS Name = /, '').split('|')[0] : undefined;
  return identifyVertical({ epsg: isLevel ? undefined : code, level, name, unit });
}

export function readGeoKeys(keys: GeoKeys): Definition {
  const citation = [keys[KEY.projectedCitation], keys[KEY.citation]].find((text) => typeof text === 'string' && text);
  const name = `${citation ?? 'unknown'}`.replace(/^PCS Name = /, '').split('|')[0];
  const horizontal = horizontalIn(keys);
  const vertical = verticalIn(keys) ?? horizontal.vertical;
  return { name: name === 'unknown' ? undefined : name, ...horizontal, vertical };
}
