import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { binPoints, convertPoints, mergeShares, readGrid, voxelize } from '../../src/index.ts';
import { cellsOf, columnsOf, csvOf, randomPoints, readAll, writeFile } from '../support/clouds.js';
import { sample, scratch } from '../support/helpers.js';
import { ALL_METHODS, PARAMETERS } from '../support/naive.js';

const bytesOf = (grid) => grid.names.map((name) => Buffer.from(grid.bands[name].data.buffer));
const differing = (a, b) => a.names.filter((_, at) => !bytesOf(a)[at].equals(bytesOf(b)[at]));

// Enough points for workers to start and for a small budget to spill: shuffled, with one crowded corner.
const POINTS = randomPoints(1, 450_000, 120).map((point, at) =>
  at % 4 ? point : { ...point, x: point.x / 40, y: point.y / 40 },
);
const COLUMNS = columnsOf(POINTS);

describe.each([
  ['a raster', binPoints, { method: ALL_METHODS }],
  ['a raster of running statistics', binPoints, { method: ['n', 'sum', 'stddev', 'ev3', 'idw'], resolution: 0.25 }],
  [
    'a volume',
    voxelize,
    { method: [...ALL_METHODS, 'proportional_n', 'proportional_sum'], resolution: 4, zresolution: 3 },
  ],
])('the values of %s', (_, bin, job) => {
  const options = { resolution: 2, type: 'float64', ...PARAMETERS, ...job };
  const reference = bin(COLUMNS, { ...options, workers: 1 });

  it.each([{ workers: 2 }, { workers: 5 }, { percent: 33 }, { percent: 1 }, { memory: 2 }])(
    'are the same to the bit with %o',
    async (more) => {
      const tmp = scratch();
      expect(differing(await bin(COLUMNS, { ...options, ...more, tmp }), await reference)).toEqual([]);
      expect(readdirSync(tmp)).toEqual([]);
    },
  );

  it('are the same from a stream', async () => {
    const stream = Readable.from([Buffer.from(csvOf(POINTS))]);
    expect(differing(await bin(stream, { ...options, percent: 33 }), await reference)).toEqual([]);
  });

  it('are the same in merged shares', async () => {
    const [shares, out] = [scratch(), scratch()];
    for (const index of [1, 2, 3])
      await bin(COLUMNS, { ...options, subset: `${index}/3`, output: join(shares, `${index}.tif`) });
    const { outputs } = await mergeShares(shares, { output: join(out, 'merged.tif') });
    const merged = (await Promise.all(outputs.map((path) => readGrid(path)))).flatMap((grid) =>
      grid.names.map((name) => cellsOf(grid, name)),
    );
    const whole = await reference;
    expect(
      whole.names.filter((name, at) => cellsOf(whole, name).some((value, cell) => !Object.is(value, merged[at][cell]))),
    ).toEqual([]);
  });
});

it.each([2, 6])('finishes blocks while %i MB of logs spill, with the values of one cloud', async (memory) => {
  const tiles = scratch();
  await convertPoints(COLUMNS, { output: join(tiles, '{x}_{y}.las'), tile: 20, scale: 1e-4 });
  const options = { resolution: 0.125, method: ['p50', 'sum', 'n'], type: 'float64' };
  const whole = await binPoints(await readAll(tiles, { fields: 'x,y,z' }), { ...options, workers: 1 });
  expect(differing(await binPoints(tiles, { ...options, memory, workers: 3 }), whole)).toEqual([]);
});

describe('filled heights above ground', () => {
  it('have no seams between tiles or shares', async () => {
    const [tiles, shares] = [scratch(), scratch()];
    await convertPoints(sample('scene.laz'), { output: join(tiles, '{x}_{y}.laz'), tile: 50 });
    const options = {
      resolution: 0.25,
      method: ['max', 'p50', 'n'],
      aboveGround: true,
      groundResolution: 0.5,
      fill: 4,
      type: 'float64',
    };
    for (const index of [1, 2, 3])
      await binPoints(tiles, { ...options, subset: `${index}/3`, output: join(shares, `${index}.tif`) });
    const { outputs } = await mergeShares(shares, { output: join(scratch(), 'merged.tif') });
    expect(differing(await readGrid(outputs[0]), await binPoints(tiles, { ...options, memory: 16 }))).toEqual([]);
  });
});

describe('a job past a limit', () => {
  it('is refused when one cell has more values than the budget holds', async () => {
    const column = new Float64Array(400_000).fill(0.5);
    const job = binPoints({ x: column, y: column, z: column }, { resolution: 1, method: 'median', memory: 1 });
    await expect(job).rejects.toMatchObject({
      code: 'LIMIT',
      message: expect.stringMatching(/one cell has .* give `memory: \d+`/),
    });
  });

  it('is refused when the grid has too many cells', async () => {
    const job = binPoints(writeFile('far.xyz', '0 0 1\n9000000 9000000 1\n'), { resolution: 1 });
    await expect(job).rejects.toMatchObject({
      code: 'LIMIT',
      message: expect.stringContaining('9,000,001 x 9,000,001 cells'),
    });
  });
});
