// Between a CRS as it travels, and what it means.
import { Cache } from '../base/cache.ts';
import { MEGABYTE } from '../base/format.ts';
import { isRegistered, isSameDefinition } from './compare.ts';
import type { Crs, GeoKeys } from './crs.ts';
import { type Definition, isGeographicDefinition } from './definition.ts';
import { crsOfCode, solidCodeOf } from './epsg.ts';
import { readGeoKeys } from './geokeys-read.ts';
import { writeGeoKeys } from './geokeys-write.ts';
import { methodOf } from './methods.ts';
import { readProjString } from './proj-string.ts';
import { findLength } from './units.ts';
import { readWkt } from './wkt-read.ts';
import { writeWkt } from './wkt-write.ts';

/** About what a definition takes in memory. */
const DEFINITION_BYTES = 2048;

function readSpelling({ epsg, unit, wkt, geoKeys, proj }: Partial<Crs>): Definition {
  if (geoKeys) return readGeoKeys(geoKeys);
  if (wkt) return readWkt(wkt);
  if (proj) return readProjString(proj);
  const registered = crsOfCode(epsg ?? undefined);
  return { epsg: epsg ?? undefined, ...registered, unit: findLength(unit) ?? registered?.unit };
}

/** A job asks for the same few again and again, and each reading searches the EPSG tables. */
const definitions = new Cache<string, Definition>(MEGABYTE);

export function definitionOf(crs: Partial<Crs>): Definition {
  const key = JSON.stringify(crs.geoKeys ? crs.geoKeys : crs.wkt ? crs.wkt : [crs.proj, crs.epsg, crs.unit]);
  const definition = definitions.get(key) ?? readSpelling(crs);
  definitions.add(key, definition, key.length + DEFINITION_BYTES);
  return crs.vertical === undefined ? definition : { ...definition, vertical: crs.vertical ?? undefined };
}

/** The CRS that is spelt in one of these ways. */
export function crsFrom(spelling: Pick<Crs, 'wkt' | 'geoKeys' | 'proj'>): Crs {
  const { epsg = null, unit } = definitionOf(spelling);
  return { epsg, unit: unit?.name ?? null, ...spelling };
}

export function sameCrs(a: Crs, b: Crs): boolean {
  return a === b || isSameDefinition(definitionOf(a), definitionOf(b));
}

export function isGeographic(crs: Crs | null): boolean {
  return crs !== null && isGeographicDefinition(definitionOf(crs));
}

/** Whether it says where on the earth the coordinates are, and not only their unit. */
export function isPlaced(crs: Crs | null): boolean {
  return crs !== null && (crs.epsg !== null || definitionOf(crs).datum !== undefined);
}

export function crsToGeoKeys(crs: Crs): GeoKeys {
  return writeGeoKeys(definitionOf(crs));
}

export function crsToWkt(crs: Crs): string {
  return crs.wkt ?? writeWkt(definitionOf(crs));
}

/** For a .prj file, in which GDAL reads WKT 1 alone, and only on one line. */
export function crsToWkt1(crs: Crs): string {
  return /^(PROJCS|GEOGCS|COMPD_CS|LOCAL_CS)\[.*$/.test(crs.wkt ?? '') ? crsToWkt(crs) : writeWkt(definitionOf(crs));
}

/** One line that `parseCrs` reads back. */
export function crsToText(crs: Crs): string {
  const definition = definitionOf(crs);
  const { epsg, datum, vertical } = definition;
  const heights = vertical?.level === 'ellipsoid' && vertical.unit?.size === 1 ? solidCodeOf(datum) : vertical?.epsg;
  if (epsg && (!datum || isRegistered(definition))) {
    if (!vertical?.unit || vertical.isAssumed || !datum) return `EPSG:${epsg}`;
    if (heights) return `EPSG:${epsg}+${heights}`;
  }
  return crsToWkt(crs).replace(/\s*\n\s*/g, '');
}

/** A few words for a message. */
export function describeCrs(crs: Crs | null): string {
  if (!crs) return 'no CRS';
  const definition = definitionOf(crs);
  const { epsg, name, datum, projection, unit } = definition;
  if (epsg && (!datum || isRegistered(definition))) return `EPSG:${epsg}`;
  const kind = projection
    ? (methodOf(projection)?.wkt ?? projection.method).replaceAll('_', ' ')
    : datum
      ? 'geographic'
      : 'local';
  const what = epsg ? `EPSG:${epsg}` : (crs.proj ?? (name && name !== 'unknown' ? `"${name}"` : `a ${kind} CRS`));
  return unit && !crs.proj ? `${what} (${unit.name})` : what;
}

/** As JSON output has it: with WKT wherever the CRS says where it is. */
export function publicCrs(crs: Crs): { epsg: number | null; unit: string | null; wkt: string | null } {
  return { epsg: crs.epsg, unit: crs.unit, wkt: crs.wkt ?? (definitionOf(crs).datum ? crsToWkt(crs) : null) };
}

/** The "crs" member of a GeoJSON collection, with its comma. RFC 7946 dropped it, but GDAL and QGIS need it. */
export function geoJsonCrs(crs: Crs | null): string {
  if (!crs || !isPlaced(crs) || crs.epsg === 4326) return '';
  const name = crsToText({ ...crs, vertical: null }).replace(/^EPSG:/, 'urn:ogc:def:crs:EPSG::');
  return `"crs":${JSON.stringify({ type: 'name', properties: { name } })},`;
}
