import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { convertPoints } from '../../src/index.ts';
import { scratch } from '../support/helpers.js';
import { lazFile, readAll } from '../support/laz.js';
import { decodeWithLazPerf } from '../support/laz-perf.js';
import { corpus } from '../support/peers.js';

const files = Object.entries(JSON.parse(readFileSync(corpus('points', 'expected.json'), 'utf8')));
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

describe.each(files.filter(([path]) => path.endsWith('.laz')))('%s', (path, expected) => {
  it('decodes to the records that LASzip gives', async () => {
    const { records } = await readAll(corpus('points', path));
    expect(records.length).toBe(expected.pointCount * expected.recordLength);
    expect(sha256(records)).toBe(expected.recordsSha256);
  });

  it('has those records after a copy, and after an edit that is undone', async () => {
    let input = corpus('points', path);
    const set = [
      'user_data = 255 - user_data',
      'intensity = 65535 - intensity',
      'point_source_id = 65535 - point_source_id',
    ];
    const digests = [];
    for (const options of [{}, { set }, { set }]) {
      const output = join(scratch(), 'out.laz');
      await convertPoints(input, { ...options, output });
      digests.push(sha256((await readAll(output)).records));
      input = output;
    }
    expect(digests.map((digest) => digest === expected.recordsSha256)).toEqual([true, expected.pointCount === 0, true]);
  });

  it('gives each dimension alone as it does with all others', async () => {
    const { dimensions } = (await readAll(corpus('points', path))).header;
    const digests = async (wanted) => {
      const { columns } = await readAll(corpus('points', path), { dimensions: wanted });
      return columns.map(sha256);
    };
    const alone = [];
    for (const dimension of dimensions) alone.push(...(await digests([dimension])));
    expect(alone).toEqual(await digests(dimensions));
  });
});

const withRecords = files.filter(([path, { pointCount }]) => /\.la[sz]$/.test(path) && pointCount > 0);

it.each(withRecords)('compresses the records of %s without loss', async (path, expected) => {
  const { pointFormat, recordLength, recordsSha256 } = expected;
  const { records } = await readAll(corpus('points', path), { ignoreBroken: true });
  const file = lazFile({ pointFormat, recordLength, records });
  expect(sha256((await readAll(file)).records)).toBe(recordsSha256);
  const hasWavePackets = [4, 5, 9, 10].includes(pointFormat);
  if (!hasWavePackets) expect(sha256(await decodeWithLazPerf(file))).toBe(recordsSha256);
});
