import { expect, test } from 'vitest';
import { npyFile } from '../../support/npy.js';
import { readPoints } from '../../support/read-points.js';

const counting = (length) => Float64Array.from({ length }, (_, at) => at);
const doubles = (shape, length, isFortran) => npyFile("'<f8'", shape, counting(length), isFortran);
const all = async (bytes, options) => {
  const { header, points } = await readPoints(bytes, { dimensions: 'all', ...options });
  return [header.dimensions, ...points].map((row) => row.join(' '));
};

test.each([
  ['N x 3', doubles('(2, 3)', 6), ['x y z', '0 1 2', '3 4 5']],
  ['N x 4', doubles('(1L, 4L)', 4), ['x y z column4', '0 1 2 3']],
  ['Fortran order', doubles('(2, 3)', 6, true), ['x y z', '0 2 4', '1 3 5']],
  ['no rows', doubles('(0, 3)', 0), ['x y z']],
  ['big-endian', npyFile("'>i2'", '(1, 3)', Uint8Array.of(1, 0, 0, 2, 255, 254)), ['x y z', '256 2 -2']],
  ['float16', npyFile("'<f2'", '(1, 3)', Uint16Array.of(0x3e00, 0xfbff, 0x7e00)), ['x y z', '1.5 -65504 NaN']],
  ['a 2D grid', doubles('(2, 2)', 4), ['x y z value', '0 0 0 0', '0 1 1 1', '1 0 2 2', '1 1 3 3']],
  [
    'a 2D grid in Fortran order',
    doubles('(2, 2)', 4, true),
    ['x y z value', '0 0 0 0', '1 0 1 1', '0 1 2 2', '1 1 3 3'],
  ],
  ['a 3D grid', doubles('(2, 1, 2)', 4), ['x y z value', '0 0 0 0', '0 0 1 1', '1 0 0 2', '1 0 1 3']],
  [
    'packed fields in any order, case and byte order',
    npyFile(
      "[('Z', '>u2'), ('id', '|S2'), ('y', '|i1'), ('', '|V1'), ('X', '<u2'), ('Class', '|u1')]",
      '(1,)',
      Uint8Array.of(1, 2, 65, 66, 255, 0, 1, 2, 6),
    ),
    ['x y z classification', '513 -1 258 6'],
  ],
  [
    'nested records and sub-arrays',
    npyFile("[('p', [('xyz', '<f8', (3,)), ('h\\xf6he_2', '<f8', (2,))])]", '(1,)', counting(5)),
    ['x y z höhe_2_0 höhe_2_1', '0 1 2 3 4'],
  ],
  [
    'nested records whose fields share names',
    npyFile(
      `[${['normal', 'pos'].map((name) => `('${name}', [('x', '<f8'), ('y', '<f8'), ('z', '<f8')])`)}]`,
      '(1,)',
      counting(6),
    ),
    ['x y z normal_x normal_y normal_z', '3 4 5 0 1 2'],
  ],
  [
    'a time that is not one',
    npyFile(
      "[('x', '<i8'), ('y', '<i8'), ('z', '<i8'), ('t', '<M8[s]')]",
      '(1,)',
      BigInt64Array.of(1n, 2n, 3n, -(2n ** 63n)),
    ),
    ['x y z t', '1 2 3 NaN'],
  ],
  [
    'a grid of records',
    npyFile("[('a', '<f8'), ('b', '<f8')]", '(1, 2)', counting(4)),
    ['x y z a b', '0 0 0 0 1', '0 1 2 2 3'],
  ],
])('reads %s', async (_, bytes, expected) => {
  expect(await all(bytes)).toEqual(expected);
});

test('reads 3 x N as N points', async () => {
  expect((await all(doubles('(3, 100)', 300))).slice(0, 3)).toEqual(['x y z', '0 100 200', '1 101 201']);
});

test.each([
  [6, 100],
  [4000, 40],
])('says that it reads %i x %i as a grid', async (rows, width) => {
  const { warnings } = await readPoints(doubles(`(${rows}, ${width})`, rows * width));
  expect(warnings).toEqual([expect.stringContaining('is read as a grid')]);
});

test('keeps the indices of a grid from part to part', async () => {
  const { points, parts } = await readPoints(doubles('(300, 301)', 300 * 301));
  expect([parts, points.length]).toEqual([2, 300 * 301]);
  expect(points.every(([x, y, z]) => z === x * 301 + y && y < 301)).toBe(true);
});

test("unpacks laspy's flag bytes", async () => {
  const descr = `[${['X', 'Y', 'Z', 'flag_byte', 'raw_classification'].map((name) => `('${name}', '|u1')`)}]`;
  const dimensions = ['return_number', 'number_of_returns', 'classification', 'withheld'];
  const { points } = await readPoints(npyFile(descr, '(1,)', Uint8Array.of(0, 0, 0, 0b011_010, 0x85)), { dimensions });
  expect(points).toEqual([[2, 3, 5, 1]]);
});

test('--columns names the columns, flattens a batch of points, or asks for a grid', async () => {
  const columns = ['intensity', 'y', 'x', 'z'];
  expect(await all(doubles('(1, 1, 4)', 4), { columns })).toEqual(['x y z intensity', '2 1 3 0']);
  expect(await all(doubles('(1, 3)', 3), { columns: ['value'] })).toEqual([
    'x y z value',
    '0 0 0 0',
    '0 1 1 1',
    '0 2 2 2',
  ]);
});

test('a truncated array gives both counts, or its whole points if asked', async () => {
  const bytes = doubles('(3, 3)', 8, true);
  await expect(readPoints(bytes)).rejects.toThrow(/counts 3 points, but the file ends after 2/);
  expect(await all(bytes, { ignoreBroken: true })).toEqual(['x y z', '0 3 6', '1 4 7']);
});

test.each([
  ['one dimension', doubles('(6,)', 6), /neither N x 3/],
  ['N x 2', doubles('(50, 2)', 100), /has no z/],
  ['objects', npyFile("'|O'", '(1, 3)', counting(3)), /pickled/],
  ['complex numbers', npyFile("'<c8'", '(1, 3)', counting(3)), /no real numbers/],
  ['fields without a position', npyFile("[('a', '<f8')]", '(1,)', counting(1)), /no x, y and z among its fields \(a\)/],
  ['a grid of x and y without z', npyFile("[('x', '<f8'), ('y', '<f8')]", '(1, 2)', counting(4)), /no x, y and z/],
  ['code', npyFile("__import__('os')", '(1,)', counting(1)), /header is damaged: at character 11/],
  ['a huge sub-array', npyFile("[('a', '<f8', (99999999999,))]", '(1,)', counting(1)), /too large/],
])('refuses %s', async (_, bytes, message) => {
  await expect(readPoints(bytes)).rejects.toThrow(message);
});
