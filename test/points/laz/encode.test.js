import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { withRun } from '../../../src/base/run.ts';
import { encodeTable } from '../../../src/points/laz/chunk-table.ts';
import { usualCompression } from '../../../src/points/laz/compression.ts';
import { compressChunkTask, laszipVlr } from '../../../src/points/laz/encode.ts';
import { sample } from '../../support/helpers.js';
import { erraticRecords, lazFile, readAll, sampleRecords } from '../../support/laz.js';
import { decodeWithLazPerf } from '../../support/laz-perf.js';

const usual = (shape) => usualCompression(shape, 50_000);
const FORMATS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

describe('the encoder', () => {
  it.each(FORMATS)("writes LASzip's chunk, table and VLR for format %i", async (format) => {
    const { records, ...shape } = sampleRecords(format);
    const path = sample(`format${format}.laz`);
    const { las } = await readAll(path);
    const chunk = compressChunkTask.start(usual(shape)).run(records);
    const ours = Buffer.concat([chunk, encodeTable([{ count: 0, size: chunk.length }], false)]);
    expect(ours.equals(readFileSync(path).subarray(las.pointOffset + 8))).toBe(true);

    // Bytes 4 to 11 are the release of LASzip and its options.
    const comparable = ({ userId, recordId, data }) => [userId, recordId, ...data.subarray(0, 4), ...data.subarray(12)];
    expect(las.vlrs.map(comparable)).toContainEqual(comparable(laszipVlr(usual(shape))));
  });

  it.each([0, 1, 2, 3, 6, 7, 8])('writes erratic records of format %i that laz-perf reads back', async (format) => {
    const points = erraticRecords(format, 6000, { extraBytes: 3, seed: format });
    expect((await decodeWithLazPerf(lazFile(points, { chunks: 5000 }))).equals(points.records)).toBe(true);
  });

  it.each(FORMATS)('writes erratic records of format %i that the decoder reads back', async (format) => {
    const points = erraticRecords(format, 6000, { extraBytes: 3, seed: format });
    expect((await readAll(lazFile(points, { chunks: 5000 }))).records.equals(points.records)).toBe(true);
  });

  it('keeps scanner channels apart in item version 4, unlike version 3', async () => {
    const points = erraticRecords(10, 3000, { extraBytes: 2 });
    const file = lazFile(points, { version: 4 });
    expect((await readAll(file)).records.equals(points.records)).toBe(true);
    expect(file.length).not.toBe(lazFile(points, { version: 3 }).length);
  });

  it('takes records that are mostly extra bytes', async () => {
    const points = erraticRecords(6, 20, { extraBytes: 5000 });
    expect((await readAll(lazFile(points))).records.equals(points.records)).toBe(true);
  });

  it('gives the same chunks on every thread', async () => {
    const { records, ...shape } = sampleRecords(7);
    const expected = compressChunkTask.start(usual(shape)).run(records);
    await withRun({ workers: 2 }, async ({ pool }) => {
      pool.spread();
      const job = pool.open(compressChunkTask, usual(shape));
      // What crosses from a worker is no longer a Buffer.
      for (let hasCrossed = false; !hasCrossed; ) {
        const chunk = await job.run(records);
        expect(expected.equals(chunk)).toBe(true);
        hasCrossed = !Buffer.isBuffer(chunk);
      }
    });
  });
});
