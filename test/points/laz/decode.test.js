import { describe, expect, it } from 'vitest';
import { binPoints } from '../../../src/index.ts';
import { MOST_POINTS_IN_PART } from '../../../src/points/source.ts';
import { sample } from '../../support/helpers.js';
import { makeLas } from '../../support/las-bytes.js';
import { erraticRecords, lazFile, readAll, sampleRecords } from '../../support/laz.js';

const FORMATS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

describe('a file that LASzip compressed', () => {
  it.each(FORMATS)('has the records of its LAS twin in format %i', async (format) => {
    const { records } = await readAll(sample(`format${format}.laz`));
    expect(records.equals(sampleRecords(format).records)).toBe(true);
  });

  it.each(FORMATS)('has the columns of its LAS twin in format %i', async (format) => {
    const { dimensions } = (await readAll(sample(`format${format}.las`))).header;
    const { columns } = await readAll(sample(`format${format}.laz`), { dimensions });
    expect(columns).toEqual((await readAll(sample(`format${format}.las`), { dimensions })).columns);
  });

  it('comes as a part for each pair of chunks', async () => {
    const { parts } = await readAll(sample('scene.laz'), { dimensions: [] });
    expect(parts.map(({ count }) => count)).toEqual([100_000, 46_475]);
    expect(parts.at(-1).done).toBe(1);
  });
});

it.each([
  [3, { dimensions: ['red'] }, [600, 400]],
  [7, { dimensions: ['x', 'z', 'classification', 'withheld'] }, [600, 400]],
  [7, { dimensions: ['red'] }, [300, 300, 300, 100]],
  [3, { ignoreBroken: true }, [300, 300, 300, 100]],
  [3, { room: 100_000 }, [300, 300, 300, 100]],
])('pairs the chunks of format %i only where that gains and fits, as with %o', async (format, options, counts) => {
  const { parts } = await readAll(lazFile(sampleRecords(format), { chunks: 300 }), options);
  expect(parts.map(({ count }) => count)).toEqual(counts);
});

describe('selective decoding', () => {
  it.each([3, 10])('gives each dimension of format %i alone as it does with all others', async (format) => {
    const file = lazFile(erraticRecords(format, 1500), { chunks: 1000 });
    const { dimensions } = (await readAll(file)).header;
    const { columns } = await readAll(file, { dimensions });
    for (const [at, dimension] of dimensions.entries()) {
      expect((await readAll(file, { dimensions: [dimension] })).columns[0], dimension).toEqual(columns[at]);
    }
  });

  it('does not look at the layers that are not needed', async () => {
    const whole = lazFile(sampleRecords(7));
    const tableAt = whole.readUInt32LE(whole.readUInt32LE(96));
    const withoutColour = Buffer.from(whole).fill(0x55, tableAt - 2000, tableAt);
    const dimensions = ['x', 'y', 'z', 'gps_time'];
    expect((await readAll(withoutColour, { dimensions })).columns).toEqual(
      (await readAll(whole, { dimensions })).columns,
    );
    await expect(readAll(withoutColour, { dimensions: ['red'] })).rejects.toThrow(/chunk is damaged/);
  });
});

describe.each([1, 6])('the chunks of format %i', (format) => {
  const points = sampleRecords(format);

  it.each([
    ['are found by a pointer at the end of the file', { chunks: 300, table: 'streamed' }, [300, 300, 300, 100]],
    ['are found without a table', { chunks: 333, table: 'missing' }, [333, 333, 333, 1]],
    ['can vary in size', { chunks: [1, 700, 2, 297] }, [1, 700, 2, 297]],
  ])('%s', async (_, options, counts) => {
    const { records, parts } = await readAll(lazFile(points, options));
    expect(parts.flatMap(({ count, chunks }) => chunks ?? count)).toEqual(counts);
    expect(records.equals(points.records)).toBe(true);
  });

  it('can hold one point each, without a table', async () => {
    const records = points.records.subarray(0, 5 * points.recordLength);
    expect((await readAll(lazFile({ ...points, records }, { chunks: 1, table: 'missing' }))).records).toEqual(records);
  });

  it('are cut into parts when they are too large for one', async () => {
    const records = Buffer.alloc((MOST_POINTS_IN_PART + 1) * points.recordLength, points.records);
    const read = await readAll(lazFile({ ...points, records }, { chunks: 2 ** 30 }));
    expect(Math.max(...read.parts.map(({ count }) => count))).toBeLessThan(MOST_POINTS_IN_PART);
    expect(read.records.equals(records)).toBe(true);
  });
});

it('finds layered chunks of varying size without a table', async () => {
  const points = sampleRecords(8);
  const { records } = await readAll(lazFile(points, { chunks: [10, 900, 90], table: 'missing' }));
  expect(records.equals(points.records)).toBe(true);
});

describe.each([1, 6])('the warnings of noise in format %i', (format) => {
  const [COUNT, CHUNK] = [130_000, 45_000];
  /** In the second of two chunks that are decoded in step, in a later slice of the first, and in a chunk on its own. */
  const marked = { 50000: { class: 7 }, 44000: { class: 18 }, 44001: { withheld: 1 }, 129999: { class: 7 } };
  const points = Array.from({ length: COUNT }, (_, at) => ({ X: at, Y: at % 100, class: 2, ...marked[at] }));
  const recordLength = format < 6 ? 28 : 30;
  const records = makeLas(format, points).subarray(-COUNT * recordLength);
  const file = lazFile({ pointFormat: format, recordLength, records }, { chunks: CHUNK });
  const warned = async (options) => {
    const { warnings } = await binPoints(file, { resolution: 100, ...options });
    return ['noise', 'withheld'].map((what) =>
      Number.parseInt(warnings.find((line) => line.includes(`are ${what}`)) ?? 0, 10),
    );
  };

  it('count every binned point', async () => expect(await warned({})).toEqual([3, 1]));

  it('leave out those that are filtered', async () => expect(await warned({ every: 2 })).toEqual([2, 0]));

  it.each(['Class == 2', 'class == 2 && !withheld'])('leave the classes to %s', async (where) => {
    const { points: counts } = await binPoints(file, { resolution: 100, where });
    expect(counts.binned).toBe(COUNT - (where.includes('withheld') ? 4 : 3));
  });
});

it.each([3, 7])('finds the extent of chunks of format %i that are decoded in step', async (format) => {
  const file = lazFile(erraticRecords(format, 1500), { chunks: [400, 1100] });
  file.writeDoubleLE(-0.01, 139);
  const { columns, parts } = await readAll(file, { dimensions: ['x', 'y', 'z'] });
  const [min, max] = [Math.min, Math.max].map((end) => columns.map((values) => end(...values)));
  expect(parts.map(({ extent }) => extent)).toEqual([{ min, max }]);
});
