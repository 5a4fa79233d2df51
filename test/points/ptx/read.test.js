import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../support/helpers.js';
import { readPoints } from '../../support/read-points.js';

const PLACE = ['100 200 10', '0 1 0', '-1 0 0', '0 0 1'];
const TURNED = [...PLACE, '0 1 0 0', '-1 0 0 0', '0 0 1 0', '100 200 10 1'];
const STILL = [...PLACE, '1 0 0 0', '0 1 0 0', '0 0 1 0', '0 0 0 1'];
const scan = (matrix, rows, count = rows.length) => [1, count, ...matrix, ...rows, ''].join('\n');
const read = (text, options) => readPoints(Buffer.from(text), options);
const TWO = scan(TURNED, ['0 0 0 0.5', '1 2 3 0.25 7 8 9']) + scan(STILL, ['4 5 6 1']);

test.each([
  ['LF', TWO],
  ['CRLF and blank lines', TWO.replaceAll('\n', ' \r\n\r\n')],
  ['decimal commas', TWO.replaceAll('.', ',')],
  ['UTF-16', Buffer.from(`\ufeff${TWO.trim()}`, 'utf16le')],
])('with %s, each scan is placed by its matrix, without its missing returns', async (_, text) => {
  const { header, points, warnings } = await read(text, { dimensions: 'all' });
  expect(header.dimensions.join(' ')).toBe('x y z intensity point_source_id red green blue raw_intensity');
  expect(points).toEqual([
    [98, 201, 13, 1024, 1, 7, 8, 9, 0.25],
    [4, 5, 6, 4096, 2, NaN, NaN, NaN, 1],
  ]);
  expect(warnings).toEqual([]);
});

test('finds the next scan after one of several parts', async () => {
  const rows = Array.from({ length: 90_000 }, (_, at) => `${at + 1} 0.125 0.125 0.5`);
  const path = join(scratch(), 'a.ptx');
  writeFileSync(path, scan(STILL, rows) + scan(TURNED, ['1 2 3 0.5']));
  const { points, parts } = await readPoints(path);
  expect([parts, points.length, points.at(-2), points.at(-1)]).toEqual([
    3,
    90_001,
    [90_000, 0.125, 0.125],
    [98, 201, 13],
  ]);
});

test('says when a later scan has colours and the first has none', async () => {
  const { warnings } = await read(scan(STILL, ['1 2 3 1']) + scan(STILL, ['1 2 3 1 7 8 9']));
  expect(warnings).toEqual([expect.stringMatching(/red, green, blue of later scans are not read/)]);
});

test.each([
  ['a cut scan', scan(STILL, ['1 2 3 1'], 4), /scan 1: the header counts 4 points, but the file ends after 1/],
  ['too low a count', scan(STILL, ['1 2 3 1', '4 5 6 1'], 1), /line 12: "4 5 6 1" stands where the header of a scan/],
  ['too high a count', scan(STILL, ['1 2 3 1'], 2) + scan(STILL, ['1 2 3 1']), /line 12: "1" has 1 column/],
  ['a cut header', `${scan(STILL, ['1 2 3 1'])}1\n1\n`, /ends inside the header/],
  [
    'a transposed matrix',
    scan([...PLACE, '1 0 0 9', '0 1 0 9', '0 0 1 9', '0 0 0 1'], ['1 2 3 1']),
    /last column of the matrix/,
  ],
])('refuses %s', async (_, text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

describe('PTS', () => {
  function pts(text) {
    const path = join(scratch(), 'a.pts');
    writeFileSync(path, text);
    return path;
  }

  test('that is cut short is refused, or used if asked', async () => {
    const path = pts('1\n1 2 3 9\n3\n4 5 6 9\n');
    await expect(readPoints(path)).rejects.toThrow(/counts 4 points, but the file ends after 2/);
    expect((await readPoints(path, { ignoreBroken: true })).points).toHaveLength(2);
  });

  test('that counts too few loses none', async () => {
    expect((await readPoints(pts('1\n1 2 3\n4 5 6\n7 8 9'))).points).toHaveLength(3);
  });

  test('under another name gets a warning when it is short', async () => {
    expect((await read('5\n1 2 3\n')).warnings).toEqual([expect.stringMatching(/seems to count 5 points/)]);
  });
});
