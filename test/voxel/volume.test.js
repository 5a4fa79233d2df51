import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { binPoints, openGrid, readGrid, voxelize } from '../../src/index.ts';
import { cellsOf, columnsOf, expectCells } from '../support/clouds.js';
import { sample, scratch } from '../support/helpers.js';

const POINTS = columnsOf([
  [0.5, 1.5, 10.5],
  [0.5, 1.5, 10.7],
  [2.5, 0.5, 12.5],
]);

describe('a volume', () => {
  it("has counts that sum to the raster's, and proportions that sum to 1", async () => {
    const volume = await voxelize(sample('scene.laz'), {
      resolution: 0.5,
      zresolution: 4,
      method: 'n,proportional_n,proportional_sum',
    });
    const counts = cellsOf(await binPoints(sample('scene.laz'), { resolution: 0.5, method: 'n' }));
    const columnSums = (band) =>
      volume.bands[band].data.reduce(
        (sums, value, at) => sums.fill(sums[at % counts.length] + value, at % counts.length, (at % counts.length) + 1),
        counts.map(() => 0),
      );
    expect(columnSums('n')).toEqual(counts);
    for (const band of ['proportional_n', 'proportional_sum'])
      expectCells(
        columnSums(band),
        counts.map((count) => count / count),
        1e-12,
        band,
      );
  });

  it('is read from its file by index, coordinate, level, column and block', async () => {
    const { outputs } = await voxelize(POINTS, { resolution: 1, method: 'n,max', output: join(scratch(), 'v.tif') });
    expect(outputs.map((path) => basename(path))).toEqual(['v_n.tif', 'v_max.tif']);
    const volume = await openGrid(outputs[0]);
    expect([await volume.get({ level: 0, row: 0, col: 0 }), await volume.valueAt({ x: 2.1, y: 0.9, z: 12 })]).toEqual([
      2, 1,
    ]);
    expect([...(await volume.column({ row: 1, col: 2 }))]).toEqual([0, 0, 1]);
    expect([...(await volume.level(2)).data]).toEqual([0, 0, 0, 0, 0, 1]);
    expect((await volume.block({ level: 1, row: 1, col: 1 })).shape).toEqual([2, 1, 2]);
    await volume.close();
  });

  it('lists only its occupied voxels in CSV, even those whose sum is 0', async () => {
    const { outputs } = await voxelize(
      { ...POINTS, a: [1, -1, 4] },
      { resolution: 1, method: 'a_sum', output: join(scratch(), 'v.csv') },
    );
    expect(readFileSync(outputs[0], 'utf8')).toBe('x,y,z,a_sum\n0.5,1.5,10.5,0\n2.5,0.5,12.5,4\n');
  });

  it('reads back from 3D ASCII', async () => {
    const { outputs } = await voxelize(POINTS, {
      resolution: 1,
      method: 'max',
      type: 'float64',
      output: join(scratch(), 'v.asc'),
    });
    const [stored, binned] = [await readGrid(outputs[0]), await voxelize(POINTS, { resolution: 1, method: 'max' })];
    expect([stored.region, cellsOf(stored)]).toEqual([binned.region, cellsOf(binned)]);
  });
});

it('a VTK image has its corner, its spacing, and its voxels from the south', async () => {
  const output = join(scratch(), 'counts.vti');
  await voxelize(POINTS, {
    output,
    bounds: [-1, 0, 3, 2],
    zbounds: [10, 14],
    resolution: 1,
    zresolution: 2,
    method: 'n',
  });
  const file = readFileSync(output);
  expect(`${file}`).toContain('WholeExtent="0 4 0 2 0 2" Origin="-1 0 10" Spacing="1 1 2"');
  const start = file.indexOf('_', file.indexOf('<AppendedData')) + 9;
  const counts = Array.from({ length: 16 }, (_, at) => file.readInt32LE(start + 4 * at));
  expect(counts.join('')).toBe('0000020000010000');
});
