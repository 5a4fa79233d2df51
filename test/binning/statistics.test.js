import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { STATISTICS } from '../../src/binning/statistics/table.ts';
import { binPoints, voxelize } from '../../src/index.ts';
import { cellsOf, columnsOf, expectCells, randomPoints } from '../support/clouds.js';
import { ALL_METHODS, naiveBand, PARAMETERS } from '../support/naive.js';

async function ofCell(values, method, options) {
  const grid = await binPoints(columnsOf(values.map((z) => [0.5, 0.5, z])), { resolution: 1, method, ...options });
  return cellsOf(grid)[0];
}

describe('every statistic', () => {
  it('has a naive reference', () => {
    const keys = ALL_METHODS.map((name) => name.replace(/^p[\d.]+$/, 'pNN').replace(/^(cover|above)5$/, '$1H'));
    expect(Object.keys(STATISTICS).filter((key) => !keys.includes(key))).toEqual([
      'proportional_n',
      'proportional_sum',
    ]);
  });

  it.each([
    ['cells', binPoints, {}],
    ['voxels', voxelize, { zbounds: [0, 8], zresolution: 4 }],
  ])('agrees with it in %s', async (_, bin, levels) => {
    const property = fc.asyncProperty(
      fc.nat(),
      fc.integer({ min: 1, max: 600 }),
      fc.constantFrom(0.5, 1, 4),
      async (seed, count, resolution) => {
        const points = randomPoints(seed, count, 5);
        const grid = await bin(columnsOf(points), {
          bounds: [0, 0, 4, 4],
          resolution,
          method: ALL_METHODS,
          ...PARAMETERS,
          ...levels,
        });
        for (const method of ALL_METHODS)
          expectCells(cellsOf(grid, method), naiveBand(points, method, grid.region, grid.isVolume), 1e-7, method);
        const { read, filtered, outside, binned } = grid.points;
        expect([read, filtered + outside + binned]).toEqual([count, count]);
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 25 });
  });

  it('is the same alone as among the others', async () => {
    const columns = columnsOf(randomPoints(3, 3000, 8));
    const together = await binPoints(columns, { resolution: 1, method: ALL_METHODS, ...PARAMETERS });
    for (const method of ALL_METHODS) {
      expect(cellsOf(await binPoints(columns, { resolution: 1, method, ...PARAMETERS })), method).toEqual(
        cellsOf(together, method),
      );
    }
  });
});

describe("GRASS's definitions", () => {
  it.each([
    ['variance', {}, 12.1875],
    ['coeff_var', {}, 82.1426],
    ['median', {}, 3],
    ['percentile', { pth: 25 }, 1.5],
    ['percentile', { pth: 75 }, 7],
    ['skewness', {}, 1.131094],
    ['trimmean', { trim: 12.5 }, 3],
    ['trimmean', { trim: 37.5 }, 4.25],
  ])('give %s %o of 1 2 4 10', async (method, options, expected) => {
    expect(await ofCell([1, 2, 4, 10], method, options)).toBeCloseTo(expected, 4);
  });
});

describe('where GRASS loses digits', () => {
  it.each([
    ['sum', [16777216, 1, 1], {}, 16777218],
    ['mean', Array(100_000).fill(1000.1), {}, 1000.1],
    ['range', [1000.0001, 1000.0002], {}, 0.0001],
    ['stddev', [1000.1], {}, 0],
    ['variance', [1000.1, 1000.2, 1000.3], {}, 0.02 / 3],
    ['variance', [100000001, 100000002, 100000003], {}, 2 / 3],
    ['skewness', [100000001, 100000002, 100000006], {}, 0.892755],
    ['sum', [0.9, 0.9, 0.9], { type: 'CELL' }, 2],
    ['variance', [50000, 50002], { type: 'CELL' }, 1],
    ['coeff_var', [-1, 1], {}, Number.NaN],
    ['coeff_var', [0, 0], {}, Number.NaN],
    ['stddev', [1e-8, 3e-8], {}, 1e-8],
    ['n', [1, Number.NaN, 3], {}, 2],
    ['mean', [1, Number.NaN, 3], {}, 2],
    ['median', [1, Number.NaN, 3], {}, 2],
  ])('%s is right (case %#)', async (method, values, options, expected) => {
    expectCells([(await ofCell(values, method, options)) / (expected || 1)], [expected && 1], 1e-6);
  });
});

describe('method names', () => {
  it('are listed when one is misspelt', () =>
    expect(ofCell([1], 'meen')).rejects.toThrow(/unknown method "meen".*median, mode/));
  it('list the dimensions when one is misspelt', () =>
    expect(ofCell([1], 'intensty_mean')).rejects.toThrow(/no dimension "intensty"; it has x, y, z/));
  it('need their parameter', () => expect(ofCell([1], 'percentile')).rejects.toThrow(/needs `pth`/));
  it('take no percentile over 100', () => expect(ofCell([1], 'p101')).rejects.toThrow(/p0 to p100/));
});
