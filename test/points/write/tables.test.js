import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { convertPoints } from '../../../dist/lib/index.js';
import { sample, scratch } from '../../support/helpers.js';
import { plyFile } from '../../support/ply.js';
import { readPoints } from '../../support/read-points.js';

async function converted(input, name, options) {
  const output = join(scratch(), name);
  await convertPoints(input, { output, ...options });
  return output;
}

const afterHeader = (bytes) => bytes.subarray(bytes.indexOf('element vertex'));

test.each(['ascii', 'binary_little_endian', 'binary_big_endian'])(
  '%s PLY is as the format lays it out',
  async (plyFormat) => {
    const points = { x: [1.5, 4], y: [2, 5], z: [3, 6], red: [0, 255], normal_x: [1, 0], 'a b\nend_header': [7, 8] };
    const properties = ['double x', 'double y', 'double z', 'uchar red', 'double nx', 'double a_b_end_header'];
    const expected = plyFile(plyFormat, [
      {
        name: 'vertex',
        properties,
        rows: [
          [1.5, 2, 3, 0, 1, 7],
          [4, 5, 6, 255, 0, 8],
        ],
      },
    ]);
    const written = readFileSync(await converted(points, 'a.ply', { plyFormat }));
    expect(afterHeader(written).toString('latin1')).toBe(afterHeader(expected).toString('latin1'));
  },
);

test.each([
  [[0, 256], 'ushort'],
  [[0, 0.5], 'double'],
])('the colours %j are written as %s', async (red, type) => {
  const output = await converted({ x: [1, 2], y: [1, 2], z: [1, 2], red }, 'a.ply', { fields: 'red' });
  expect(readFileSync(output, 'latin1')).toContain(`element vertex 2\nproperty ${type} red\nend_header`);
});

test.each([
  ['a.ply', {}],
  ['a.ply', { plyFormat: 'binary_big_endian' }],
  ['a.parquet', {}],
])('%s %j keeps every value and the CRS, and gives them back to LAS', async (name, options) => {
  const all = { dimensions: 'all' };
  const original = await readPoints(sample('format8.las'), all);
  const output = await converted(sample('format8.las'), name, options);
  const { dimensions } = original.header;
  expect(await readPoints(output, all)).toMatchObject({
    points: original.points,
    header: { dimensions, crs: { epsg: 32617 } },
  });
  const warnings = [];
  const back = await readPoints(await converted(output, 'b.las', { onWarning: (text) => warnings.push(text) }), all);
  expect([back.header.dimensions, warnings]).toEqual([dimensions, []]);
  expect(back.points.slice(0, 50)).toEqual(
    original.points.slice(0, 50).map((row) => row.map((value) => expect.closeTo(value, 6))),
  );
});

test('a Parquet file of several row groups keeps the points in order', async () => {
  const output = await converted(sample('scene.laz'), 'a.parquet', { fields: 'x,y,z,class' });
  const [{ points, parts }, original] = await Promise.all([readPoints(output), readPoints(sample('scene.laz'))]);
  expect([parts, `${points}` === `${original.points}`]).toEqual([3, true]);
});

test.each(['a.ply', 'a.parquet'])('%s can have no points', async (name) => {
  const output = await converted(sample('format0.las'), name, { where: 'z < 0', onWarning: () => undefined });
  expect((await readPoints(output)).points).toEqual([]);
});
