import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { binPoints, convertPoints, describeInputs } from '../../../src/index.ts';
import { bruteNearest } from '../../support/brute-force.js';
import { cellsOf, columnsOf, expectCells, readAll, writeFile } from '../../support/clouds.js';
import { sample, scratch } from '../../support/helpers.js';
import { cutIntoFiles, labelled, rawScene, xyzOf } from '../../support/scenes.js';

const POINTS = rawScene({ count: 3000 });
const CLOUD = columnsOf(POINTS);
const meanOf = (values) => values.reduce((a, b) => a + b) / values.length;

describe('set', () => {
  it('changes and adds dimensions in order, before the selection', async () => {
    const set = ['z = round(z * 10) / 10', 'tall = if(z > 204, intensity, -1)'];
    const read = await readAll(CLOUD, { set, where: 'tall >= 0' });
    const tall = POINTS.filter(({ z }) => Math.round(z * 10) / 10 > 204);
    expect([read.z, read.tall]).toEqual([
      tall.map(({ z }) => Math.round(z * 10) / 10),
      tall.map(({ intensity }) => intensity),
    ]);
  });

  it('draws evenly and normally', async () => {
    const { even, bell } = await readAll(CLOUD, { set: ['even = random()', 'bell = gauss()'], seed: 1 });
    const moments = [even, bell].flatMap((values) => [meanOf(values), meanOf(values.map((value) => value ** 2))]);
    expectCells(moments, [1 / 2, 1 / 3, 0, 1], 0.06);
  });

  it('keeps each point with its record and its draw when some are dropped before it and others after', async () => {
    const [input, colorize, output] = [sample('format7.las'), join(scratch(), 'photo.tif'), join(scratch(), 'out.las')];
    await binPoints(input, { method: 'rgb', resolution: 10, output: colorize });
    const edit = { set: 'gps_time = random()', seed: 1 };
    await convertPoints(input, { ...edit, every: 3, colorize, classFilter: 2, output });
    const [all, some] = [await readAll(input, edit), await readAll(output)];
    const isKept = (_, at) => at % 3 === 0 && all.classification[at] === 2;
    expect(some.x.length).toBeGreaterThan(50);
    for (const name of ['intensity', 'gps_time']) expect(some[name]).toEqual(all[name].filter(isKept));
  });

  it.each(['intensity = 65536', 'intensity = -1', 'classification = 32', 'return_number = 1.5'])(
    'never wraps %s',
    async (set) => {
      const output = join(scratch(), 'out.las');
      await expect(convertPoints(sample('format1.las'), { output, set })).rejects.toThrow(set.split(' ')[0]);
    },
  );

  it('may move points into a grid from tiles that lie outside it', async () => {
    const parts = await cutIntoFiles(POINTS, 5, scratch());
    const grid = await binPoints(parts, { set: 'y = 500', bounds: [-60, 440, 60, 560], resolution: 120, method: 'n' });
    expect(cellsOf(grid)).toEqual([POINTS.length]);
  });
});

describe('moving', () => {
  const [cos, sin] = [Math.cos(Math.PI / 6), Math.sin(Math.PI / 6)];
  const [least, mean] = [(values) => Math.min(...values), meanOf].map((of) => [CLOUD.x, CLOUD.y, CLOUD.z].map(of));
  const matrix = [0, 2, 0, 5, 1, 0, 0, 6, 0, 0, -1, 7, 0, 0, 0, 1];

  it.each([
    [{ translate: [1e6, -2, 3] }, ([x, y, z]) => [x + 1e6, y - 2, z + 3]],
    [{ translate: 'min' }, (point) => point.map((value, axis) => value - least[axis])],
    [{ translate: 'mean' }, (point) => point.map((value, axis) => value - mean[axis])],
    [{ rotate: 'z:30' }, ([x, y, z]) => [cos * x - sin * y, sin * x + cos * y, z]],
    [{ rotate: ['x:90', 'y:90'] }, ([x, y, z]) => [y, -z, -x]],
    [{ translate: [1, 0, 0], rotate: 'z:90' }, ([x, y, z]) => [-y, x + 1, z]],
    [{ transform: matrix }, ([x, y, z]) => [2 * y + 5, x + 6, 7 - z]],
  ])('by %j is carried into the points and the header of LAS', async (options, move) => {
    const [[input], output] = [await cutIntoFiles(POINTS, 1, scratch()), join(scratch(), 'moved.las')];
    await convertPoints(input, { ...options, output });
    const [read, [{ min }]] = [await readAll(output), await describeInputs(output)];
    const expected = xyzOf(POINTS).map(move);
    for (const [axis, name] of [...'xyz'].entries()) {
      const errors = read[name].map((value, at) => Math.abs(value - expected[at][axis]));
      expect(Math.max(...errors)).toBeLessThan(0.00051);
      expect(min[axis]).toBeCloseTo(Math.min(...read[name]), 6);
    }
  });

  it('takes a matrix from a file', async () => {
    const transform = writeFile('matrix.txt', '0 2 0 5\r\n1 0 0 6\r\n0 0 -1 7\r\n0 0 0 1\r\n');
    expect(await readAll({ x: [1], y: [2], z: [3] }, { transform })).toEqual({ x: [9], y: [7], z: [4] });
  });

  it('passes over tiles by where they will be', async () => {
    const parts = await cutIntoFiles(POINTS, 7, scratch());
    const grid = await binPoints(parts, { rotate: 'z:90', bounds: [40, -70, 70, 70], resolution: 10, method: 'n' });
    expect(grid.points.binned).toBe(POINTS.filter(({ y }) => -y >= 40).length);
    expect(grid.points.read).toBeLessThan(POINTS.length / 2);
  });
});

it('unique keeps the first of equal points', async () => {
  const cloud = { x: [1, 1, 1, 0, -0, 1], y: [2, 2, 2, 0, 0, 2], z: [3, 4, 3, 0, 0, 4], id: [1, 2, 3, 4, 5, 6] };
  expect((await readAll(cloud, { unique: true })).id).toEqual([1, 2, 4]);
});

describe('transfer', () => {
  it.each([undefined, 3])('within %s takes what a search of all points finds', async (transferRadius) => {
    const others = labelled(rawScene({ count: 500, seed: 2, half: 40 }));
    const [transfer] = await cutIntoFiles(others, 1, scratch());
    const read = await readAll(CLOUD, { transfer, transferRadius, transferFields: 'class,intensity', add: 'distance' });
    const places = others.map(({ x, y, z, ...rest }) => [x, y, z, rest]);
    const found = xyzOf(POINTS).map((point) => bruteNearest(places, point, 1, transferRadius)[0]);
    for (const name of ['classification', 'intensity'])
      expect(read[name]).toEqual(found.map((nearest, at) => (nearest?.[1][3] ?? POINTS[at])[name]));
    const distances = found.map((nearest) => nearest?.[0] ?? Number.NaN);
    expectCells(read.distance, distances, 1e-9);
  });
});

it('colorize takes the pixel under a point, in 16 bits', async () => {
  const colorize = join(scratch(), 'photo.tif');
  const pixels = { x: [0.5, 1.5], y: [0.5, 0.5], z: [0, 0], red: [255, 1], green: [0, 2], blue: [128, 3] };
  await binPoints(pixels, { method: 'rgb', resolution: 1, output: colorize });
  const { red, green, blue } = await readAll({ x: [1.9, 0.1], y: [0.2, 0.9], z: [5, 5] }, { colorize });
  expect([red, green, blue].flat().map((value) => value / 256)).toEqual([1, 255, 2, 0, 3, 128]);
});

it('source numbers the inputs from 0', async () => {
  const point = { x: [1], y: [2], z: [3] };
  expect((await readAll([point, { x: [4, 5], y: [2, 2], z: [3, 3] }], { add: 'source' })).source).toEqual([0, 1, 1]);
});
