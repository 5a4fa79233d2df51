// Each target has seeds, and a job that reads a damaged one. `file(name, bytes)` writes into a scratch folder.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { binPoints, convertPoints, describeInputs, readGrid, voxelize, writeGrid } from '../../dist/lib/index.js';
import { doubles, e57File, logicalE57, paged, wholes } from '../support/e57.js';
import { npyFile } from '../support/npy.js';
import { copcFile, eptFiles, writeEpt } from '../support/octrees.js';
import { plyFile } from '../support/ply.js';
import { MAP_TARGETS } from './map-targets.js';

const pathOf = (name) => fileURLToPath(new URL(`../../data/${name}`, import.meta.url));
const data =
  (...names) =>
  () =>
    names.map((name) => readFileSync(pathOf(name)));
const POINT = { x: [1], y: [2], z: [3], classification: [2] };
const WINDOW = { bounds: [0, 0, 64, 64], resolution: 8 };
const UNIT = { west: 0, east: 1, south: 0, north: 1, resolution: 1 };

/** Every step is tried, whatever became of those before it. */
function eachOf(...steps) {
  return async (...args) => {
    const failures = [];
    for (const step of steps) await step(...args).catch((error) => failures.push(error));
    if (failures.length > 0) throw failures.find(({ name }) => name !== 'PointbinError') ?? failures[0];
  };
}

const readCloud = eachOf(
  (bytes) => describeInputs(bytes, { scan: true }),
  (bytes, { folder }) =>
    binPoints(bytes, { ignoreBroken: true, method: 'p50,n', output: join(folder, 'out.tif'), overwrite: true }),
  (bytes) => convertPoints(bytes, { output: () => undefined, format: 'laz' }),
);
const readRaster = (bytes, { file }) => readGrid(file('raster', bytes));

/** Three chunks of varying size, with extra bytes; in format 8 also with scanner channels and infrared. */
async function mergedLaz(format, folder) {
  const set = ['more = intensity', ...(format === 8 ? ['scanner_channel = intensity % 4', 'nir = red'] : [])];
  const inputs = [40, 100, 70].map((count) => join(folder, `${format}-${count}.laz`));
  for (const [at, count] of [40, 100, 70].entries())
    await convertPoints(pathOf(`format${format}.las`), {
      set,
      count,
      extraScale: 1,
      output: inputs[at],
      overwrite: true,
    });
  const output = join(folder, `${format}.laz`);
  await convertPoints(inputs, { output, overwrite: true });
  return readFileSync(output);
}

async function wktSeeds() {
  const [las] = await describeInputs(pathOf('format6.las'));
  const esri =
    'PROJCS["a",GEOGCS["b",DATUM["D_North_American_1983",SPHEROID["c",6378137,298.257222101],TOWGS84[0,0,0]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic"],PARAMETER["standard_parallel_1",40],PARAMETER["standard_parallel_2",43],UNIT["Foot_US",0.3048006096]]';
  return [
    las.crs.wkt,
    esri,
    `COMPD_CS["c",${esri},VERT_CS["v",UNIT["metre",1],AUTHORITY["EPSG","5703"]]]`,
    '+proj=omerc +lat_0=4 +lonc=102 +alpha=30 +k=0.99 +ellps=bessel +towgs84=1,2,3 +units=ft',
  ];
}

const SCANS = [
  {
    fields: {
      cartesianX: doubles(1, 4),
      cartesianY: wholes(-9, 99, [2, 5], { scale: 0.5 }),
      cartesianZ: wholes(3, 3, [3, 3]),
      intensity: wholes(0, 2 ** 40, [1, 2]),
    },
    rotation: { w: 1 },
    translation: { x: 2 },
    packets: 2,
  },
  {
    fields: {
      sphericalRange: doubles(1, 2),
      sphericalAzimuth: doubles(0, 1),
      sphericalElevation: doubles(0, 1),
      sphericalInvalidState: wholes(0, 2, [0, 1]),
    },
  },
];
const MESH = [
  { name: 'face', properties: ['list uchar int vertex_indices'], rows: [[[0, 1, 2]]] },
  {
    name: 'vertex',
    properties: ['float x', 'list int short a', 'double y', 'short z'],
    rows: Array(20).fill([1.5, [7], 2, 3]),
  },
];
const CLOUD = [
  { name: 'vertex', properties: ['float x', 'float y', 'float z', 'uchar red'], rows: Array(20).fill([1, 2, 3, 4]) },
];

export const TARGETS = {
  ...MAP_TARGETS,
  las: { seeds: data('format0.las', 'format5.las', 'format8.las'), read: readCloud },
  laz: { seeds: data('format1.laz', 'format5.laz', 'format7.laz', 'format10.laz'), read: readCloud },
  'laz-chunks': {
    seeds: (folder) => Promise.all([3, 8].map((format) => mergedLaz(format, folder))),
    read: eachOf(readCloud, (bytes, { file }) => {
      const set = ['gps_time = intensity', 'z = z + class'];
      return convertPoints(file('in.laz', bytes), { set, output: () => undefined, format: 'laz' });
    }),
  },
  copc: {
    seeds: async (folder) => [await copcFile(convertPoints, folder)],
    read: eachOf((bytes) => binPoints(bytes, WINDOW), readCloud),
  },
  ...Object.fromEntries(
    Object.entries({ ept: 'ept.json', 'ept-hierarchy': 'ept-hierarchy/0-0-0-0.json' }).map(([name, path]) => [
      name,
      {
        seeds: () => [eptFiles()[path]],
        read: (bytes, context) => readCloud(writeEpt(context.folder, { ...eptFiles(), [path]: bytes }), context),
      },
    ]),
  ),
  spoc: { seeds: data('strip.spoc', 'strip.zpoc'), read: readCloud },
  npy: {
    seeds: () => [
      npyFile(
        "'<f8'",
        '(4, 3)',
        new Float64Array(12).map((_, at) => at),
      ),
      npyFile("'>i2'", '(5, 2, 3)', new Int16Array(30), true),
      npyFile("[('x', '<f4'), ('y', '<f4'), ('z', '<f4'), ('rgb', 'u1', (4,))]", '(3,)', new Float32Array(12)),
    ],
    read: readCloud,
  },
  text: {
    seeds: () => [
      '1.5 2.5 3.5\n4 5 6e1\n'.repeat(9),
      'Survey\r\n"X";"Y";"Z";"i"\r\n1,5;2,5;3;4\r\n7;8;9;\r\n',
      'lat,lon,z,note\n54.5N,10°30\'E,1,"a\nb"\n33.5S,7.5W,2,""\nTotal,1,2,\n',
      Buffer.from('\ufeff2\n1\t2\t3\n4\t5\t6\n', 'utf16le'),
    ],
    read: readCloud,
  },
  ply: {
    seeds: () =>
      ['ascii', 'binary_little_endian', 'binary_big_endian'].flatMap((format) =>
        [MESH, CLOUD].map((elements) => plyFile(format, elements)),
      ),
    read: readCloud,
  },
  ptx: {
    seeds: () => [
      '2\n1\n1 2 3\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n1 2 3 1\n0 0 0 0.5\n1 2 3 0.5 7 8 9\n'.repeat(2),
    ],
    read: readCloud,
  },
  e57: { seeds: () => [e57File(SCANS, 'EPSG:32617')], read: readCloud },
  // Checksums would turn away nearly all damage, so here they are made after it.
  'e57-content': {
    seeds: () => SCANS.map((scan) => logicalE57([scan])),
    read: (bytes, context) => readCloud(paged(bytes), context),
  },
  parquet: {
    seeds: data(...['snappy', 'zstd', 'lz4', 'types', 'wkb', 'geoarrow'].map((name) => `parquet/${name}.parquet`)),
    read: readCloud,
  },
  geotiff: { seeds: data('stored/raster.tif', 'stored/volume.tif', 'stored/share-1.tif'), read: readRaster },
  ascii: {
    seeds: () => ['ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9\n1 2\n-9 4.5\n'],
    read: readRaster,
  },
  'ascii-3d': {
    seeds: () => [
      'version: grass7\norder: sntb\nnorth: 2\nsouth: 0\neast: 2\nwest: 0\ntop: 2\nbottom: 0\nrows: 1\ncols: 2\nlevels: 2\n1 *\n3 4.5\n',
    ],
    read: readRaster,
  },
  region: {
    seeds: data('stored/WIND'),
    read: (bytes, { file }) =>
      voxelize(POINT, { region: file('WIND', bytes), output: file('out.tif', ''), overwrite: true }),
  },
  index: {
    seeds: data('stored/tiles.geojson'),
    read: (bytes, { file }) =>
      binPoints(file('a.geojson', `${bytes}`.replaceAll('../', `${pathOf('')}`.replaceAll('\\', '/')))),
  },
  wkt: {
    seeds: wktSeeds,
    read: eachOf(
      async (bytes, { file }) =>
        readGrid(
          (
            await writeGrid(
              { region: UNIT, crs: `${bytes}`, bands: { a: [1] } },
              [file('a.tif', ''), file('a.asc', '')],
              { overwrite: true },
            )
          )[0],
        ),
      (bytes) => binPoints(POINT, { inputCrs: `${bytes}`, crs: 'EPSG:4326' }),
    ),
  },
  where: {
    seeds: () => ['class == 2 && (z - 1) * 2 > 3.5e0 || !(x <= -y)'],
    read: (bytes) => binPoints(POINT, { where: `${bytes}` }),
  },
  polygon: {
    seeds: () => [
      'MULTIPOLYGON(((0 0,9 0,9 9,0 0),(1 1,2 1,2 2,1 1)))',
      '{"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[0,0],[9,0],[0,9],[0,0]]]}}',
    ],
    read: (bytes) => binPoints(POINT, { polygon: `${bytes}` }),
  },
};
