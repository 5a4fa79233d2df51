import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openSource } from '../../../src/points/open.ts';
import { sample } from '../../support/helpers.js';
import { readPoints } from '../../support/read-points.js';

const path = (name) => sample(`parquet/${name}.parquet`);
const each = (row) => Array.from({ length: 200 }, (_, i) => row(i));
const POINTS = each((i) => [i / 4, 0 - i, i % 7]);

test.each(['snappy', 'gzip', 'brotli', 'zstd', 'lz4'])('reads %s', async (name) => {
  const { header, points } = await readPoints(path(name));
  expect(points).toEqual(POINTS);
  expect(header).toMatchObject({ count: 200, bounds: { max: [49.75, 0, 6] }, crs: null });
});

test('reads every kind of number, with nulls as NaN, and leaves out text and lists', async () => {
  const { header, points } = await readPoints(readFileSync(path('types')), { dimensions: 'all' });
  expect(header.dimensions).toEqual(['x', 'y', 'z', 'classification', 'wet', 'id', 'day', 'normal_z']);
  expect(points).toEqual(each((i) => [...POINTS[i], i % 3 ? i : NaN, i % 2, 4e9 + i, i, i % 5 ? i / 8 : NaN]));
});

test.each(['wkb', 'wkb-2d', 'geoarrow'])('reads GeoParquet with %s points', async (name) => {
  expect(await readPoints(path(name))).toMatchObject({
    points: POINTS,
    warnings: [],
    header: { crs: { epsg: 32617 } },
  });
});

test('leaves out the row groups that miss a window', async () => {
  const source = await openSource(path('snappy'), { options: {} });
  const counts = [];
  for await (const { count } of source.parts({ min: [40, -999, 0], max: [45, 0, 9] })) counts.push(count);
  expect(counts).toEqual([80]);
});

test.each([
  ['a cut file', (bytes) => bytes.subarray(0, -100), /has no Parquet footer, so it is cut short/],
  [
    'a damaged footer',
    (bytes) => bytes.fill(255, bytes.length - 400, bytes.length - 8),
    /the Parquet footer is damaged/,
  ],
  ['a damaged page', (bytes) => bytes.fill(7, 60, 90), /the page at byte \d+ is damaged/],
])('refuses %s', async (_, damage, message) => {
  await expect(readPoints(damage(readFileSync(path('gzip'))))).rejects.toThrow(message);
});
