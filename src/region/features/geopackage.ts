import type { Database, SqlValue } from 'sql.js';
import { PointbinError, type Warn } from '../../base/errors.ts';
import { crsOfFile } from '../../crs/parse.ts';
import { asFormat, chooseLayer, type Layer } from './layer.ts';
import { sqlName, withDatabase } from './sqlite.ts';
import { parseWkb } from './wkb.ts';

/** The bytes of a geometry's envelope, by bits 1 to 3 of its flags. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const IS_EMPTY = 16;
/** The Cartesian and the geographic CRS that stand for "not known". */
const UNDEFINED_SYSTEMS: readonly unknown[] = [-1, 0];

export function geoPackageLayer(
  bytes: Uint8Array,
  name: string,
  wanted: string | undefined,
  warn: Warn,
): Promise<Layer> {
  return asFormat('GeoPackage', name, () =>
    withDatabase(bytes, (database) => {
      const layers = rowsOf(database, 'gpkg_geometry_columns', name);
      const titles = layers.map((layer) => `${layer.table_name}`);
      const title = chooseLayer(titles, wanted, name);
      const { column_name: column, srs_id: id } = layers[titles.indexOf(title)];
      const system = rowsOf(database, 'gpkg_spatial_ref_sys', name).find((row) => row.srs_id === id);
      const rows = rowsOf(database, title, name);
      const key = Object.keys(rows[0] ?? {}).find((any) => any.toLowerCase() === `${column}`.toLowerCase());
      if (rows.length > 0 && key === undefined) throw new Error(`it has no column ${column}`);
      const features = rows.map(({ [key as string]: blob, ...others }) => ({
        properties: Object.fromEntries(Object.entries(others).filter(([, value]) => !(value instanceof Uint8Array))),
        geometry: blob instanceof Uint8Array ? geometryOf(blob) : null,
      }));
      return { name, title, features, crs: crsOfFile(name, system ? spellingsOf(system) : [], warn) };
    }),
  );
}

/** Only tables are read: a view is a program, and could run for ever. */
function rowsOf(database: Database, table: string, name: string): Record<string, SqlValue>[] {
  const [found] = database.exec('SELECT type FROM sqlite_master WHERE name = ? COLLATE NOCASE', [table]);
  if (found?.values[0][0] !== 'table') {
    const remedy = 'export the features as a GeoPackage layer of their own';
    throw new PointbinError('BAD_DATA', `${name}: has no table ${table}; ${remedy}`);
  }
  const [{ columns, values } = { columns: [], values: [] }] = database.exec(`SELECT * FROM ${sqlName(table)}`);
  return values.map((row) => Object.fromEntries(columns.map((column, at) => [column, row[at]])));
}

function spellingsOf(system: Record<string, SqlValue>): string[] {
  if (UNDEFINED_SYSTEMS.includes(system.srs_id) || /^undefined/i.test(`${system.srs_name}`)) return [];
  const code = /^epsg$/i.test(`${system.organization}`) && `EPSG:${system.organization_coordsys_id}`;
  const spellings = [system.definition, system.definition_12_063, code];
  return spellings.filter((text): text is string => typeof text === 'string' && text !== 'undefined');
}

function geometryOf(blob: Uint8Array): object | null {
  const envelope = ENVELOPE_BYTES[(blob[3] >> 1) & 7];
  if (blob[0] !== 0x47 || blob[1] !== 0x50 || envelope === undefined) throw new Error('a geometry has a bad header');
  return blob[3] & IS_EMPTY ? null : parseWkb(blob.subarray(8 + envelope));
}
