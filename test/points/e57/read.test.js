import { expect, test } from 'vitest';
import { doubles, e57File, logicalE57, paged, wholes } from '../../support/e57.js';
import { readPoints } from '../../support/read-points.js';

const XYZ = { cartesianX: doubles(1, 4, 7), cartesianY: doubles(2, 5, 8), cartesianZ: doubles(3, 6, 9) };
const QUARTER_TURN = {
  rotation: { w: Math.SQRT1_2, x: 0, y: 0, z: Math.SQRT1_2 },
  translation: { x: 100, y: 200, z: 10 },
};
const near = (rows) => rows.map((row) => row.map((value) => expect.closeTo(value, 12)));
const read = (scans, options) => readPoints(e57File(scans), options);

test('each scan is placed by its own pose, and numbered', async () => {
  const { points, header } = await read([{ fields: XYZ, ...QUARTER_TURN }, { fields: XYZ }], { dimensions: 'all' });
  expect(header).toMatchObject({ format: 'e57', count: 6, dimensions: ['x', 'y', 'z', 'point_source_id'] });
  expect(points.filter((_, at) => at % 3 === 0)).toEqual(
    near([
      [98, 201, 13, 1],
      [1, 2, 3, 2],
    ]),
  );
});

test('normals turn with the pose, and do not move', async () => {
  const normals = { 'nor:normalX': doubles(1, 1, 1), 'nor:normalY': doubles(0, 0, 0), 'nor:normalZ': doubles(0, 0, 0) };
  const { points } = await read([{ fields: { ...XYZ, ...normals }, ...QUARTER_TURN }], { dimensions: ['normal_y'] });
  expect(points).toEqual(near([[1], [1], [1]]));
});

test.each([
  ['zeros', { w: 0, x: 0, y: 0, z: 0 }, [1, 2, 3]],
  ['twice the length', { w: 0, x: 0, y: 0, z: 2 }, [-1, -2, 3]],
])('a quaternion of %s does not stretch the scan', async (_, rotation, point) => {
  expect((await read([{ fields: XYZ, rotation, translation: {} }])).points.slice(0, 1)).toEqual(near([point]));
});

test('spherical coordinates become Cartesian, and invalid records are no points', async () => {
  const fields = {
    sphericalRange: doubles(2, 9, 9, 4),
    sphericalAzimuth: doubles(Math.PI / 2, 0, 0, Math.PI),
    sphericalElevation: doubles(0, 0, 0, Math.PI / 6),
    sphericalInvalidState: wholes(0, 2, [0, 1, 2, 0]),
  };
  const { points, header } = await read([{ fields }]);
  expect(header.count).toBeNull();
  expect(points).toEqual(
    near([
      [0, 2, 0],
      [-2 * Math.sqrt(3), 0, 2],
    ]),
  );
});

test('intensity and colours span 16 bits, returns count from 1, and what is invalid or absent is NaN', async () => {
  const fields = {
    ...XYZ,
    intensity: doubles(0.25, 1, 0.5),
    isIntensityInvalid: wholes(0, 1, [0, 0, 1]),
    colorRed: wholes(0, 255, [0, 1, 255]),
    returnIndex: wholes(0, 3, [0, 1, 2]),
  };
  const dimensions = ['intensity', 'raw_intensity', 'red', 'return_number'];
  const { points } = await read([{ fields, intensityLimits: [0, 1] }, { fields: XYZ }], { dimensions });
  expect(points.slice(0, 4)).toEqual([
    [16_384, 0.25, 0, 1],
    [65_535, 1, 257, 2],
    [NaN, NaN, 65_535, 3],
    Array(4).fill(NaN),
  ]);
});

test('unpacks integers of every width', async () => {
  for (let bits = 0n; bits <= 64n; bits++) {
    const [minimum, maximum] = [-(2n ** bits) / 2n, -(2n ** bits) / 2n + 2n ** bits - 1n];
    const values = Array.from({ length: 19 }, (_, at) => [minimum, maximum, maximum / 3n, maximum % 5n][at % 4]);
    const fields = { cartesianX: wholes(minimum, maximum, values), cartesianY: wholes(1, 2, Array(19).fill(2)) };
    const { points } = await read([{ fields: { ...fields, cartesianZ: fields.cartesianY }, packets: 3 }]);
    expect(points.map(([x]) => x)).toEqual(values.map(Number));
  }
});

test.each([false, true])('parts start anywhere within packets; field after field: %s', async (isByField) => {
  const count = 70_001;
  const series = (value) => Array.from({ length: count }, (_, at) => value(at));
  const fields = {
    cartesianX: wholes(
      0,
      2 ** 17 - 1,
      series((at) => at),
      { scale: 0.5, offset: 8 },
    ),
    cartesianY: { precision: 'single', values: series((at) => -at) },
    cartesianZ: wholes(
      -3,
      3,
      series((at) => (at % 7) - 3),
    ),
  };
  const { points, parts } = await read([{ fields, packets: 13, isByField }]);
  expect([parts, points.length]).toEqual([2, count]);
  expect(points.every(([x, y, z], at) => x === at / 2 + 8 && y === -at && z === (at % 7) - 3)).toBe(true);
});

test.each([
  ['EPSG:32617', 32617],
  ['undefined', undefined],
])('the coordinate metadata %j', async (text, epsg) => {
  const { header, warnings } = await readPoints(e57File([{ fields: XYZ }], text));
  expect([header.crs?.epsg, warnings]).toEqual([epsg, []]);
});

const edited = (from, to) =>
  paged(
    Buffer.from(
      logicalE57([{ fields: XYZ }])
        .toString('latin1')
        .replace(from, to),
      'latin1',
    ),
  );

test.each([
  ['a cut file', e57File([{ fields: XYZ }]).subarray(0, 1024), /counts 2,048 bytes, but the file ends after 1,024/],
  ['a changed bit', e57File([{ fields: XYZ }]).fill(1, 100, 101), /byte 0: a page does not match its checksum/],
  [
    'too high a count',
    e57File([{ fields: XYZ, count: 5 }]),
    /scan 1: the header counts 5 points, but the file ends after 3/,
  ],
  ['an absurd count', e57File([{ fields: XYZ, count: 1e12 }]), /more than the file can hold/],
  ['a scan without z', edited(/cartesianZ/g, 'cartesianW'), /neither Cartesian nor spherical/],
  ['tags that do not match', edited('</data3D>', '</data4D>'), /XML section is damaged/],
  ['a DTD', edited('<?xml version=', '<!DOCTYPE a [ '), /XML section is damaged/],
])('refuses %s', async (_, bytes, message) => {
  await expect(readPoints(bytes)).rejects.toThrow(message);
});
