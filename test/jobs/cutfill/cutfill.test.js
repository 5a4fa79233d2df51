import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cutFill, readGrid, writeGrid } from '../../../src/index.ts';
import { cellsOf, columnsOf } from '../../support/clouds.js';
import { scratch } from '../../support/helpers.js';
import { strewn } from '../../support/tiles.js';

const [WEST, SOUTH] = [500_000, 4_000_000];
const CONE = (Math.PI * 20 ** 2 * 9) / 3;
const slope = (x, y) => 100 + 0.1 * x - 0.05 * y;
const cone = (x, y) => Math.max(0, 9 * (1 - Math.hypot(x - 30, y - 30) / 20));
const piled = (x, y) => slope(x, y) + cone(x, y);
const boxText = (west, south, east, north) =>
  `POLYGON((${[
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ].map(([x, y]) => `${WEST + x} ${SOUTH + y}`)}))`;

async function raster(heightAt, { size = 0.5, crs = 'EPSG:26917+5703' } = {}) {
  const [side, path] = [60 / size, join(scratch(), 'surface.tif')];
  const z = Array.from({ length: side ** 2 }, (_, at) =>
    heightAt(((at % side) + 0.5) * size, 60 - (Math.floor(at / side) + 0.5) * size),
  );
  const region = { west: WEST, east: WEST + 60, south: SOUTH, north: SOUTH + 60, resolution: size };
  await writeGrid({ region, crs, bands: { z } }, path);
  return path;
}
const cloud = (heightAt, seed) =>
  columnsOf(strewn(seed, 20_000, [0, 0, 60, 60], heightAt).map(([x, y, z]) => [WEST + x, SOUTH + y, z]));

it.each([
  ['two rasters', 'fill', async () => cutFill(await raster(slope), await raster(piled))],
  ['rasters of two cell sizes', 'cut', async () => cutFill(await raster(piled), await raster(slope, { size: 1 }))],
  ['two clouds', 'fill', () => cutFill(cloud(slope, 1), cloud(piled, 2))],
  ['a level', 'cut', async () => cutFill(await raster((x, y) => 7 + cone(x, y)), null, { level: 7 })],
  ['a rim', 'cut', () => cutFill(cloud(piled, 3), null, { polygon: boxText(5, 5, 55, 55) })],
  [
    'metres and feet',
    'fill',
    async () =>
      cutFill(await raster(slope), await raster((x, y) => (piled(x, y) * 3937) / 1200, { crs: 'EPSG:26917+6360' })),
  ],
])("a cone between %s has a cone's %s", async (_, side, measure) => {
  const result = await measure();
  expect(Math.abs(result[side] / CONE - 1)).toBeLessThan(0.005);
  expect(Math.abs(result.net / (side === 'fill' ? CONE : -CONE) - 1)).toBeLessThan(0.005);
});

it('accounts for all the area, ignores small differences, and writes them', async () => {
  const change = (x) => [-2, 0.25, 1, Number.NaN][Math.floor(x / 15)];
  const output = join(scratch(), 'change.tif');
  const result = await cutFill(await raster(() => 0), await raster(change), { threshold: 0.25, output });
  expect(result).toMatchObject({ cut: 1800, fill: 900, net: -900, unit: 'metre' });
  expect([result.cutArea, result.fillArea, result.unchangedArea, result.noDataArea]).toEqual([900, 900, 900, 900]);
  expect(cellsOf(await readGrid(output))[0]).toBe(-2);
});

it('measures a feature, with its area beyond the surfaces as without data', async () => {
  const { features } = await cutFill(await raster(() => 0), await raster(() => 2), { polygon: boxText(50, 0, 70, 10) });
  expect(features).toMatchObject([{ fill: 200, fillArea: 100, noDataArea: 100 }]);
});

it('refuses heights above two datums', async () => {
  const measured = cutFill(await raster(slope), await raster(slope, { crs: 'EPSG:26917+3855' }));
  await expect(measured).rejects.toMatchObject({ code: 'CRS' });
});
