// The lines of shifts.txt and heights.txt: each a `Listed` of src/crs/routes/listed.ts.

const TABLES = ['helmert_transformation', 'grid_transformation', 'other_transformation', 'concatenated_operation'];
const METHOD = { rotation: 9601, offsets: 9619, verticalOffset: 9616, slope: 1046, constantGeoid: 1136 };
const GEOID_DIFFERENCE = 1126;
const NTV2 = 9615;

const round = (value) => Number(value.toPrecision(11));

/** Those of EPSG, and those that PROJ adds between EPSG's systems. */
function operations({ query }) {
  return TABLES.flatMap((table) =>
    query(`select * from ${table} where auth_name in ('EPSG', 'PROJ')
      and source_crs_auth_name = 'EPSG' and target_crs_auth_name = 'EPSG' order by auth_name, code`).map((row) => ({
      ...row,
      table,
      id: `${row.auth_name}:${row.code}`,
    })),
  );
}

function describer(database) {
  const superseded = database.query('select * from supersession where same_source_target_crs');
  return (row) => {
    const extent = database.extentOf(row.table, row);
    const successors = superseded
      .filter((entry) => entry.superseded_table_name === row.table && entry.superseded_code === row.code)
      .map((entry) => `${entry.replacement_auth_name}:${entry.replacement_code}`);
    return {
      id: row.id,
      name: row.name,
      accuracy: row.accuracy,
      area: extent?.area ?? [-180, -90, 180, 90],
      isOffshore: extent?.name.includes('- offshore') || undefined,
      successors: successors.length > 0 ? successors : undefined,
    };
  };
}

/** The files that hold a row's grid in a format that is read, PROJ's own first. */
function gridFinder({ query }) {
  const alternatives = new Map(query('select * from grid_alternatives').map((row) => [row.original_grid_name, row]));
  return (row, readable) => {
    const other = alternatives.get(row.grid_name);
    const own = readable.test(row.grid_name) && !other?.inverse_direction && row.grid_name;
    const files = [...new Set([other?.proj_grid_name, other?.old_proj_grid_name, own].filter(Boolean))];
    if (files.length === 0 || other?.proj_grid_format === 'JSON') return undefined;
    const isInverse = other?.inverse_direction === 1 || undefined;
    return { method: other?.proj_method, files, isPrivate: !other || undefined, isInverse };
  };
}

/** A transformation that changes with time is taken at its reference epoch, as PROJ does for points without a date. */
function helmertSteps(row, ellipsoids, { measure }) {
  if (/Time-specific/.test(row.method_name)) return undefined;
  const three = (prefix, unit, factor = 1) =>
    ['x', 'y', 'z'].map((axis) => (row[prefix + axis] ? round(measure(row[prefix + axis], row[unit]) * factor) : 0));
  const turn = /Coordinate Frame|\(CF/.test(row.method_name) ? -1 : 1;
  const scale = row.scale_difference ? measure(row.scale_difference, row.scale_difference_uom_code) * 1e6 : 0;
  const shift = [...three('t', 'translation_uom_code'), ...three('r', 'rotation_uom_code', 3600 * turn), scale];
  const [[a, first], [b, second]] = ellipsoids;
  if (shift.every((value) => value === 0) && a === b && Math.abs(first - second) < 1e-5) return [];
  const pivot = row.px === null ? undefined : three('p', 'pivot_uom_code');
  return [{ kind: 'helmert', ellipsoids, shift, pivot, isExact: /full matrix/.test(row.method_name) || undefined }];
}

const reversed = (steps) => steps.toReversed().map((step) => ({ ...step, isInverse: !step.isInverse || undefined }));

export function shifts(database) {
  const { geodetic, datums, homes, measure } = database;
  const [describe, gridOf] = [describer(database), gridFinder(database)];
  const datumOf = (code) => datums.get(geodetic.get(code).datum_code);
  const ends = (row) => [row.source_crs_code, row.target_crs_code];
  const homesOf = (row) => ends(row).map((code) => homes.get(datumOf(code).code));
  const rows = operations(database).filter((row) => ends(row).every((code) => geodetic.has(code)));
  const byId = new Map(rows.map((row) => [row.id, row]));
  const chains = database.query('select * from concatenated_operation_step order by step_number');

  function offsetSteps(row) {
    const { 8601: north = 0, 8602: east = 0 } = Object.fromEntries(database.parametersOf(row));
    // Longitudes are counted from Greenwich by the time that they are shifted.
    const [from, to] = ends(row).map((code) => database.meridians.get(datumOf(code).prime_meridian_code));
    const rest = east - measure(from.longitude, from.uom_code) + measure(to.longitude, to.uom_code);
    return Math.abs(rest) < 1e-8 && north === 0 ? [] : [{ kind: 'offset', by: [rest, north, 0] }];
  }

  function chainSteps(row) {
    let [at] = homesOf(row);
    const steps = [];
    for (const link of chains.filter((one) => `${one.operation_auth_name}:${one.operation_code}` === row.id)) {
      const part = byId.get(`${link.step_auth_name}:${link.step_code}`);
      const own = part && stepsOf(part);
      if (!own || !homesOf(part).includes(at)) return undefined;
      const [from, to] = homesOf(part);
      steps.push(...(from === at ? own : reversed(own)));
      at = from === at ? to : from;
    }
    return at === homesOf(row)[1] ? steps : undefined;
  }

  function stepsOf(row) {
    const ellipsoids = ends(row).map((code) => database.shapeOf(database.ellipsoids.get(datumOf(code).ellipsoid_code)));
    if (row.table === 'helmert_transformation') return helmertSteps(row, ellipsoids, database);
    if (row.table === 'concatenated_operation') return chainSteps(row);
    if (row.table === 'other_transformation') {
      return [METHOD.rotation, METHOD.offsets].includes(row.method_code) ? offsetSteps(row) : undefined;
    }
    const { method, ...grid } = gridOf(row, row.method_code === NTV2 ? /./ : /\.tif$/) ?? {};
    if (method === 'geocentricoffset') return [{ kind: 'geocentric-grid', ellipsoids, ...grid }];
    return row.method_code === NTV2 || /^h?gridshift$/.test(method) ? [{ kind: 'shift-grid', ...grid }] : undefined;
  }

  return rows
    .filter((row) => !row.deprecated && homesOf(row)[0] !== homesOf(row)[1] && stepsOf(row))
    .map((row) => {
      const [from, to] = homesOf(row);
      const isSolid = ends(row).some((code) => geodetic.get(code).type !== 'geographic 2D') || undefined;
      const name = row.rate_tx === null || !row.epoch ? row.name : `${row.name} at epoch ${row.epoch}`;
      return { from, to, ...describe(row), name, isSolid, steps: stepsOf(row) };
    });
}

/** Their steps work on metres upward. `from` is a vertical datum, or for a geoid the datum of its ellipsoid. */
export function heightChanges(database) {
  const { geodetic, vertical, homes, axesOf } = database;
  const [describe, gridOf] = [describer(database), gridFinder(database)];

  function stepOf(row, isGeoid) {
    const up = axesOf(vertical.get(row.target_crs_code))[0].orientation === 'up' ? 1 : -1;
    if (row.table === 'grid_transformation') {
      const { method, ...grid } = gridOf(row, /\.(gtx|tif)$/) ?? {};
      if (!grid.files || method === 'velocity_grid') return undefined;
      return { kind: 'height-grid', ...grid, factor: isGeoid || row.method_code === GEOID_DIFFERENCE ? -1 : up };
    }
    const values = Object.fromEntries(database.parametersOf(row));
    if (row.method_code === METHOD.verticalOffset) return { kind: 'offset', by: [0, 0, up * values[8603]] };
    if (row.method_code === METHOD.constantGeoid) return { kind: 'offset', by: [0, 0, -values[8604]] };
    if (row.method_code !== METHOD.slope) return undefined;
    return { kind: 'slope', origin: [values[8618], values[8617]], by: [values[8731], values[8730], values[8603]] };
  }

  return operations(database).flatMap((row) => {
    const [source, target] = [row.source_crs_code, vertical.get(row.target_crs_code)];
    const isGeoid = geodetic.has(source);
    const from = isGeoid ? homes.get(geodetic.get(source).datum_code) : vertical.get(source)?.datum_code;
    const step = !row.deprecated && from && target && stepOf(row, isGeoid);
    if (!step || (!isGeoid && from === target.datum_code)) return [];
    return [{ from, to: target.datum_code, ...describe(row), isGeoid: isGeoid || undefined, steps: [step] }];
  });
}
