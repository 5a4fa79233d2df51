import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeInputs } from '../../../src/jobs/info/describe.ts';
import { infoText } from '../../../src/terminal/info-text.ts';
import { columnsOf, expectCells, randomPoints } from '../../support/clouds.js';
import { sample, scratch } from '../../support/helpers.js';

function half(name) {
  const bytes = readFileSync(sample(name));
  return bytes.subarray(0, bytes.length >> 1);
}

test.each(['scene.laz', 'format1.laz', 'format1.las', 'strip.spoc', 'strip.zpoc'])(
  'half of %s is refused',
  async (name) => {
    await expect(describeInputs(half(name))).rejects.toMatchObject({ code: 'BAD_DATA' });
  },
);

test('with ignoreBroken, a cut LAZ is described by the points that are left', async () => {
  const warnings = [];
  const [info] = await describeInputs(half('scene.laz'), {
    ignoreBroken: true,
    onWarning: (text) => warnings.push(text),
  });
  expect(info.count).toBe(50_000);
  expect(warnings).toContainEqual(expect.stringMatching(/counts 146,475 points, but the file ends after 50,000/));
});

test('a scan says when points lie outside the bounds of the header', async () => {
  const bytes = readFileSync(sample('format1.las'));
  const warnings = [];
  const options = { scan: true, onWarning: (text) => warnings.push(text) };
  await describeInputs(bytes, options);
  expect(warnings).toEqual([]);
  bytes.writeDoubleLE(bytes.readDoubleLE(179) - 1, 179);
  await describeInputs(bytes, options);
  expect(warnings).toEqual([expect.stringMatching(/the bounds in the header .* are not those of the points/)]);
});

function folder() {
  const path = scratch();
  writeFileSync(join(path, 'a.xyz'), '1 2 3\n4 5 6\n');
  writeFileSync(join(path, 'b.csv'), 'x,y,z,class\n-1,9,0,2\n');
  return path;
}

test('the report on a folder ends with its total', async () => {
  const text = infoText(await describeInputs(folder()));
  expect(text).toMatch(/\ntotal\n +files +2\n +points +3\n +x +-1 to 4\n +y +2 to 9\n +z +0 to 6\n/);
});

test('total describes a folder as one cloud', async () => {
  expect(await describeInputs(folder(), { total: true })).toMatchObject([
    { count: 3, min: [-1, 2, 0], max: [4, 9, 6], dimensions: ['x', 'y', 'z', 'classification'], classes: { 2: 1 } },
  ]);
});

test('ignoreBroken passes over a tile that cannot be opened', async () => {
  const path = scratch();
  writeFileSync(join(path, 'a.las'), 'LASF');
  copyFileSync(sample('format1.las'), join(path, 'b.las'));
  const infos = await describeInputs(path, { ignoreBroken: true, onWarning: () => undefined });
  expect(infos.map(({ count }) => count)).toEqual([1000]);
});

test('a scan gives exact quantiles, and the density of the ground that is covered', async () => {
  // Two patches of 40 by 40, far apart, with four points to a unit of area.
  const points = randomPoints(1, 12_800, 40).map((point, at) => ({ ...point, x: point.x + 4000 * (at % 2) }));
  const [{ quantiles, occupied, density }] = await describeInputs(columnsOf(points), { scan: true, memory: 1 });
  const xs = points.map(({ x }) => x).sort((a, b) => a - b);
  const quantile = (rank) => xs[Math.floor(rank)] + (rank % 1) * (xs[Math.ceil(rank)] - xs[Math.floor(rank)]);
  const expected = Object.keys(quantiles.x).map((percent) => quantile((percent / 100) * (xs.length - 1)));
  expectCells(Object.values(quantiles.x), expected, 1e-12);
  expectCells([occupied.density, occupied.spacing, density], [4, 0.5, 12_800 / (4040 * 40)], 0.06);
});
