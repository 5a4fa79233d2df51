import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { binPoints, convertPoints, mergeShares, readGrid } from '../../../src/index.ts';
import { readAll } from '../../support/clouds.js';
import { scratch } from '../../support/helpers.js';
import { cutIntoFiles, rawScene } from '../../support/scenes.js';

const RAW = rawScene({ count: 60_000, half: 120 });
const MEANS = [{ workers: 2 }, { workers: 2, memory: 1 }];
const GROUND = { classify: 'noise,ground' };

async function inputs() {
  const [[whole], parts] = [await cutIntoFiles(RAW, 1, scratch()), await cutIntoFiles(RAW, 7, scratch())];
  return { whole, parts };
}

/** Equal arrays of this length take too long to show, so this names the first difference. */
function expectSame(actual, expected, how) {
  for (const [name, values] of Object.entries(expected)) {
    const at = values.findIndex((value, index) => !Object.is(value, actual[name][index]));
    expect([actual[name].length, at], `${name}, ${how}`).toEqual([values.length, -1]);
  }
}

describe('points are the same to the bit for any workers, budget, files and shares', () => {
  it.each([
    { ...GROUND, add: 'height_above_ground' },
    { classify: 'noise', noise: 'statistical' },
    { classify: 'noise', noise: 'radius', noiseRadius: 2, neighbours: 6 },
    { add: 'normal_z,curvature', fields: 'x,y,z,normal_z,curvature' },
    { thin: 3, keep: 'lowest', minNeighbours: 4, isolationSize: 1.5 },
    { thin2d: 2, keep: 'centroid', unique: true },
  ])('with %j', async (options) => {
    const { whole, parts } = await inputs();
    const expected = await readAll(whole, { ...options, workers: 1 });
    expect(expected.x.length).toBeGreaterThan(1000);
    for (const means of MEANS) expectSame(await readAll(whole, { ...options, ...means }), expected, means.memory);
    expectSame(await readAll(parts, options), expected, 'seven files');

    const [once, shared] = [join(scratch(), 'all.npy'), scratch()];
    await convertPoints(whole, { ...options, output: once });
    for (const share of [1, 2, 3, 4])
      await convertPoints(parts, { ...options, output: join(shared, '{name}.npy'), subset: `${share}/4` });
    expectSame(await readAll(shared), await readAll(once), 'four shares');
  });

  it.each([
    { set: ['z = z + gauss()', 'pick = random()'], seed: 3, rotate: 'z:30', translate: 'min' },
    { thin: 4, keep: 'random', seed: 3 },
  ])('with the seeded %j', async (options) => {
    const { whole, parts } = await inputs();
    const expected = await readAll(whole, { ...options, workers: 1 });
    for (const means of MEANS) expectSame(await readAll(parts, { ...options, ...means }), expected, means.memory);
    expect((await readAll(whole, { ...options, seed: 4 })).z.slice(0, 99)).not.toEqual(expected.z.slice(0, 99));
  });
});

describe('cells are the same to the bit for any workers, budget, files and shares', () => {
  it.each([
    { ...GROUND, classFilter: 2, method: 'tin,n' },
    { ...GROUND, dropNoise: true, aboveGround: true, method: 'pitfree,p95,cover2' },
    { thin: 2, method: 'mean', fill: 4 },
  ])('with %j', async (given) => {
    const { whole, parts } = await inputs();
    const folder = scratch();
    const options = { ...given, resolution: 0.4, type: 'float64', set: 'return_number = 1' };
    const cells = async (path) => {
      const { bands } = await readGrid(path);
      return Object.fromEntries(Object.entries(bands).map(([name, { data }]) => [name, data]));
    };
    const binned = async (input, more) => {
      const output = join(folder, 'out.tif');
      await binPoints(input, { ...options, ...more, output, overwrite: true });
      return cells(output);
    };
    const expected = await binned(whole, { workers: 1 });
    expectSame(await binned(whole, { workers: 2, memory: 64 }), expected, 'a small budget');
    expectSame(await binned(parts), expected, 'seven files');

    mkdirSync(join(folder, 'shares'));
    for (const share of [1, 2, 3, 4])
      await binPoints(parts, { ...options, output: join(folder, 'shares', `${share}.tif`), subset: `${share}/4` });
    await mergeShares(join(folder, 'shares'), { output: join(folder, 'merged.tif') });
    expectSame(await cells(join(folder, 'merged.tif')), expected, 'four shares');
  });
});
