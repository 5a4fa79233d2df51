import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { measureZones } from '../../../src/index.ts';
import { columnsOf, expectCells, randomPoints, writeFile } from '../../support/clouds.js';
import { scratch } from '../../support/helpers.js';
import { labelled, rawScene } from '../../support/scenes.js';

const POINTS = randomPoints(1, 20_000, 100);
const CLOUD = columnsOf(POINTS);
const square = ([west, south, side]) =>
  [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [0, 0],
  ].map(([x, y]) => [west + side * x, south + side * y]);
const layerOf = (features) =>
  writeFile(
    'plots.geojson',
    JSON.stringify({
      type: 'FeatureCollection',
      features: features.map((feature) => ({ type: 'Feature', ...feature })),
    }),
  );

function naive(points, area) {
  const zs = points.map(({ z }) => z).sort((a, b) => a - b);
  const rank = 0.95 * (zs.length - 1);
  const firsts = points.filter((point) => point.return_number === 1);
  return [
    zs.length,
    zs[Math.floor(rank)] + (rank % 1) * (zs[Math.ceil(rank)] - zs[Math.floor(rank)]),
    firsts.filter(({ z }) => z > 2).length / firsts.length,
    points.reduce((sum, { intensity }) => sum + intensity, 0) / zs.length,
    zs.length / area,
  ];
}
const method = ['n', 'p95', 'cover2', 'intensity_mean', 'density'];
const valuesOf = (row) => method.map((name) => row[name] ?? Number.NaN);

it('overlapping polygons, one with a hole and one empty, each get their own points', async () => {
  const plots = [
    [
      [10.005, 10.005, 40],
      [20.005, 20.005, 5],
    ],
    [[30.005, 30.005, 50]],
    [[500, 500, 10]],
  ];
  const polygon = layerOf(
    plots.map((rings, id) => ({ properties: { id }, geometry: { type: 'Polygon', coordinates: rings.map(square) } })),
  );
  const isIn = ({ x, y }, [west, south, side]) => x > west && x < west + side && y > south && y < south + side;
  const { rows, emptyZones } = await measureZones(CLOUD, { polygon, method });
  for (const [id, [outer, hole = [0, 0, 0]]] of plots.entries()) {
    const own = POINTS.filter((point) => isIn(point, outer) && !isIn(point, hole));
    expectCells(valuesOf(rows[id]), naive(own, outer[2] ** 2 - hole[2] ** 2), 1e-9, `plot ${id}`);
  }
  expect([rows.map(({ id }) => id), emptyZones]).toEqual([[0, 1, 2], 1]);
});

it.each([{ workers: 1 }, { workers: 2, memory: 1 }])('hundreds of centres take a radius, with %j', async (means) => {
  const centres = randomPoints(2, 300, 100);
  const polygon = writeFile('centres.csv', `Northing;Easting\n${centres.map(({ x, y }) => `${y};${x}\n`).join('')}`);
  const { rows } = await measureZones(CLOUD, { polygon, method, radius: 5.6419, ...means });
  for (const [at, { x, y }] of centres.entries()) {
    const own = POINTS.filter((point) => Math.hypot(point.x - x, point.y - y) <= 5.6419);
    expectCells(valuesOf(rows[at]), naive(own, Math.PI * 5.6419 ** 2), 1e-9);
  }
});

it('takes the stages of grid', async () => {
  const options = { polygon: 'POLYGON((-5 -5,5 -5,5 5,-5 5,-5 -5))', method: 'median', aboveGround: true };
  expect((await measureZones(columnsOf(labelled(rawScene())), options)).rows[0].median).toBeCloseTo(8, 0);
});

it('keeps attribute text as text in a spreadsheet, and the geometry in GeoJSON', async () => {
  const feature = {
    properties: { name: '=SUM(A1)', note: 'a,"b"', depth: -2 },
    geometry: { type: 'Point', coordinates: [500, 500] },
  };
  const [polygon, folder] = [layerOf([feature]), scratch()];
  const written = async (name) => {
    await measureZones(CLOUD, { polygon, radius: 1, output: join(folder, name) });
    return readFileSync(join(folder, name), 'utf8');
  };
  expect(await written('a.csv')).toMatch(/^name,note,depth,n,mean\n"?'=SUM\(A1\)"?,"a,""b""",-2,0,\n$/);
  expect(JSON.parse(await written('a.geojson')).features).toMatchObject([feature]);
});
