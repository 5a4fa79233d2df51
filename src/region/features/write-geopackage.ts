// The tables and columns are those that OGC GeoPackage 1.2 requires.
import type { SqlValue } from 'sql.js';
import type { Crs } from '../../crs/crs.ts';
import { toCrs } from '../../crs/parse.ts';
import { crsToText, crsToWkt, describeCrs } from '../../crs/resolve.ts';
import { isEmptyBox } from '../box.ts';
import { type Rings, shapeBox } from './shape.ts';
import { sqlName, withDatabase } from './sqlite.ts';
import { type FeatureTable, wkbOfPolygons } from './write.ts';

const SCHEMA = `
  PRAGMA application_id = 0x47504B47;
  PRAGMA user_version = 10200;
  CREATE TABLE gpkg_spatial_ref_sys (
    srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
  CREATE TABLE gpkg_contents (
    table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
    last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
  CREATE TABLE gpkg_geometry_columns (
    table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name), column_name TEXT NOT NULL,
    geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
    z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));`;
const NO_SYSTEM = -1;
/** Beyond the codes of EPSG and Esri. */
const OWN_SYSTEM = 1_000_000;
/** "GP", version 0, and flags for little-endian numbers with an envelope in x and y. */
const GEOMETRY_START = [0x47, 0x50, 0, 0b11];

export function geoPackageOf({ title, crs, columns, features }: FeatureTable): Promise<Uint8Array> {
  return withDatabase(undefined, (database) => {
    const insert = (table: string, values: readonly SqlValue[]): unknown =>
      database.run(`INSERT OR IGNORE INTO ${sqlName(table)} VALUES (${values.map(() => '?')})`, [...values]);
    const own = columns.map(({ name, type }) => `${sqlName(name)} ${type.toUpperCase()}`);
    database.run(`${SCHEMA} BEGIN;`);
    database.run(
      `CREATE TABLE ${sqlName(title)} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom MULTIPOLYGON, ${own})`,
    );
    for (const [id, kind] of [
      [NO_SYSTEM, 'Cartesian'],
      [0, 'geographic'],
    ]) {
      insert('gpkg_spatial_ref_sys', [`Undefined ${kind} SRS`, id, 'NONE', id, 'undefined', null]);
    }
    const systems = [toCrs('EPSG:4326'), ...(crs ? [crs] : [])].map(systemOf);
    for (const system of systems) insert('gpkg_spatial_ref_sys', system);
    const id = (systems[1]?.[1] ?? NO_SYSTEM) as number;
    const box = shapeBox({ polygons: features.flatMap(({ polygons }) => polygons), lines: [] });
    const extent = [box.min[0], box.min[1], box.max[0], box.max[1]].map((edge) => (isEmptyBox(box) ? null : edge));
    insert('gpkg_contents', [title, 'features', title, '', new Date().toISOString(), ...extent, id]);
    insert('gpkg_geometry_columns', [title, 'geom', 'MULTIPOLYGON', id, 0, 0]);
    for (const { values, polygons } of features) insert(title, [null, blobOf(polygons, id), ...values]);
    database.run('COMMIT');
    return database.export();
  });
}

function systemOf(crs: Crs): SqlValue[] {
  const code = Number(crsToText(crs).match(/^EPSG:(\d+)$/)?.[1]);
  return [describeCrs(crs), code || OWN_SYSTEM, code ? 'EPSG' : 'NONE', code || OWN_SYSTEM, crsToWkt(crs), null];
}

function blobOf(polygons: Rings[], system: number): Uint8Array | null {
  if (polygons.length === 0) return null;
  const { min, max } = shapeBox({ polygons, lines: [] });
  const numbers = [Int32Array.of(system), Float64Array.of(min[0], max[0], min[1], max[1])];
  return Buffer.concat([
    Buffer.from(GEOMETRY_START),
    ...numbers.map(({ buffer }) => Buffer.from(buffer)),
    wkbOfPolygons(polygons),
  ]);
}
