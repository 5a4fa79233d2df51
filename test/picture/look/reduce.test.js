import { expect, it } from 'vitest';
import { withRun } from '../../../src/base/run.ts';
import { blockFor, blocksIn, sizeOf } from '../../../src/picture/look/blocks.ts';
import { reduceBand } from '../../../src/picture/look/reduce.ts';
import { seededRandom } from '../../support/helpers.js';
import { rasterOf, sparseRaster } from '../../support/pictures.js';

const reduce = (raster, block, kind = 'quantity', options = {}) =>
  withRun(options, (run) => reduceBand(raster, 0, { block: { levels: 1, ...block }, kind }, run));

it('gives the mean of the cells of each block that are not null, across tiles and in short last blocks', async () => {
  const [cols, rows, levels] = [300, 270, 3];
  const random = seededRandom(1);
  const values = Array.from({ length: cols * rows * levels }, () => (random() < 0.9 ? NaN : random()));
  const reduced = await reduce(rasterOf({ cols, rows, levels }, { mean: values }), { cols: 7, rows: 4, levels: 2 });

  const blocks = Array.from({ length: 43 * 68 * 2 }, () => []);
  for (const [i, value] of values.entries()) {
    const [col, row, level] = [i % cols, Math.floor(i / cols) % rows, Math.floor(i / cols / rows)];
    if (!Number.isNaN(value)) blocks[((level >> 1) * 68 + (row >> 2)) * 43 + Math.floor(col / 7)].push(value);
  }
  const means = blocks.map((block) => block.reduce((sum, value) => sum + value, 0) / block.length);
  expect(Array.from(reduced.values, (value) => value.toFixed(9))).toEqual(means.map((mean) => mean.toFixed(9)));
});

it('keeps the majority class, and never invents one', async () => {
  const raster = rasterOf({ cols: 10, rows: 1 }, { class_mode: [6, 2, 2, 9, 2, 2, 6, NaN, NaN, NaN] });
  const { values } = await reduce(raster, { cols: 5, rows: 1 }, 'classes');
  expect(values[0]).toBe(2);
  expect([2, 6]).toContain(values[1]);
});

it('reads only the tiles of a huge raster that are not known to be constant', async () => {
  const raster = sparseRaster(1_000_000, { row: 500_100, col: 250_100, value: 4e6 }, 0);
  const { values } = await reduce(raster, { cols: 2000, rows: 2000 });
  expect(raster.cellsRead).toBe(256 * 256);
  expect(values[250 * 500 + 125]).toBeCloseTo(1, 9);
  expect(values.filter((value) => value !== 0)).toHaveLength(1);
});

it('stops when cancelled', async () => {
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort() };
  const reducing = reduce(rasterOf({ cols: 1, rows: 1 }, { n: [1] }), { cols: 1, rows: 1 }, 'quantity', options);
  await expect(reducing).rejects.toMatchObject({ code: 'ABORTED' });
});

it.each([
  [2000, 2000, 1, [2000, 2000, 1]],
  [4000, 4000, 1, [2000, 2000, 1]],
  [1000, 1000, 60, [250, 250, 60]],
  [80_000, 2, 1, [8000, 1, 1]],
])('reduces %i × %i × %i no more than it must', (cols, rows, levels, expected) => {
  const grid = { cols, rows, levels };
  expect(Object.values(blocksIn(grid, blockFor(grid, 2 ** 22, 8192)))).toEqual(expected);
});

it('finds a block for any grid and any budget', () => {
  const grid = { cols: 2 ** 31 - 1, rows: 3, levels: 60_000 };
  for (const most of [1, 50, 1e6]) expect(sizeOf(blocksIn(grid, blockFor(grid, most, 8192)))).toBeLessThanOrEqual(most);
});
