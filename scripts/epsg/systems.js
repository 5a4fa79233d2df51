// The entries of systems.txt. src/crs/tables.ts gives their types.

const axisLetters = (axes) => axes.map(({ orientation }) => orientation[0]).join('');

/** As GIS programs order them: easting first, but a southing or a westing stays where it is. */
function axesOfPlane(axes) {
  const letters = axisLetters(axes.slice(0, 2));
  return letters === 'ne' || axes[0].orientation.includes('along') ? 'en' : letters;
}

/** WGS 84 and ETRS89 were known before they became ensembles. PROJ knows any other only by its whole name. */
const datumName = ({ code, name }) => ([6258, 6326].includes(Number(code)) ? name.replace(/ ensemble$/, '') : name);

export function systemEntries(database) {
  const { query, byCode, units, ellipsoids, meridians, datums, geodetic, vertical, homes, axesOf, measure } = database;
  const entries = [];
  const add = (kind, rows, describe) => {
    for (const row of rows.values()) entries.push([`${kind}:${row.code}`, describe(row)]);
  };
  const where = (rows, test) => [...rows.values()].filter(test);
  const areaOf = (table, row) => database.extentOf(table, row)?.area ?? [-180, -90, 180, 90];

  const projected = byCode('projected_crs');
  const conversions = where(byCode('conversion'), (row) => row.param1_code);
  add('projected', projected, (row) => {
    const axes = axesOf(row);
    return [
      row.name,
      row.geodetic_crs_code,
      row.conversion_code,
      axes[0].uom_code,
      axesOfPlane(axes),
      areaOf('projected_crs', row),
    ];
  });
  add('conversion', conversions, (row) => [row.method_code, ...database.parametersOf(row)]);
  add('method', byCode('conversion_method'), (row) => row.name);
  add('parameter', byCode('conversion_param'), (row) => row.name);
  add(
    'geographic',
    where(geodetic, (row) => row.type.startsWith('geographic')),
    (row) => [row.name, row.datum_code, axesOf(row)[0].uom_code, axesOf(row).length, areaOf('geodetic_crs', row)],
  );
  add(
    'datum',
    where(datums, (row) => homes.has(row.code)),
    (row) => {
      const isSolid = (crs) => crs.datum_code === row.code && crs.type === 'geographic 3D' && !crs.deprecated;
      const solid = where(geodetic, isSolid)[0]?.code ?? null;
      return [datumName(row), row.ellipsoid_code, row.prime_meridian_code, homes.get(row.code), solid];
    },
  );
  add('ellipsoid', ellipsoids, (row) => [row.name, ...database.shapeOf(row)]);
  add('meridian', meridians, (row) => [row.name, measure(row.longitude, row.uom_code)]);
  add('compound', byCode('compound_crs'), (row) => [row.horiz_crs_code, row.vertical_crs_code]);
  add('vertical', vertical, (row) => {
    const [axis] = axesOf(row);
    return [row.name, row.datum_code, axis.uom_code, axis.orientation];
  });
  add('level', byCode('vertical_datum'), (row) => {
    const systems = query(`select code from vertical_crs where auth_name = 'EPSG' and datum_code = ${row.code}
      order by deprecated, code`);
    return [row.name, systems.map(({ code }) => code)];
  });
  add(
    'length',
    where(units, (row) => row.type === 'length' && !row.name.includes(' per ')),
    (row) => [row.name, row.conv_factor],
  );
  return entries;
}
