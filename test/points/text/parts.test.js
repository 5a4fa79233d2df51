import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../support/helpers.js';
import { readPoints } from '../../support/read-points.js';

const COUNT = 12_000;
const PADDING = 'p'.repeat(200);
const lines = () => Array.from({ length: COUNT }, (_, at) => `${at} ${at % 7}.5 3 ${PADDING}`);

function file(bytes) {
  const path = join(scratch(), 'points.txt');
  writeFileSync(path, bytes);
  return path;
}

function stream(bytes) {
  const size = 65_537;
  return Readable.from(
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => bytes.subarray(at * size, (at + 1) * size)),
  );
}

describe.each([
  ['a file', file],
  ['a stream', stream],
])('%s of several parts', (_, input) => {
  describe.each([
    ['LF', (all) => Buffer.from(all.join('\n'))],
    ['CR', (all) => Buffer.from(all.join('\r'))],
    ['CRLF in UTF-16', (all) => Buffer.from(`\ufeff${all.join('\r\n')}`, 'utf16le')],
  ])('with %s', (_, encode) => {
    test('gives every point once, in order', async () => {
      const { points, parts } = await readPoints(input(encode(lines())), { dimensions: ['x'] });
      expect(parts).toBe(3);
      expect(points.length).toBe(COUNT);
      expect(points.every(([x], at) => x === at)).toBe(true);
    });

    test('names the true line of an error', async () => {
      const all = ['# title', '', 'x y z', ...lines()].with(11_000, '1 2 x');
      await expect(readPoints(input(encode(all)))).rejects.toThrow(/: line 11001: "x" in column 3/);
    });
  });

  test('counts the broken lines that it is told to pass over', async () => {
    const all = lines().with(500, '1 2').with(501, '1 2 3x').with(11_000, 'end');
    const { points, broken } = await readPoints(input(Buffer.from(all.join('\n'))), { ignoreBroken: true });
    expect(points.length).toBe(COUNT - 3);
    expect(broken).toEqual([
      { count: 2, reason: expect.stringMatching(/line 501: "1 2" has 2 columns/) },
      { count: 1, reason: expect.stringMatching(/line 11001: /) },
    ]);
  });

  test('skips more lines than a part holds', async () => {
    const { points } = await readPoints(input(Buffer.from(lines().join('\n'))), { skip: COUNT - 1 });
    expect(points).toEqual([[COUNT - 1, 1.5, 3]]);
  });

  test.each([0, 70, 140])('never cuts a row at a line break in its quotes, shifted by %i', async (shift) => {
    const note = `"${'a note\n'.repeat(28)}7 7 7 end"`;
    const rows = Array.from({ length: COUNT }, (_, at) => `${at} 1.5 3 ${at < 400 ? '' : note}`);
    const { points, parts } = await readPoints(input(Buffer.from(' '.repeat(shift) + rows.join('\n'))));
    expect(parts).toBe(3);
    expect(points.length).toBe(COUNT);
    expect(points.every(([x], at) => x === at)).toBe(true);
  });

  test('reads long lines', async () => {
    const { points } = await readPoints(input(Buffer.from(`1,2,3,${'a'.repeat(700_000)}\n`.repeat(3))));
    expect(points).toEqual(Array(3).fill([1, 2, 3]));
  });

  test.each([0, 400])('refuses a line without end after %i others', async (before) => {
    const bytes = Buffer.from('1 2 3\n'.repeat(before) + '7'.repeat(1_100_000));
    const message = expect.stringContaining(`line ${before + 1}: has no end within 1,000,000 characters`);
    await expect(readPoints(input(bytes))).rejects.toMatchObject({ code: 'LIMIT', message });
  });
});
