import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { binPoints, convertPoints, makeChm, makeDsm, makeDtm, openPoints, voxelize } from '../../../src/index.ts';
import { bruteNearest } from '../../support/brute-force.js';
import { cellsOf, columnsOf, expectCells, readAll } from '../../support/clouds.js';
import { sample, scratch } from '../../support/helpers.js';
import { naiveSurface } from '../../support/naive-surface.js';
import { cutIntoFiles, labelled, rawScene, terrainAt, xyzOf } from '../../support/scenes.js';

const RAW = rawScene();
const SMALL = rawScene({ count: 1600, half: 25 });
const sum = (values) => values.reduce((a, b) => a + b, 0);
const centresOf = ({ west, north, rows, cols, xresolution: size }) =>
  Array.from({ length: rows * cols }, (_, at) => [
    west + ((at % cols) + 0.5) * size,
    north - (Math.floor(at / cols) + 0.5) * size,
  ]);

describe('classify', () => {
  it('finds the ground and the noise of a raw scene', async () => {
    const { classification, truth } = await readAll(columnsOf(RAW), { classify: 'noise,ground' });
    expect(classification.filter((code) => code > 2)).toEqual(truth.filter((code) => code > 2));
    expect(classification.filter((code, at) => code !== truth[at]).length).toBeLessThan(RAW.length / 500);
  });

  it('keeps other classes unless they are reset, and takes class 2 from a roof', async () => {
    const given = RAW.map((point, at) => ({ ...point, classification: at % 9 === 0 ? 11 : 2 }));
    const roof = given.findIndex(({ x, y, classification }) => Math.hypot(x, y) < 3 && classification === 2);
    const kept = (await readAll(columnsOf(given), { classify: 'ground' })).classification;
    expect([kept[0], kept[1], kept[roof]]).toEqual([11, 2, 1]);
    expect((await readAll(columnsOf(given), { classify: 'reset,ground' })).classification[0]).toBe(2);
  });

  it('gives high noise class 7 in an old point format', async () => {
    const output = join(scratch(), 'old.las');
    await convertPoints(columnsOf(RAW), { output, classify: 'noise', pointFormat: 1 });
    const { classification, truth } = await readAll(output);
    expect(classification).toEqual(truth.map((code) => (code > 2 ? 7 : 1)));
  });

  it('flags statistical and radius noise as a search of all points does', async () => {
    const points = xyzOf(SMALL);
    const nearest = points.map((point) => bruteNearest(points, point, 6).map(([distance]) => distance));
    const means = nearest.map((distances) => sum(distances) / 5);
    const mean = sum(means) / means.length;
    const limit = mean + 0.1 * Math.sqrt(sum(means.map((value) => (value - mean) ** 2)) / (means.length - 1));
    const flags = async (options) =>
      (await readAll(columnsOf(SMALL), { classify: 'noise', neighbours: 5, ...options })).classification.map(
        (code) => code > 2,
      );
    expect(await flags({ noise: 'statistical', noiseSigma: 0.1 })).toEqual(means.map((value) => value > limit));
    expect(await flags({ noise: 'radius', noiseRadius: 2 })).toEqual(nearest.map((distances) => distances[5] > 2));
  });

  it('refuses degrees, and options of a step that is not asked for', async () => {
    const degrees = { x: [10, 10.1, 10], y: [50, 50, 50.1], z: [1, 2, 3] };
    await expect(readAll(degrees, { inputCrs: 'EPSG:4326', classify: 'ground' })).rejects.toThrow("`crs: 'utm'`");
    await expect(readAll(degrees, { classify: 'noise', steepness: 'flat' })).rejects.toThrow(
      "`steepness` needs `classify: 'ground'`",
    );
  });
});

describe('surfaces and heights', () => {
  const points = labelled(SMALL);
  const groundAt = naiveSurface(xyzOf(points.filter(({ truth }) => truth === 2)), Infinity);

  it('are those of one triangulation of the whole cloud', async () => {
    const grid = await binPoints(columnsOf(points), { classFilter: 2, method: 'tin,n', resolution: 1, maxEdge: 999 });
    const expected = centresOf(grid.region).map(([x, y]) => groundAt(x, y));
    expectCells(cellsOf(grid, 'tin'), expected, 1e-10);
    expect(sum(cellsOf(grid, 'n'))).toBe(points.filter(({ truth }) => truth === 2).length);

    const inner = points.filter(({ x, y }) => !Number.isNaN(groundAt(x, y)));
    const read = await readAll(columnsOf(inner), { add: 'height_above_ground', maxEdge: 999 });
    const heights = inner.map(({ x, y, z }) => z - groundAt(x, y));
    expectCells(read.height_above_ground, heights, 1e-9);
    expect(read.z).toEqual(inner.map(({ z }) => z));
  });

  it('rest on water, never on withheld points, and beyond the hull on the nearest ground', async () => {
    const cloud = columnsOf(
      [
        [0, 0, 10, 2, 0],
        [8, 0, 18, 9, 0],
        [0, 8, 10, 2, 0],
        [2, 2, 99, 2, 1],
        [2, 2.5, 20, 5, 0],
        [11, 0, 20, 5, 0],
      ].map(([x, y, z, classification, withheld]) => ({ x, y, z, classification, withheld })),
    );
    expectCells((await readAll(cloud, { aboveGround: true, classFilter: 5 })).z, [8, 2], 1e-12);
  });

  it('can be named by a method or a test', async () => {
    const options = { resolution: 99, bounds: [-49, -49, 50, 50], dropNoise: true };
    const grid = await binPoints(columnsOf(points), { ...options, method: 'n', where: 'height_above_ground > 5' });
    expect(cellsOf(grid)).toEqual([points.filter(({ truth }) => truth === 1).length]);
    const flat = await binPoints(columnsOf(points), { ...options, method: 'normal_z_median' });
    expect(cellsOf(flat)[0]).toBeGreaterThan(0.99);
  });
});

describe('the models of a raw cloud', () => {
  it('are its terrain, its top and its heights, without the noise', async () => {
    const [dtm, dsm, chm] = await Promise.all(
      [makeDtm, makeDsm, makeChm].map((make) => make(columnsOf(RAW), { resolution: 2 })),
    );
    const errors = centresOf(dtm.region).map(([x, y], at) => Math.abs(cellsOf(dtm)[at] - terrainAt(x, y)) || 0);
    expect(Math.max(...errors)).toBeLessThan(0.2);
    expect(Math.max(...cellsOf(dsm))).toBe(Math.max(...RAW.map(({ z, truth }) => (truth > 2 ? 0 : z))));
    expect(await chm.valueAt({ x: 1, y: 1 })).toBeCloseTo(8, 0);
    expect(await chm.valueAt({ x: 30, y: 30 })).toBeGreaterThan(12);
    expect(await chm.valueAt({ x: -30, y: 30 })).toBeCloseTo(0, 1);
    expect(dtm.notes).toEqual([expect.stringContaining('has no ground points')]);
  });

  it('keep the ground that a cloud has', async () => {
    const roofs = RAW.map((point) => ({ ...point, classification: point.truth > 2 ? 7 : 2 }));
    const dtm = await makeDtm(columnsOf(roofs), { resolution: 2 });
    expect([await dtm.valueAt({ x: 1, y: 1 }), dtm.notes]).toEqual([208, []]);
  });
});

describe('degenerate input', () => {
  const lattice = Array.from({ length: 2500 }, (_, at) => [at % 50, Math.floor(at / 50), 5]);
  const ALL = { classify: 'noise,ground', add: 'normal_z' };

  it('on a perfect lattice is flat ground', async () => {
    const read = await readAll(columnsOf(lattice), ALL);
    expect([new Set(read.classification), new Set(read.normal_z)]).toEqual([new Set([2]), new Set([1])]);
    const grid = await makeDtm(columnsOf(lattice), { bounds: [0, 0, 49, 49], resolution: 1 });
    expect(new Set(cellsOf(grid))).toEqual(new Set([5]));
  });

  it.each([
    ['three in a line', [0, 1, 2].map((at) => [500 + at, 500 + at, 1])],
    ['all at one place', Array(20_000).fill([500, 500, 1])],
  ])('of %s has no surface, and says so', async (_, points) => {
    const grid = await binPoints(columnsOf(points), { method: 'tin', resolution: 1 });
    expect([cellsOf(grid).every(Number.isNaN), grid.warnings]).toEqual([true, [expect.stringMatching(/in a line/)]]);
    expect((await readAll(columnsOf(points), ALL)).x).toHaveLength(points.length);
  });

  it('of no points is an error', async () => {
    await expect(makeDtm({ x: [], y: [], z: [] })).rejects.toMatchObject({ code: 'NO_POINTS' });
  });
});

describe('thinning', () => {
  const voxelOf = ({ x, y, z }) => [Math.floor(x / 4), Math.ceil(y / 4), Math.floor(z / 4)].join();
  const voxels = new Set(RAW.map(voxelOf)).size;

  it('feeds grid, voxel, convert and openPoints alike', async () => {
    const [cloud, options] = [columnsOf(RAW), { thin: 4 }];
    expect(sum(cellsOf(await binPoints(cloud, { ...options, method: 'n' })))).toBe(voxels);
    expect(Math.max(...cellsOf(await voxelize(cloud, { ...options, resolution: 4, method: 'n' })))).toBe(1);
    const { points } = await convertPoints(cloud, { ...options, output: () => undefined });
    expect(points).toEqual({ read: RAW.length, filtered: 0, thinned: RAW.length - voxels, written: voxels });
    expect((await binPoints(await openPoints(cloud, options), { method: 'n' })).points.binned).toBe(voxels);
  });
});

describe('a collection', () => {
  it("gives a file for each input, computed with its neighbours' points", async () => {
    const [parts, folder] = [await cutIntoFiles(RAW, 5, scratch()), scratch()];
    await convertPoints(parts, { output: join(folder, 'clean', '{name}.laz'), classify: 'noise,ground' });
    expect(readdirSync(join(folder, 'clean'))).toEqual(parts.map((_, at) => `part${at}.laz`));
    const whole = await readAll(parts, { classify: 'noise,ground' });
    expect((await readAll(join(folder, 'clean'))).classification).toEqual(whole.classification);
  });

  it('gives tiles whose buffers are withheld', async () => {
    const folder = scratch();
    await convertPoints(columnsOf(RAW), { output: join(folder, '{x}_{y}.laz'), tile: 100, buffer: 10 });
    const { x, withheld } = await readAll(join(folder, '0_0.laz'));
    const near = RAW.filter((point) => point.x >= -10 && point.y > -10);
    expectCells(x, columnsOf(near).x, 1e-12);
    expect(withheld).toEqual(near.map((point) => +(point.x < 0 || point.y <= 0)));
  });

  it('is not written over its own inputs', async () => {
    const folder = scratch();
    const parts = await cutIntoFiles(RAW, 2, folder);
    const before = readFileSync(parts[0]);
    const options = { output: join(folder, '{name}.laz'), classify: 'ground', overwrite: true };
    await expect(convertPoints(parts, options)).rejects.toThrow(/part0\.laz.*input/);
    expect(readFileSync(parts[0]).equals(before)).toBe(true);
  });
});

describe('canopy metrics', () => {
  it('get a warning on elevations, and none on heights', async () => {
    const warningsOf = async (options) =>
      (await binPoints(sample('format6.laz'), { method: 'cover2', resolution: 50, ...options })).warnings;
    expect(await warningsOf({})).toEqual([expect.stringContaining('`aboveGround`')]);
    expect(await warningsOf({ aboveGround: true })).toEqual([]);
  });
});
