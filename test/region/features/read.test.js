import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { binPoints } from '../../../src/index.ts';
import { givenFeatures } from '../../../src/region/features/read.ts';
import { cellsOf, readAll, writeFile } from '../../support/clouds.js';
import { sample, scratch } from '../../support/helpers.js';
import { serve } from '../../support/server.js';

const SCENE = sample('scene.laz');
const feature = (name) => sample(`features/${name}`);
const read = (given) => givenFeatures(given, 'it', { options: {}, warn: expect.fail });

function geoPackage() {
  return writeFile('towns.gpkg', gunzipSync(readFileSync(feature('towns.gpkg.gz'))));
}

/** The shapes of towns.csv, from the scene's corner. They pass between the points, which lie on whole centimetres. */
const between = (value, low, high) => value > low + 0.005 && value < high + 0.005;
const inBox = (x, y, west, south, east, north) => between(x, west, east) && between(y, south, north);
const inAdams = (x, y) => inBox(x, y, 10, 10, 90, 90) && !inBox(x, y, 40, 40, 60, 60);
const inZurich = (x, y) => inBox(x, y, 110, 10, 130, 30) || inBox(x, y, 150, 150, 190, 170);

let scene;
beforeAll(async () => {
  scene = await readAll(SCENE);
});
const naiveCount = (isInside) => scene.x.filter((x, at) => isInside(x - 500_000, scene.y[at] - 4_000_000)).length;
const kept = async (options) => (await binPoints(SCENE, { resolution: 50, ...options })).points.binned;

describe('features that GDAL wrote, in several CRSs', () => {
  it.each([
    ['towns.shp', () => feature('towns.shp')],
    ['towns.zip', () => feature('towns.zip')],
    ['towns.geojson', () => feature('towns.geojson')],
    ['towns.parquet', () => feature('towns.parquet')],
    ['arrow.parquet', () => feature('arrow.parquet')],
    ['towns.gpkg', () => `${geoPackage()}:towns`],
    ['towns.csv', () => feature('towns.csv')],
  ])('%s keeps its attributes, and selects the same points', async (_, path) => {
    const polygon = path();
    const { features } = await read(polygon);
    expect(features.map(({ properties: { name, people = null } }) => [name, people && Number(people)])).toEqual([
      ['Adams', 1200],
      ['Zürich', 35],
      ['O\'Neil, "lost"', null],
    ]);
    expect(await kept({ polygon })).toBe(naiveCount((x, y) => inAdams(x, y) || inZurich(x, y)));
    expect(await kept({ polygon, polygonWhere: "name == 'Adams'" })).toBe(naiveCount(inAdams));
    expect(await kept({ polygon, polygonWhere: 'people < 200' })).toBe(naiveCount(inZurich));
  });

  it('may be on a server, with the sidecars beside them', async () => {
    const names = ['shp', 'shx', 'dbf', 'prj'].map((ending) => `towns.${ending}`);
    const { url } = await serve(Object.fromEntries(names.map((name) => [name, readFileSync(feature(name))])));
    expect(await kept({ polygon: `${url}/towns.shp?key=1`, polygonWhere: "name = 'Zürich'" })).toBe(
      naiveCount(inZurich),
    );
  });

  it('may have curved edges', async () => {
    const within = (radius) => naiveCount((x, y) => Math.hypot(x - 100, y - 100) < radius);
    const count = await kept({ polygon: `${geoPackage()}:pond` });
    expect(count).toBeGreaterThanOrEqual(within(19.999));
    expect(count).toBeLessThanOrEqual(within(20.0001));
  });

  it('leave out a deleted record', async () => {
    const folder = scratch();
    copyFileSync(feature('towns.shp'), join(folder, 'a.shp'));
    const dbf = readFileSync(feature('towns.dbf'));
    dbf.write('*', dbf.readUInt16LE(8));
    writeFileSync(join(folder, 'a.dbf'), dbf);
    expect((await read(join(folder, 'a.shp'))).features.map(({ properties }) => properties.people)).toEqual([35, null]);
  });

  it.each(['towns.shp', 'towns.zip', 'towns.parquet', 'towns.geojson', 'towns.gpkg.gz'])(
    '%s is refused when cut short',
    async (name) => {
      const bytes = readFileSync(feature(name));
      const error = await read(writeFile(name, bytes.subarray(0, bytes.length - 60))).catch((thrown) => thrown);
      expect(error).toMatchObject({ code: 'BAD_DATA', message: expect.stringContaining(name) });
    },
  );
});

describe('a buffer', () => {
  const toBox = (x, y, west, south, east, north) =>
    Math.hypot(Math.max(west - x, x - east, 0), Math.max(south - y, y - north, 0));
  const at = (pairs) => pairs.replace(/([\d.]+) ([\d.]+)/g, (_, x, y) => `${5e5 + Number(x)} ${4e6 + Number(y)}`);

  it.each([
    ['rounds corners', 'POLYGON((50 50, 80 50, 80 70, 50 70))', 7.003, (x, y) => toBox(x, y, 50, 50, 80, 70) <= 7.003],
    ['makes a circle of a point', 'POINT(30 40)', 12.003, (x, y) => Math.hypot(x - 30, y - 40) <= 12.003],
    [
      'makes a corridor of a line',
      'LINESTRING(20 90, 60 90, 150 90)',
      3.003,
      (x, y) => toBox(x, y, 20, 90, 150, 90) <= 3.003,
    ],
    [
      'shrinks overlapping parts each on its own',
      'MULTIPOLYGON(((10 10, 60 10, 60 60, 10 60)), ((30 30, 90 30, 90 90, 30 90)))',
      -5.005,
      (x, y) => inBox(x, y, 15, 15, 54.99, 54.99) || inBox(x, y, 35, 35, 84.99, 84.99),
    ],
  ])('%s', async (_, shape, polygonBuffer, isInside) => {
    expect(await kept({ polygon: at(shape), polygonBuffer })).toBe(naiveCount(isInside));
  });
});

describe('a polygon that is not to the question', () => {
  const DEGREES = 'POLYGON((-81 36.1448, -80.999 36.1448, -80.999 36.146))';
  const WINDOW = { bounds: [500_000, 4_000_000, 500_200, 4_000_200], resolution: 50 };

  it('in degrees, with no CRS of its own, gets the remedy', async () => {
    const { warnings } = await binPoints(SCENE, { ...WINDOW, polygon: DEGREES });
    expect(warnings[0]).toMatch(/misses the points.*polygonCrs: 'EPSG:4326'/);
    expect(await kept({ polygon: DEGREES, polygonCrs: 'EPSG:4326' })).toBeGreaterThan(10_000);
  });

  it('over points that have no CRS gets the remedy', async () => {
    const points = { x: [500_020], y: [4_000_020], z: [1] };
    const { warnings } = await binPoints(points, { ...WINDOW, polygon: feature('towns.parquet') });
    expect(warnings.join()).toMatch(/is in EPSG:4326, and the points have no CRS.*inputCrs/);
  });

  it.each([
    [() => ({ polygon: geoPackage() }), /has several layers.*towns, pond/],
    [() => ({ polygon: feature('towns.shp'), polygonWhere: "name = 'adams'" }), /none of its 3 features.*"Adams"/],
    [() => ({ polygon: feature('towns.shp'), polygonWhere: 'town = 1' }), /one of the columns name, people, area/],
    [() => ({ polygon: feature('towns.dbf') }), /only a part of a shapefile; give its .shp/],
    [() => ({ polygon: feature('towns.shp'), polygonBuffer: 20, crs: 'EPSG:4326' }), /degrees/],
  ])('is refused: case %#', async (options, message) => {
    await expect(kept(options())).rejects.toThrow(message);
  });

  it('is not filled beyond its edge', async () => {
    const points = { x: [0.5, 9.5, 0.5], y: [0.4, 0.2, 9.2], z: [1, 1, 1] };
    const options = { bounds: [0, 0, 10, 10], resolution: 1, fill: 20, polygon: 'POLYGON((0 0, 9.9 0, 0 9.9))' };
    const isKept = (col, row) => col + row < 9 || col * row === 0;
    expect(cellsOf(await binPoints(points, options)).map((value) => !Number.isNaN(value))).toEqual(
      Array.from({ length: 100 }, (_, at) => isKept(at % 10, 9 - Math.floor(at / 10))),
    );
  });
});
