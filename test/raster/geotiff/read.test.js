import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { openGrid, readGrid, writeGrid } from '../../../src/index.ts';
import { firstBand } from '../../../src/raster/band-choice.ts';
import { openRaster } from '../../../src/raster/open.ts';
import { cellsOf, writeFile } from '../../support/clouds.js';
import { scratch, seededRandom } from '../../support/helpers.js';
import { serve } from '../../support/server.js';
import { expectAsGdal, FIXTURES, fixture, gdalAnswers } from '../fixtures.js';

const ANSWERS = gdalAnswers();
const SERVED = Object.fromEntries(readdirSync(FIXTURES).map((name) => [name, readFileSync(fixture(name))]));
const refuseWarnings = { onWarning: (message) => expect.fail(message) };

test.each(Object.keys(ANSWERS))('%s is read as GDAL reads it, from a disk and from a server', async (name) => {
  expectAsGdal(await readGrid(fixture(name), refuseWarnings), ANSWERS[name]);
  const { url } = await serve(SERVED);
  expectAsGdal(await readGrid(`${url}/${name}`, refuseWarnings), ANSWERS[name]);
});

test.each(['south-up.tif', 'east-first.tif', 'transposed.tif', 'quarter-turn.tif'])('a window of %s', async (name) => {
  const grid = await openGrid(fixture(name));
  const { data } = await grid.block({ row: 1, col: 13, rows: 9, cols: 5 }).finally(() => grid.close());
  const isInside = (_, at) => at >= 21 && at < 210 && at % 21 >= 13 && at % 21 < 18;
  expect([...data]).toEqual(ANSWERS[name].cells.filter(isInside));
});

test('a gzipped raster is unwrapped', async () => {
  expectAsGdal(await readGrid(writeFile('a.tif.gz', gzipSync(SERVED['lzw.tif']))), ANSWERS['lzw.tif']);
});

test('of a large raster on a server, only the tiles asked for are fetched, with the given headers', async () => {
  const [path, random] = [join(scratch(), 'a.tif'), seededRandom(1)];
  const values = Float32Array.from({ length: 1024 ** 2 }, random);
  await writeGrid({ region: { west: 0, south: 0, east: 1024, north: 1024, resolution: 1 }, bands: { values } }, path);
  const { url, log } = await serve({ 'a.tif': readFileSync(path) });
  const grid = await openGrid(`${url}/a.tif:values?key=1`, { header: 'X-Key: 7' });
  expect(await grid.get({ row: 600, col: 300 }).finally(() => grid.close())).toBe(values[600 * 1024 + 300]);
  expect(log.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(readFileSync(path).length / 8);
  expect(new Set(log.map((entry) => `${entry.url} ${entry.headers['x-key']}`))).toEqual(new Set(['/a.tif?key=1 7']));
});

describe('FILE:BAND', () => {
  const region = { west: 0, south: 0, east: 1, north: 1, resolution: 1 };
  const write = async (name) =>
    (await writeGrid({ region, bands: { min: [1], 'a:b': [2], Max: [3] } }, join(scratch(), name)))[0];

  test.each([
    ['min', 1],
    ['2', 2],
    ['a:b', 2],
    ['max', 3],
  ])('%s', async (band, value) => {
    const grid = await readGrid(`${await write('a.tif')}:${band}`);
    expect([grid.names.length, cellsOf(grid)]).toEqual([1, [value]]);
  });

  test('a colour names a band of an image', async () => {
    expect(cellsOf(await readGrid(`${fixture('rgb-planes.tif')}:green`))[21]).toBe(228);
  });

  test.each(['0', '4', 'mean', ''])('"%s" is refused, with the bands that there are', async (band) => {
    await expect(readGrid(`${await write('a.tif')}:${band}`)).rejects.toThrow(/no band.*1 to 3.*min, a:b, Max/);
  });

  test('taking the first of several is said', async () => {
    const [raster, warnings] = [await openRaster(await write('a.tif')), []];
    await firstBand(raster, 'a.tif', (message) => warnings.push(message)).close();
    expect(warnings).toEqual([expect.stringMatching(/3 bands.*"a.tif:min"/)]);
  });
});

describe('refuses', () => {
  const beside = (ending, content) => {
    const path = join(scratch(), 'a.tif');
    copyFileSync(fixture('lzw.tif'), path);
    writeFileSync(path + ending, content);
    return path;
  };
  const aux = (xml) => beside('.aux.xml', `<PAMDataset>${xml}</PAMDataset>`);

  test.each([
    ['a rotation', () => aux('<GeoTransform>0, 1, 0.1, 0, 0.1, -1</GeoTransform>'), /is rotated; .*gdalwarp/],
    ['a short transform', () => aux('<GeoTransform>0, 1, 0</GeoTransform>'), /not six numbers/],
    ['a scale that is none', () => aux('<PAMRasterBand band="1"><Scale>x</Scale></PAMRasterBand>'), /Scale "x"/],
    ['a mask that is no TIFF', () => beside('.msk', 'nothing'), /mask .* is not a TIFF/],
    ['a cut file', () => writeFile('a.tif', SERVED['lzw.tif'].subarray(0, -9)), /ends at byte/],
  ])('%s', (_, make, message) => expect(readGrid(make())).rejects.toThrow(message));

  test.each(['deflate', 'lzma', 'lerc', 'zstd', 'webp'])('a damaged block of %s', async (codec) => {
    const bytes = Buffer.from(SERVED[`${codec}.tif`]);
    const path = writeFile('a.tif', bytes.fill(255, bytes.length - 260));
    await expect(readGrid(path)).rejects.toThrow(/the block at byte .* (cannot be unpacked|is too short)/);
  });
});
