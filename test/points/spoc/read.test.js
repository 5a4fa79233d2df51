import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { sample } from '../../support/helpers.js';
import { readPoints } from '../../support/read-points.js';

function header(count, isCompressed) {
  const bytes = Buffer.alloc(18);
  bytes.write('SPOC\0\x01');
  bytes.writeBigUInt64LE(BigInt(count), 9);
  bytes[17] = isCompressed ? 1 : 0;
  return bytes;
}

/** A compressed file whose x is `values`, and whose other columns are the empty ones that stand for zeros. */
function compressed(count, values) {
  const stream = deflateSync(values, { level: 1 });
  const length = Buffer.alloc(8);
  length.writeUInt32LE(stream.length);
  return Buffer.concat([header(count, true), length, stream, Buffer.alloc(8 * 8)]);
}

const counting = (length) => Float64Array.from({ length }, (_, at) => at);

test.each(['strip.spoc', 'strip.zpoc'])('%s has the points of the LAS file that it was made from', async (name) => {
  const shared = ['x', 'y', 'z', 'classification', 'intensity'];
  const spoc = await readPoints(sample(name), { dimensions: [...shared, 'extra0'] });
  const las = await readPoints(sample('format3.las'), { dimensions: [...shared, 'return_number'] });
  expect(spoc.points).toEqual(las.points);
  expect(spoc.header).toMatchObject({ format: 'spoc', version: '0.1', count: 1000 });
});

test('inflates long columns part by part, and takes an empty column as zeros', async () => {
  const { points, parts } = await readPoints(compressed(60_000, counting(60_000)), { dimensions: ['x', 'z'] });
  expect([parts, points.length]).toEqual([2, 60_000]);
  expect(points.every(([x, z], at) => x === at && z === 0)).toBe(true);
});

test('a truncated plain file gives both counts, or its whole records if asked', async () => {
  const bytes = readFileSync(sample('strip.spoc')).subarray(0, -50);
  await expect(readPoints(bytes)).rejects.toThrow(/counts 1,000 points, but the file ends after 998.*ignoreBroken/);
  const { points, warnings } = await readPoints(bytes, { ignoreBroken: true });
  expect([points.length, warnings.length]).toEqual([998, 1]);
});

test('a truncated compressed file names the field, or gives those before it if asked', async () => {
  const bytes = readFileSync(sample('strip.zpoc')).subarray(0, -5);
  await expect(readPoints(bytes)).rejects.toThrow(/inside the extra0 of its 1,000 points.*ignoreBroken/);
  const { points, header } = await readPoints(bytes, { ignoreBroken: true });
  expect([points.length, header.dimensions.at(-1)]).toEqual([1000, 'blue']);
});

test.each([
  ['a short column', compressed(10, counting(9)), /counts 10 points, but the x column has 9/],
  ['a long column', compressed(10, counting(11)), /the x column has more/],
  [
    'a wrong checksum',
    compressed(10, counting(10)).fill(0, -68 + compressed(10, counting(10)).length),
    /x column at byte 26 is damaged/,
  ],
  ['an absurd count', Buffer.concat([header(2 ** 50, true), Buffer.alloc(72)]), /more than its columns can hold/],
  ['another version', header(0, false).fill(2, 5, 6), /is SPOC 0.2/],
  ['the early header', Buffer.from(`SPOC\0\x01\x09${'\0'.repeat(7)}PROJCS[] ${'\0'.repeat(17)}`), /before August 2022/],
  ['a cut header', header(0, false).subarray(0, 12), /inside its SPOC header/],
])('refuses %s', async (_, bytes, message) => {
  await expect(readPoints(bytes)).rejects.toThrow(message);
});
