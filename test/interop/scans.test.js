// PLY, PTX, PTS and E57 beside PDAL, and Parquet beside pyarrow.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { doubles, e57File, wholes } from '../support/e57.js';
import { pointbinOk, sample, scratch } from '../support/helpers.js';
import { conda, corpus } from '../support/peers.js';
import { readPoints } from '../support/read-points.js';

const pdal = (...args) => conda('pdal', 'pdal', args);
const pyarrow = (script, ...args) =>
  conda('pdal', 'python', ['-c', `import sys, numpy as np, pyarrow as pa, pyarrow.parquet as pq\n${script}`, ...args])
    .stdout;
const OUR_NAMES = { NormalX: 'nx', NormalY: 'ny', NormalZ: 'nz' };
const fold = (name) => name.toLowerCase().replaceAll('_', '');

/** The columns that both programs have, and the largest difference in each. */
async function besidePdal(path, adjust = {}) {
  const csv = join(scratch(), 'pdal.csv');
  pdal('translate', path, csv, '--writers.text.precision=9');
  const [names, ...rows] = readFileSync(csv, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.replaceAll('"', '').split(','));
  const valid = rows.filter((row) => !Number(row[names.indexOf('Omit')]));
  const { header, points, warnings } = await readPoints(path, { dimensions: 'all' });
  expect([points.length, warnings]).toEqual([valid.length, []]);
  const errors = {};
  for (const [theirs, name] of names.entries()) {
    const ours = header.dimensions.findIndex((dimension) => fold(dimension) === fold(OUR_NAMES[name] ?? name));
    const error = (point, at) => Math.abs(point[ours] + (adjust[name] ?? 0) - valid[at][theirs]);
    if (!/^(Omit|Spherical)/.test(name))
      errors[name] = points.reduce((most, point, at) => Math.max(most, error(point, at)), 0);
  }
  return errors;
}

function expectSame(errors, within = 1e-8) {
  expect(Object.keys(errors)).toEqual(expect.arrayContaining(['X', 'Y', 'Z']));
  expect(Object.entries(errors).filter(([, error]) => !(error <= within))).toEqual([]);
}

const FILES = readdirSync(corpus('scans')).filter((name) => /\.(e57|ply|pt[sx])$/.test(name) && name !== 'empty.e57');

test.each(FILES)('%s reads as in PDAL', async (name) => {
  // PDAL moves the intensity of PTS from Leica's signed range to an unsigned one.
  const errors = await besidePdal(corpus('scans', name), name.endsWith('.pts') ? { Intensity: 2048 } : {});
  // The second point is at the stated maximum, a scaled integer, and PDAL puts it at half of full scale.
  if (name === 'scaled_integer_intensity.e57') errors.Intensity -= 65_535 - 32_768;
  expectSame(errors, 1e-6);
});

test('an E57 file without scans has no points', async () => {
  expect((await readPoints(corpus('scans', 'empty.e57'))).points).toEqual([]);
});

test('scans with poses read as in PDAL', async () => {
  const series = (value) => Array.from({ length: 999 }, (_, at) => value(at));
  const fields = {
    cartesianX: wholes(
      -5000,
      2 ** 33,
      series((at) => at * 77_777 - 5000),
      { scale: 0.001, offset: 3 },
    ),
    cartesianY: doubles(...series((at) => Math.sin(at))),
    cartesianZ: wholes(
      0,
      2 ** 29,
      series((at) => at ** 2),
      { scale: 0.0001 },
    ),
    intensity: wholes(
      0,
      2047,
      series((at) => 2 * at),
    ),
  };
  const scans = [
    {
      fields,
      packets: 5,
      intensityLimits: [0, 2047],
      rotation: { w: 0.1, x: 0.7, y: -0.5, z: 0.5 },
      translation: { x: 5e5, y: 4e6, z: 9 },
    },
    {
      fields,
      packets: 2,
      intensityLimits: [0, 4095],
      rotation: { w: 0.6, x: 0, y: 0, z: 0.8 },
      translation: { x: 1, y: 2, z: 3 },
    },
  ];
  const path = join(scratch(), 'a.e57');
  writeFileSync(path, e57File(scans));
  expectSame(await besidePdal(path));
});

test.each([
  ['a.e57', []],
  ['a.ply', ['--writers.ply.storage_mode=big endian']],
])('%s as PDAL writes it', async (name, options) => {
  const path = join(scratch(), name);
  pdal('translate', sample('scene.laz'), path, '--dims=X,Y,Z,Intensity,Classification', ...options);
  expectSame(await besidePdal(path));
});

test.each(['ascii', 'binary_little_endian', 'binary_big_endian'])('PDAL reads our %s PLY', async (format) => {
  const path = join(scratch(), 'a.ply');
  pointbinOk([
    'convert',
    sample('format7.las'),
    '-o',
    path,
    '--ply-format',
    format,
    '--fields',
    'x,y,z,intensity,red,class',
  ]);
  expectSame(await besidePdal(path));
});

test("PDAL's GeoParquet has the points and the CRS of its LAS file", async () => {
  const path = join(scratch(), 'a.parquet');
  pdal('translate', sample('format7.las'), path, '--writers.arrow.format=parquet');
  const dimensions = ['x', 'y', 'z', 'intensity', 'classification', 'gps_time', 'red'];
  const { points } = await readPoints(sample('format7.las'), { dimensions });
  expect(await readPoints(path, { dimensions })).toMatchObject({ points, header: { crs: { epsg: 32617 } } });
});

test.each([
  '',
  "compression='zstd', data_page_version='2.0', row_group_size=170_000",
  "compression='none', use_dictionary=False, data_page_size=2**26, max_rows_per_page=2**20",
])('a large table from pyarrow (%s) comes back to it unchanged, whatever the threads', (options) => {
  const [theirs, one, two] = ['theirs', 'one', 'two'].map((name) => join(scratch(), `${name}.parquet`));
  pyarrow(
    `r = np.random.default_rng(1); n = 450_001
pq.write_table(pa.table({'x': r.random(n), 'y': r.integers(0, 999, n) / 8, 'z': r.random(n, 'f4'), 'small': r.integers(-9, 9, n, 'i1'),
  'wide': r.integers(-2**52, 2**52, n), 'unsigned': r.integers(0, 2**32, n, 'u4')}), sys.argv[1], ${options})`,
    theirs,
  );
  pointbinOk(['convert', theirs, '-o', one, '--workers', '1']);
  pointbinOk(['convert', theirs, '-o', two, '--workers', '2']);
  expect(readFileSync(one).equals(readFileSync(two))).toBe(true);
  const script =
    'a, b = map(pq.read_table, sys.argv[1:]); print(a.schema.types == b.schema.types, a.equals(b.cast(a.schema)))';
  expect(pyarrow(script, theirs, two)).toBe('True True\n');
});
