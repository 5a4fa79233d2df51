import { describe, expect, test } from 'vitest';
import { plyFile } from '../../support/ply.js';
import { readPoints } from '../../support/read-points.js';

const XYZ = ['float x', 'double y', 'short z'];
const ROWS = [
  [1.5, 2.25, -3],
  [4, 5, 6],
];
const vertices = (count) => ({ name: 'vertex', properties: XYZ, rows: ROWS, count });
const FACES = { name: 'face', properties: ['list uchar int vertex_indices'], rows: [[[0, 1, 1]], [[0, 1, 1, 0]]] };

describe.each(['ascii', 'binary_little_endian', 'binary_big_endian'])('%s', (format) => {
  const read = (elements, options) => readPoints(plyFile(format, elements), options);

  test.each([
    ['alone', [vertices()]],
    ['before faces', [vertices(), FACES]],
    ['after other elements', [FACES, { name: 'camera', properties: ['float fov'], rows: [[9]] }, vertices()]],
    [
      'with lists among their properties',
      [
        {
          name: 'vertex',
          properties: ['float x', 'list ushort float a', 'double y', 'list uchar char b', 'short z', 'list int int c'],
          rows: [
            [1.5, [7, 7], 2.25, [], -3, [1]],
            [4, [], 5, [8], 6, []],
          ],
        },
      ],
    ],
  ])('vertices %s', async (_, elements) => {
    expect(await read(elements)).toMatchObject({ points: ROWS, warnings: [], header: { format: 'ply', count: 2 } });
  });

  test("any properties, in any order, and CloudCompare's names", async () => {
    const properties = [
      'float nx',
      'uint scalar_Point_Source_ID',
      'int z',
      'ushort y',
      'char x',
      'uchar diffuse_red',
      'float scalar_C2C_distance',
    ];
    const rows = [[0.5, 4e9, -3, 65_535, -1, 255, 0.25]];
    const { header, points } = await read([{ name: 'vertex', properties, rows }], { dimensions: 'all' });
    expect(header.dimensions).toEqual(['x', 'y', 'z', 'point_source_id', 'red', 'nx', 'C2C_distance']);
    expect(points).toEqual([[-1, 65_535, -3, 4e9, 255, 0.5, 0.25]]);
  });

  test('a cut file gives both counts, or its points if asked', async () => {
    await expect(read([vertices(3)])).rejects.toThrow(/counts 3 points, but the file ends after 2/);
    expect((await read([vertices(3)], { ignoreBroken: true })).points).toEqual(ROWS);
  });

  test('faces do not make up for missing vertices', async () => {
    await expect(read([vertices(3), { ...FACES, rows: [[[0, 1, 1, 0]]], count: 4 }])).rejects.toThrow(
      /too short for the elements/,
    );
  });

  test('vertices beyond the count are reported', async () => {
    expect((await read([vertices(1)])).warnings).toEqual([expect.stringMatching(/room for 1 more/)]);
  });
});

test.each(['\n', '\r\n', '\r'])('a header with the line end %j, before a first byte that is an LF', async (end) => {
  const header = [
    'ply',
    'format binary_little_endian 1.0',
    'element vertex 1',
    ...[...'xyz'].map((axis) => `property uchar ${axis}`),
    'end_header',
    '',
  ];
  const bytes = Buffer.from(`${header.join(end)}\n\x02\x03`);
  expect((await readPoints(bytes)).points).toEqual([[10, 2, 3]]);
});

test.each([
  ['no end', 'ply\nformat ascii 1.0\n', /no "end_header"/],
  [
    'an unknown type',
    'ply\nformat ascii 1.0\nelement vertex 1\nproperty real x\nend_header\n',
    /line 4: "property real x"/,
  ],
  ['a negative count', 'ply\nformat ascii 1.0\nelement vertex -1\nend_header\n', /line 3: /],
  ['no vertices', plyFile('ascii', [FACES]), /no "vertex" element/],
  ['no z', plyFile('ascii', [{ ...vertices(), properties: XYZ.slice(0, 2) }]), /has no z among its numbers \(x, y\)/],
  ['a broken line', `${plyFile('ascii', [vertices(3)])}1 2 z\n`, /line 10: "z" in column 3/],
])('refuses %s', async (_, text, message) => {
  await expect(readPoints(Buffer.from(text))).rejects.toThrow(message);
});
