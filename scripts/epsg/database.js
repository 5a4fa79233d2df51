// proj.db, with its values in degrees and metres.
import { readFileSync } from 'node:fs';
import initSqlJs from 'sql.js';

const PACKED_DMS = 9110;

/** DDD.MMSSsss */
function unpack(value) {
  const [degrees, digits] = Math.abs(value).toFixed(13).split('.');
  const seconds = Number(`${digits.slice(2, 4)}.${digits.slice(4)}`);
  return Math.sign(value) * (Number(degrees) + Number(digits.slice(0, 2)) / 60 + seconds / 3600);
}

export async function openDatabase(path) {
  const database = new (await initSqlJs()).Database(readFileSync(path));
  const query = (sql) => {
    const [{ columns, values } = { values: [] }] = database.exec(sql);
    return values.map((row) => Object.fromEntries(columns.map((column, at) => [column, row[at]])));
  };
  const byCode = (table) =>
    new Map(query(`select * from ${table} where auth_name = 'EPSG'`).map((row) => [row.code, row]));
  const [units, ellipsoids, meridians, datums, geodetic, vertical] = [
    'unit_of_measure',
    'ellipsoid',
    'prime_meridian',
    'geodetic_datum',
    'geodetic_crs',
    'vertical_crs',
  ].map(byCode);
  const axes = query(`select * from axis where auth_name = 'EPSG' order by coordinate_system_order`);
  const usages = query(`select u.*, e.name, west_lon, south_lat, east_lon, north_lat from usage u
    join extent e on e.auth_name = extent_auth_name and e.code = extent_code where west_lon is not null`);
  const extents = new Map(
    usages.reverse().map((row) => [`${row.object_table_name} ${row.object_auth_name} ${row.object_code}`, row]),
  );
  const axesOf = (crs) => axes.filter((axis) => axis.coordinate_system_code === crs.coordinate_system_code);

  function measure(value, unit) {
    if (unit === PACKED_DMS) return unpack(value);
    const { type, conv_factor: factor } = units.get(unit);
    return type === 'angle' ? value * Number(((factor * 180) / Math.PI).toPrecision(13)) : value * factor;
  }

  function shapeOf({ semi_major_axis: a, semi_minor_axis: b, inv_flattening: inverse, uom_code: unit }) {
    return [measure(a, unit), inverse ?? (a === b ? 0 : a / (a - b))];
  }

  // A datum goes by the code of its usual geographic CRS, which is what files quote.
  const rank = (crs) => [crs.type !== 'geographic 2D', crs.deprecated, axesOf(crs)[0].orientation !== 'north'];
  const order = (crs) => `${rank(crs).map(Number)} ${`${crs.code}`.padStart(9)}`;
  const homes = new Map();
  for (const crs of [...geodetic.values()].sort((a, b) => (order(a) < order(b) ? 1 : -1))) {
    homes.set(crs.datum_code, crs.code);
  }

  return {
    version: query(`select value from metadata where key = 'EPSG.VERSION'`)[0].value,
    query,
    byCode,
    units,
    ellipsoids,
    meridians,
    datums,
    geodetic,
    vertical,
    homes,
    axesOf,
    measure,
    shapeOf,
    /** West, south, east and north, the east over 180 where the area crosses the antimeridian. */
    extentOf(table, { auth_name, code }) {
      const row = extents.get(`${table} ${auth_name} ${code}`);
      if (!row) return undefined;
      const east = row.east_lon < row.west_lon ? row.east_lon + 360 : row.east_lon;
      return { name: row.name, area: [row.west_lon, row.south_lat, east, row.north_lat] };
    },
    /** The numbered parameters of a row, as pairs of their EPSG code and their value. */
    parametersOf(row) {
      return [1, 2, 3, 4, 5, 6, 7]
        .filter((at) => row[`param${at}_code`])
        .map((at) => [row[`param${at}_code`], measure(row[`param${at}_value`], row[`param${at}_uom_code`])]);
    },
  };
}
