import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { binPoints, voxelize, writeGrid } from '../../src/index.ts';
import { cellsOf, columnsOf, expectCells } from '../support/clouds.js';
import { scratch, seededRandom } from '../support/helpers.js';

const plane = (x, y) => 100 + 0.3 * x - 0.2 * y;

/** The centres of the cells of a square, where `has` says so. */
function centres(size, has) {
  const all = Array.from({ length: size * size }, (_, at) => [(at % size) + 0.5, size - Math.floor(at / size) - 0.5]);
  return { all, columns: columnsOf(all.filter(([x, y]) => has(x, y)).map(([x, y]) => [x, y, plane(x, y)])) };
}

describe('--fill', () => {
  it.each([
    ['a round hole', (x, y) => Math.hypot(x - 256, y - 256) > 18],
    ['a corner', (x, y) => x + y > 25],
    ['scattered cells', (x, y) => (Math.sin(x * 12.99 + y * 78.2) * 43758.5) % 1 > 0.8],
  ])('fills %s in a plane to that plane', async (_, has) => {
    const { all, columns } = centres(300, has);
    const grid = await binPoints(columns, { bounds: [0, 0, 300, 300], resolution: 1, fill: 20 });
    expectCells(
      cellsOf(grid),
      all.map(([x, y]) => plane(x, y)),
      1e-9,
    );
  });

  it('fills just the cells within reach, and changes no other', async () => {
    const random = seededRandom(4);
    const points = Array.from({ length: 12 }, (_, at) => [5 * at + 0.5, Math.floor(60 * random()) + 0.5, random()]);
    const grid = await binPoints(columnsOf(points), {
      bounds: [0, 0, 60, 60],
      resolution: 1,
      fill: 4,
      method: 'max,sum',
    });
    const isNear = ([x, y]) => points.some((point) => Math.round(Math.hypot(x - point[0], y - point[1])) <= 4);
    expect(cellsOf(grid, 'max').map((value) => !Number.isNaN(value))).toEqual(centres(60, () => true).all.map(isNear));
    for (const [x, y, z] of points) expect(await grid.valueAt({ x, y })).toBe(z);
    expect(cellsOf(grid, 'sum').filter(Boolean)).toHaveLength(points.length);
  });
});

describe('--above-ground', () => {
  const random = seededRandom(9);
  const trees = [
    [10.5, 10.5, 12],
    [8.5, 51.5, 20],
    [40.5, 30.5, 31.5],
  ];
  const ground = Array.from({ length: 5000 }, () => [60 * random(), 60 * random()]).filter(([x, y]) =>
    trees.every((tree) => Math.hypot(x - tree[0], y - tree[1]) > 6),
  );
  const centimetres = (z) => Math.round(100 * z) / 100;
  const forest = columnsOf([
    ...ground.map(([x, y]) => ({ x, y, z: centimetres(plane(x, y)), classification: 2 })),
    ...trees.map(([x, y, height]) => ({ x, y, z: plane(x, y) + height, classification: 5 })),
  ]);

  it('gives the heights of trees on a tilted plane to 5 cm, whatever is filtered', async () => {
    const grid = await binPoints(forest, { resolution: 1, method: 'max', aboveGround: true, classFilter: 5 });
    for (const [x, y, height] of trees) expect(Math.abs((await grid.valueAt({ x, y })) - height)).toBeLessThan(0.05);
  });

  it('puts the ground at zero, and loses no point', async () => {
    const grid = await binPoints(forest, {
      resolution: 100,
      method: 'min,max',
      aboveGround: true,
      classFilter: 2,
      groundResolution: 2,
    });
    expect(grid.points.binned).toBe(ground.length);
    expectCells([...cellsOf(grid, 'min'), ...cellsOf(grid, 'max')], [0, 0], 0.05);
  });

  it('makes the levels of a volume heights', async () => {
    const { region, points } = await voxelize(forest, {
      resolution: 5,
      zresolution: 1,
      method: 'n',
      aboveGround: true,
    });
    expect([region.bottom, region.top, points.outside]).toEqual([0, 32, 0]);
  });

  it('says so when there is no ground', async () => {
    await expect(binPoints(forest, { aboveGround: true, groundClass: 8 })).rejects.toThrow(
      /no ground points \(class 8\)/,
    );
    await expect(binPoints(columnsOf([[1, 1, 1]]), { aboveGround: true })).rejects.toThrow(/no ground points/);
  });
});

describe('--base-interpolation bilinear', () => {
  it('follows a plane between the centres of the cells', async () => {
    const region = { west: 0, east: 4, south: 0, north: 4, resolution: 1 };
    const [baseRaster] = await writeGrid(
      { region, bands: { base: centres(4, () => true).columns.z } },
      join(scratch(), 'base.tif'),
    );
    const grid = await binPoints(columnsOf([[1.2, 2.9, plane(1.2, 2.9) + 7]]), {
      resolution: 1,
      baseRaster,
      baseInterpolation: 'bilinear',
    });
    expectCells(cellsOf(grid), [7], 1e-12);
  });
});
