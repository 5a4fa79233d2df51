// The targets that are not point formats: vector files, grids of datums, scripts and rules.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { binPoints, convertPoints, mapcalc, readGrid, writeGrid, writeIndex } from '../../dist/lib/index.js';

const pathOf = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));
const bytesOf = (name) => (name.endsWith('.gz') ? gunzipSync : (bytes) => bytes)(readFileSync(pathOf(name)));
const POINT = { x: [1], y: [2], z: [3] };
const IN_TOWN = { x: [500_020], y: [4_000_020], z: [3] };
const AS_TOWNS = { inputCrs: 'EPSG:32617', resolution: 1 };
const MAP = { region: { west: 0, east: 2, south: 0, north: 1, resolution: 1 }, bands: { a: [1, 2] } };
const sink = { output: () => undefined };

/** A vector file, with the intact files of a shapefile beside it. */
function vectors(name, seeds, main = name) {
  return {
    seeds: () => seeds.map((seed) => bytesOf(`data/features/${seed}`)),
    read(bytes, { file }) {
      for (const ending of ['shp', 'shx', 'dbf', 'prj'])
        file(`towns.${ending}`, bytesOf(`data/features/towns.${ending}`));
      const polygon = file(name, bytes).replace(name, main);
      return binPoints(IN_TOWN, { polygon, polygonWhere: "name != 'x'", ...AS_TOWNS });
    },
  };
}

function datumGrid(folder, name, from, to) {
  return {
    seeds: () => [bytesOf(`test/crs/proj/grids/${folder}/${name}`)],
    read(bytes, { file, folder: grids }) {
      file(name, bytes);
      return convertPoints({ x: [10], y: [53], z: [3] }, { ...sink, inputCrs: from, crs: to, grids });
    },
  };
}

const text = (seeds, read) => ({ seeds: () => seeds, read: (bytes, context) => read(`${bytes}`, context) });

export const MAP_TARGETS = {
  shp: vectors('towns.shp', ['towns.shp']),
  dbf: vectors('towns.dbf', ['towns.dbf'], 'towns.shp'),
  zip: vectors('a.zip', ['towns.zip']),
  geopackage: vectors('a.gpkg', ['towns.gpkg.gz'], 'a.gpkg:towns'),
  geoparquet: vectors('a.parquet', ['towns.parquet', 'arrow.parquet']),
  'csv-features': vectors('a.csv', ['towns.csv']),
  stac: {
    async seeds(folder) {
      const { outputs } = await writeIndex(pathOf('data/format6.laz'), { output: `${folder}/seed.vpc` });
      return [readFileSync(outputs[0])];
    },
    read: (bytes, { file }) => binPoints(file('a.vpc', bytes), { resolution: 1000 }),
  },
  'geotiff-codecs': {
    seeds: () =>
      readdirSync(pathOf('test/raster/fixtures'))
        .filter((name) => /(lerc|jpeg|webp|lzma|zstd|lzw|mask).*\.tif$/.test(name))
        .map((name) => bytesOf(`test/raster/fixtures/${name}`)),
    read: (bytes, { file }) => readGrid(file('a.tif', bytes)),
  },
  'aux-xml': {
    async seeds(folder) {
      const legend = { labels: { a: { 1: 'A & B' } } };
      await writeGrid({ ...MAP, ...legend, types: { a: 'int32' } }, `${folder}/legend.tif`, { overwrite: true });
      const numbers = '<NoDataValue>-9</NoDataValue><Scale>0.5</Scale><Offset>2</Offset>'.repeat(9);
      return [readFileSync(`${folder}/legend.tif.aux.xml`, 'utf8').replace('</PAMRasterBand>', `${numbers}$&`)];
    },
    read: (bytes, { file }) => readGrid(file('legend.tif.aux.xml', bytes).replace('.aux.xml', '')),
  },
  ntv2: datumGrid('old', 'BETA2007.gsb', 'EPSG:4314', 'EPSG:4258'),
  gtx: datumGrid('old', 'egm96_15.gtx', 'EPSG:4979', 'EPSG:4326+5773'),
  'tiff-grid': datumGrid('new', 'de_adv_BETA2007.tif', 'EPSG:4314', 'EPSG:4258'),
  projjson: {
    seeds: () =>
      `${bytesOf('test/crs/proj/spellings.jsonl.gz')}`
        .split('\n', 6)
        .map((line) => JSON.parse(line).texts)
        .flatMap(({ PROJJSON, WKT2_2019 }) => [PROJJSON, WKT2_2019]),
    read: (bytes) => convertPoints(POINT, { ...sink, inputCrs: `${bytes}`, crs: 'EPSG:4326' }),
  },
  mapcalc: text(
    [
      'c = if(a > 1, a[0,-1] ^ 2, null()) + 0x1F; d = eval(t = row(), int(graph(t, 1, 2, 3, 4.5f)) << 1 ? 1 : 2)',
      'c = a % 2 + median(a, x())',
    ],
    (script) => mapcalc(script, { maps: { a: MAP } }),
  ),
  set: text(['w = if(z > 2 && !isnan(x), round(z * 10) / 10, gauss(0, 2))'], (set) =>
    convertPoints(POINT, { ...sink, set }),
  ),
  matrix: text(['1 0 0 5\n0 1 0 6\n0 0 1 7\n0 0 0 1\n'], (matrix, { file }) =>
    convertPoints(POINT, { ...sink, transform: file('matrix.txt', matrix) }),
  ),
  condition: text(["name like 'A%' or (name in ('b', 'c') and not name is null)"], (polygonWhere) =>
    binPoints(IN_TOWN, { polygon: pathOf('data/features/towns.shp'), polygonWhere, ...AS_TOWNS }),
  ),
};
