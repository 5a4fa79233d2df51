import { describe, expect, it } from 'vitest';
import { chunksOf, lazFile, readAll, sampleRecords } from '../../support/laz.js';

const failure = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });
/** `lazFile` writes a 375-byte header and one VLR. */
const VLR_DATA = 375 + 54;
const tableOffset = (file) => file.readUInt32LE(file.readUInt32LE(96));

function withCount(file, count) {
  file.writeUInt32LE(count, 107);
  file.writeUInt32LE(count, 247);
  return file;
}

describe.each([3, 7])('a file of format %i', (format) => {
  const points = sampleRecords(format);
  const slice = (from, to) => points.records.subarray(from * points.recordLength, to * points.recordLength);
  const whole = (options) => lazFile(points, { chunks: 400, ...options });
  const cutShort = () => whole().subarray(0, tableOffset(whole()) - 500);
  /** The middle of the file is in its second chunk. */
  const damaged = (options) => {
    const file = whole(options);
    const middle = file.length >> 1;
    return file.fill(0x5a, middle - 300, middle + 300);
  };

  it('that is cut short is an error with both counts', async () => {
    await expect(readAll(cutShort())).rejects.toEqual(
      failure('BAD_DATA', /counts 1,000 points, but the file ends after [89]\d\d; .*ignoreBroken/),
    );
  });

  it('that is cut short gives its whole points under ignoreBroken', async () => {
    const { records, warnings } = await readAll(cutShort(), { ignoreBroken: true });
    const count = records.length / points.recordLength;
    // A layered chunk without its last layers has no whole point.
    if (format === 7) expect(count).toBe(800);
    else expect(count).toBeGreaterThan(950);
    expect(records.equals(slice(0, count))).toBe(true);
    expect(warnings).toEqual([expect.stringContaining(`ends after ${count}`)]);
  });

  it('never gives a wrong point, wherever it is cut', async () => {
    const file = lazFile({ ...points, records: slice(0, 12) }, { chunks: 5 });
    for (let end = file.readUInt32LE(96); end < file.length; end += 3) {
      const { records } = await readAll(file.subarray(0, end), { ignoreBroken: true });
      expect(records.equals(points.records.subarray(0, records.length)), `cut at ${end}`).toBe(true);
    }
  });

  it('with a damaged chunk is an error that names the place', async () => {
    await expect(readAll(damaged())).rejects.toEqual(failure('BAD_DATA', /byte \d+: the LAZ chunk is damaged/));
  });

  it.each([0, 1])('names chunk %i of two that are decoded in step, when that is all junk', async (number) => {
    const file = whole();
    const { offset, size, layers } = (await chunksOf(file)).chunks[number];
    for (const junk of [0x00, 0xff, 0x5a]) {
      file.fill(junk, layers[0]?.offset ?? offset + points.recordLength, offset + size);
      await expect(readAll(file, { dimensions: ['x', 'z'] })).rejects.toEqual(
        failure('BAD_DATA', `byte ${offset}: the LAZ chunk`),
      );
    }
  });

  it('with a damaged chunk gives the others under ignoreBroken', async () => {
    const { records, broken } = await readAll(damaged(), { ignoreBroken: true });
    expect(records.equals(Buffer.concat([slice(0, 400), slice(800, 1000)]))).toBe(true);
    expect(broken).toEqual([{ count: 400, reason: expect.stringContaining('damaged') }]);
  });

  it('with a damaged chunk and no table is an error', async () => {
    await expect(readAll(damaged({ table: 'missing' }))).rejects.toEqual(failure('BAD_DATA', /damaged|ends after/));
  });

  it.each([
    ['that counts 4 billion chunks', (file) => file.fill(0xff, tableOffset(file) + 4, tableOffset(file) + 8)],
    ['of junk', (file) => file.fill(0x77, tableOffset(file) + 8)],
    ['that is cut off', (file) => file.subarray(0, tableOffset(file) + 9)],
  ])('is read in spite of a table %s', async (_, spoil) => {
    expect((await readAll(spoil(whole()))).records.equals(points.records)).toBe(true);
  });

  it('whose header counts billions of points is an error with both counts', async () => {
    await expect(readAll(withCount(whole(), 4e9))).rejects.toEqual(
      failure('BAD_DATA', /counts 4,000,000,000 points, but the file ends after 1,000/),
    );
  });
});

it('reads only the points that the header counts from a layered chunk', async () => {
  const points = sampleRecords(6);
  const { records } = await readAll(withCount(lazFile(points), 10));
  expect(records).toEqual(points.records.subarray(0, 10 * points.recordLength));
});

it('refuses chunks of one stream and varying size that have no table', async () => {
  const file = lazFile(sampleRecords(1), { chunks: [600, 400], table: 'missing' });
  await expect(readAll(file)).rejects.toEqual(failure('BAD_DATA', /chunk table is missing/));
});

it.each([
  ['another record id', -36, 'BAD_DATA', /no laszip VLR describes its 34-byte records/],
  ['an unknown compressor', 0, 'UNSUPPORTED', /compressor 9/],
  ['an unknown coder', 2, 'UNSUPPORTED', /coder 9/],
  ['more items than it has room for', 32, 'BAD_DATA', /no laszip VLR describes/],
  ['an item of the wrong size', 36, 'BAD_DATA', /no laszip VLR describes/],
  ['an unknown item version', 38, 'UNSUPPORTED', /version 9 of item 6/],
])('refuses a laszip VLR with %s', async (_, at, code, message) => {
  const file = lazFile(sampleRecords(3));
  file.writeUInt16LE(9, VLR_DATA + at);
  await expect(readAll(file)).rejects.toEqual(failure(code, message));
});
