import { expect, test } from 'vitest';
import { withRun } from '../../src/base/run.ts';
import { univar } from '../../src/raster/univar/univar.ts';
import { memoryRaster } from '../../src/raster/views.ts';
import { Region } from '../../src/region/region.ts';
import { seededRandom } from '../support/helpers.js';

function rasterOf(values, cols = values.length) {
  const region = new Region({ west: 0, south: 0, east: cols, north: values.length / cols, resolution: 1 });
  return memoryRaster({ region, bands: [{ name: 'a', type: 'float64', values }] });
}

const statistics = (population, percentiles, options = {}) =>
  withRun(options, (run) => univar(population, run, percentiles));

test.each([0, 1e12])('the moments of a textbook sample, moved by %d', async (shift) => {
  const values = [2, 4, 4, Number.NaN, 4, 5, 5, 7, 9].map((value) => value + shift);
  const [{ summary }] = await statistics({ rasters: [rasterOf(values)] });
  expect(summary).toMatchObject({
    n: 8,
    null_cells: 1,
    min: 2 + shift,
    range: 7,
    mean: 5 + shift,
    sum: 40 + 8 * shift,
  });
  expect([summary.variance, summary.stddev]).toEqual([expect.closeTo(4, 12), expect.closeTo(2, 12)]);
  expect(summary.coeff_var).toBeCloseTo(200 / (5 + shift), 12);
});

test('zones part the cells, and a null zone takes none', async () => {
  const zones = await statistics({ rasters: [rasterOf([1, -3, 10, 50])], zones: rasterOf([7, 7, 2, Number.NaN]) });
  expect(zones).toMatchObject([
    { zone: 2, summary: { n: 1, sum: 10, variance: 0 } },
    { zone: 7, summary: { n: 2, sum: -2, sum_abs: 4, variance: 4 } },
  ]);
});

test('quantiles are exact when the values do not fit the budget', async () => {
  const random = seededRandom(5);
  const values = Float64Array.from({ length: 200_000 }, () => random() ** 9);
  const [{ quantiles }] = await statistics({ rasters: [rasterOf(values, 500)] }, [90], { memory: 1 });
  const sorted = values.toSorted();
  expect(quantiles).toEqual({
    first_quartile: sorted[49_999],
    median: (sorted[99_999] + sorted[100_000]) / 2,
    third_quartile: sorted[149_999],
    percentiles: [{ percentile: 90, value: sorted[179_999] }],
  });
});
