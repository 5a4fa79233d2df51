import { describe, expect, it } from 'vitest';
import { MOST_POINTS_IN_PART } from '../../../src/points/source.ts';
import { sample } from '../../support/helpers.js';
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
