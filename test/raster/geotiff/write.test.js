// geotiff.js is the second reader of what we write.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { constants, deflateSync, inflateSync } from 'node:zlib';
import { fromFile } from 'geotiff';
import { expect, onTestFinished, test } from 'vitest';
import { withRun } from '../../../src/base/run.ts';
import { binPoints, openGrid, readGrid, writeGrid } from '../../../src/index.ts';
import { rasterOfGrid } from '../../../src/jobs/grids/grid-files.ts';
import { writeRasterOutputs } from '../../../src/jobs/grids/outputs.ts';
import { createTileCodec } from '../../../src/raster/geotiff/tile-codec.ts';
import { cellsOf, expectCells } from '../../support/clouds.js';
import { scratch, seededRandom } from '../../support/helpers.js';

const REGION = { west: 1000, south: 50, east: 1300, north: 590, xresolution: 0.5, yresolution: 1 };
const POINT = { x: [0.5], y: [0.5], z: [7] };

async function theirImage(path) {
  const file = await fromFile(path);
  onTestFinished(() => file.close());
  return file.getImage();
}

/** Tiles of noise, of nulls, of zeros and of sevens. */
function madeUpCells() {
  const random = seededRandom(3);
  return Float64Array.from({ length: 600 * 540 }, (_, at) => {
    if (at % 600 >= 256) return [Number.NaN, 0, 7][Math.floor(at / 600 / 256)];
    return random() < 0.1 ? Number.NaN : (random() - 0.5) * 1e7;
  });
}

const ROUNDINGS = { float64: Number, float32: Math.fround, int32: (value) => Math.trunc(value) + 0 };

test.each([
  ['float64', false],
  ['float32', false],
  ['int32', false],
  ['float32', true],
])('%s, cog %s: another reader finds the cells, the nulls and the place', async (type, cog) => {
  const [path, cells] = [join(scratch(), 'a.tif'), madeUpCells()];
  await writeGrid({ region: REGION, crs: 'EPSG:32617', bands: { a: cells } }, path, { type, cog });
  const image = await theirImage(path);
  const nodata = image.getGDALNoData();
  expect([nodata, image.getBoundingBox(), image.getGeoKeys().ProjectedCSTypeGeoKey]).toEqual([
    type === 'int32' ? -(2 ** 31) : Number.NaN,
    [1000, 50, 1300, 590],
    32617,
  ]);
  const [theirs] = await image.readRasters();
  const rounded = cells.map(ROUNDINGS[type]);
  expectCells(
    Array.from(theirs, (value) => (value === nodata ? Number.NaN : value)),
    rounded,
  );
  expectCells(cellsOf(await readGrid(path)), rounded);
});

test('no two tiles share bytes, so that an edit in place stays in its place', async () => {
  const output = join(scratch(), 'a.tif');
  await binPoints(POINT, { bounds: [0, 0, 1024, 1024], resolution: 1, method: 'n,max', output });
  const directory = (await theirImage(output)).getFileDirectory();
  const offsets = [...(await directory.loadValue('TileOffsets'))];
  expect([offsets.length, new Set(offsets).size, offsets.includes(0)]).toEqual([32, 32, false]);
});

test.each([
  ['max', Number.NaN, 7],
  ['n', 0, 1],
])('the empty part of a vast grid of %s takes no room', async (method, empty, value) => {
  const output = join(scratch(), 'a.tif');
  await binPoints(POINT, { bounds: [0, 0, 40_000, 40_000], resolution: 1, method, output });
  expect(statSync(output).size).toBeLessThan(300_000);
  const grid = await openGrid(output);
  onTestFinished(() => grid.close());
  expect([await grid.valueAt({ x: 900, y: 900 }), await grid.valueAt({ x: 0.5, y: 0.5 })]).toEqual([empty, value]);
  expect((await theirImage(output)).getGDALNoData()).toBe(method === 'n' ? null : Number.NaN);
});

test('zeros are not left out where they would read as null', async () => {
  const output = join(scratch(), 'a.tif');
  await binPoints(POINT, { bounds: [0, 0, 40_000, 40_000], resolution: 1, method: 'n,max', output });
  const [[count]] = await (await theirImage(output)).readRasters({ window: [0, 0, 1, 1] });
  expect(count).toBe(0);
});

test.each([
  ['noise', (random) => 256 * random()],
  ['zeros', () => 0],
  ['runs of every length', (random, at) => (random() < 1 / (1 + (at >> 8)) ? 1 + 9 * random() : 0)],
  ['bytes so unequal that their tree has to be flattened', (random) => 1 - Math.log2(random())],
])('zlib unpacks our Deflate of %s', (_, byteAt) => {
  const [codec, random, length] = [createTileCodec(), seededRandom(1), 2 ** 19];
  const [from, into] = [codec.allocate(length), codec.allocate(2 * length + 256)];
  const bytes = Buffer.from(codec.memory.buffer, from, length);
  for (let at = 0; at < length; at++) bytes[at] = byteAt(random, at);
  const packed = Buffer.from(codec.memory.buffer, into, codec.deflate(from, length, into));
  expect(inflateSync(packed).equals(bytes)).toBe(true);
  expect(packed.length).toBeLessThan(1.3 * deflateSync(bytes, { strategy: constants.Z_RLE }).length + 200);
});

test.each([false, true])('has the same bytes when workers compress the tiles, with cog %s', async (cog) => {
  const grid = { region: REGION, bands: { a: madeUpCells(), b: madeUpCells().reverse() } };
  const [alone, together] = ['alone.tif', 'together.tif'].map((name) => join(scratch(), name));
  await writeGrid(grid, alone, { cog, nodata: -1, workers: 1 });
  await withRun({ workers: 3 }, async (run) => {
    await run.pool.spread();
    while (!run.pool.hasIdleWorker) await run.checkpoint();
    await writeRasterOutputs(await rasterOfGrid(grid), [together], { cog, nodata: -1 }, run);
  });
  expect(readFileSync(together).equals(readFileSync(alone))).toBe(true);
});
