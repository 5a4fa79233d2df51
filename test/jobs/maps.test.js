// What is done with a raster after binning: reading it as points, and handing it over.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { binPoints, readGrid, voxelize, writeGrid } from '../../src/index.ts';
import { cellsOf, expectCells, readAll } from '../support/clouds.js';
import { grassSession } from '../support/grass-session.js';
import { sample, scratch } from '../support/helpers.js';

const N = Number.NaN;
const region = { west: 10, east: 18, south: 0, north: 4, resolution: 2 };
const bands = { low: [1, 2, 3, 4, 5, N, 7, 8], high: [9, 9, 9, 9, 9, 9, 9, -9] };

async function written(name, grid = { region, bands }, options = {}) {
  const path = join(scratch(), name);
  await writeGrid(grid, path, options);
  return path;
}
const pixelsOf = (path) => {
  const { data, channels } = decode(readFileSync(path));
  return Array.from({ length: data.length / channels }, (_, at) => [
    ...data.subarray(channels * at, channels * (at + 1)),
  ]);
};

describe('a raster as input', () => {
  it('is a point at the centre of each cell, from the band that is named', async () => {
    const path = await written('a.tif');
    expect(await readAll(`${path}:low`, { fields: 'x,y,z' })).toEqual({
      x: [11, 13, 15, 17, 11, 15, 17],
      y: [3, 3, 3, 3, 1, 1, 1],
      z: [1, 2, 3, 4, 5, 7, 8],
    });
    expect((await readAll(`${path}:2`)).z).toEqual(bands.high);
  });

  it('is filled on its own grid, or aggregated on a coarser one', async () => {
    const path = await written('a.tif', { region, bands: { low: bands.low } });
    expectCells(cellsOf(await binPoints(path, { like: path, fill: 2 })), [1, 2, 3, 4, 5, 6, 7, 8], 1e-9);
    expect(cellsOf(await binPoints(path, { bounds: [10, 0, 18, 4], resolution: 4, method: 'sum' }))).toEqual([8, 22]);
  });

  it('may be a volume', async () => {
    const output = join(scratch(), 'counts.tif');
    await voxelize(sample('format1.las'), { output, resolution: 10, method: 'n' });
    const { value } = await readAll(output);
    expect(value.reduce((a, b) => a + b)).toBe(1000);
  });

  it('may be a grid in memory, as a base or a pattern', async () => {
    const grid = await readGrid(await written('a.tif', { region, bands: { low: bands.low } }));
    const heights = await binPoints({ x: [15], y: [3], z: [10] }, { like: grid, baseRaster: grid });
    expect(cellsOf(heights)).toEqual([N, N, 7, N, N, N, N, N]);
  });
});

describe('an output', () => {
  const grid = { region, bands: { low: bands.low } };

  it('of text has the centres of the cells', async () => {
    expect(readFileSync(await written('a.xyz', grid), 'utf8')).toMatch(/^11 3 1\n13 3 2\n/);
  });

  it('has the chosen value for null, and a warning if a cell has it too', async () => {
    const warnings = [];
    expect(readFileSync(await written('a.asc', grid, { nodata: -1 }), 'utf8')).toMatch(
      /NODATA_value +-1\n.*\n5 -1 7 8/,
    );
    const path = await written('a.tif', grid, { nodata: 8, onWarning: (message) => warnings.push(message) });
    expect([cellsOf(await readGrid(path)), warnings.length]).toEqual([[1, 2, 3, 4, 5, N, 7, N], 1]);
  });

  it('as a bare picture has a pixel for each cell, the ramp and range given, and a world file', async () => {
    const path = await written('a.png', grid, { bare: true, ramp: 'grey', range: [2, 7], hillshade: false });
    expect(pixelsOf(path).map(([red, , , alpha]) => (alpha ? red : N))).toEqual([0, 0, 51, 102, 153, N, 255, 255]);
    expect(readFileSync(path.replace(/png$/, 'pgw'), 'utf8').trim().split(/\s+/).map(Number)).toEqual([
      2, 0, 0, -2, 11, 3,
    ]);
  });

  it('as a picture of differences is pale at zero, however lopsided they are', async () => {
    const path = await written('a.png', { region, bands: { difference: [-1, 0, 1, 5, 9, 9, 9, 9] } }, { bare: true });
    const [loss, none, gain] = pixelsOf(path);
    expect([loss[0] > loss[2], Math.min(...none) > 225, gain[2] > gain[0]]).toEqual([true, true, true]);
  });
});

it.each([1, 256, 257])('rgb is the colour of the highest point, where a byte is %i', async (step) => {
  const colours = Object.fromEntries(
    Object.entries({ red: [9, 200, 0], green: [9, 100, 255], blue: [9, 50, 2] }).map(([name, bytes]) => [
      name,
      bytes.map((byte) => byte * step),
    ]),
  );
  const output = join(scratch(), 'a.png');
  await binPoints(
    { x: [0.5, 0.5, 2.5], y: [0.5, 0.5, 0.5], z: [1, 2, 0], ...colours },
    { method: 'rgb', resolution: 1, output, bare: true },
  );
  const [first, empty, last] = pixelsOf(output);
  expect([first, empty[3], last]).toEqual([[200, 100, 50, 255], 0, [0, 255, 2, 255]]);
});

describe('a legend', () => {
  it('goes from a grid through its file, with its text as text', async () => {
    const legend = {
      title: 'A <b> & "c"',
      units: { low: 'metre' },
      labels: { low: { 1: '</Category>', '2:5': 'Open' } },
      colors: {
        low: [
          { value: 0, color: '#ffffff' },
          { value: 30, color: '#1d6f37' },
        ],
      },
    };
    expect(await readGrid(await written('a.tif', { region, bands, ...legend }))).toMatchObject(legend);
  });

  it('of classification_mode has the names of the classes', async () => {
    const { labels } = await binPoints(sample('scene.laz'), { method: 'classification_mode', resolution: 10 });
    expect(labels.classification_mode).toMatchObject({ 2: 'Ground', 6: 'Building' });
  });

  it('is set by the GRASS-named commands, which leave the cells alone', async () => {
    const run = grassSession({ 'labels.txt': '1:Forest\r\n2:Open land\r\n', 'colours.txt': '0% 0:0:255\n100% red\n' });
    await run.raster('cover', ['1 2 * 3']);
    await run('r-category cover rules=labels.txt separator=:');
    await run('r-colors cover rules=colours.txt');
    await run("r-support cover title='Land cover' units=class");
    expect(await run('r-category cover')).toBe('1\tForest\n2\tOpen land\n3\t\n');
    const grid = await readGrid(join(run.folder, 'cover.tif'));
    expect([grid.title, Object.values(grid.units), Object.values(grid.colors), cellsOf(grid)]).toEqual([
      'Land cover',
      ['class'],
      [
        [
          { value: 1, color: '#0000ff' },
          { value: 3, color: '#ff0000' },
        ],
      ],
      [1, 2, N, 3],
    ]);
  });
});
