// Small inputs after faults that users of other gridding tools have met.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { binPoints, openGrid, readGrid, voxelize, writeGrid, writePoints } from '../../src/index.ts';
import { cellsOf, columnsOf, writeFile } from '../support/clouds.js';
import { scratch } from '../support/helpers.js';

const bin = (points, options) => binPoints(columnsOf(points), { resolution: 1, ...options });

async function lasIn(crs, point, options) {
  const path = join(scratch(), `in-${`${crs}`.replace(/\W/g, '').slice(0, 12)}.las`);
  await writePoints([columnsOf([point])], path, { crs, ...options });
  return path;
}

describe('users expect that', () => {
  it('the grid is the one asked for', async () => {
    expect((await bin([[1, 1, 1]], { bounds: [0, 0, 1000, 1000] })).region).toMatchObject({ rows: 1000, cols: 1000 });
  });

  it('neighbouring outputs line up', async () => {
    expect([(await bin([[0.3, 1, 1]])).region.west, (await bin([[10.7, 1, 1]])).region.west]).toEqual([0, 10]);
  });

  it.each([{ resolution: 1 }, { resolution: undefined }])('gridded text round-trips with %o', async (options) => {
    const grid = await binPoints(writeFile('grid.xyz', '0 0 1\n1 0 2\n0 1 3\n1 1 4\n'), {
      centered: true,
      method: 'n',
      ...options,
    });
    expect([grid.region.west, grid.region.cols, cellsOf(grid)]).toEqual([-0.5, 2, [1, 1, 1, 1]]);
  });

  it('tiles leave no seam', async () => {
    const inputs = [writeFile('a.xyz', '95 5 1\n'), writeFile('b.xyz', '105 5 1\n')];
    expect(cellsOf(await binPoints(inputs, { resolution: 30, method: 'n' }))).toEqual([2]);
  });

  it('mixed CRSs are reprojected or refused', async () => {
    // gdaltransform gives 500000.5, 4000000.5 for the second.
    const inputs = [
      await lasIn('EPSG:32617', [500000.5, 4000000.5, 1]),
      await lasIn('EPSG:4326', [-80.9999944, 36.1447226, 1]),
    ];
    expect(cellsOf(await binPoints(inputs, { resolution: 1, method: 'n', crs: 'EPSG:32617' }))).toEqual([2]);
    await expect(binPoints(inputs, { resolution: 1 })).rejects.toThrow(
      /EPSG32617.las is in EPSG:32617, but .*EPSG4326.las is in EPSG:4326/,
    );
  });

  it('a stray point costs next to nothing', async () => {
    const output = join(scratch(), 'stray.tif');
    const { region, points } = await bin(
      [
        [0, 0, 1000],
        [85, 56, 1000],
      ],
      { resolution: 0.001, memory: 64, output },
    );
    expect([region.cols, region.rows, points.binned]).toEqual([85_001, 56_001, 2]);
    expect(statSync(output).size).toBeLessThan(1e6);
  });

  it('a grid may have more than 2^31 cells', async () => {
    const output = join(scratch(), 'large.tif');
    await bin([[48_648.5, 0.5, 7]], { bounds: [0, 0, 48_649, 48_649], output });
    const grid = await openGrid(output);
    expect([await grid.get({ row: 48_648, col: 48_648 }), await grid.get({ row: 48_648, col: 48_647 })]).toEqual([
      7,
      Number.NaN,
    ]);
    await grid.close();
  });

  it('counts are true', async () => {
    expect(cellsOf(await bin([[1.5, 1.5, 0]], { bounds: [0, 0, 3, 3], method: 'n' }))).toEqual([
      0, 0, 0, 0, 1, 0, 0, 0, 0,
    ]);
  });

  it('zero is not null', async () => {
    const grid = await bin(
      [
        [0.5, 0.5, 0],
        [2.5, 0.5, 0],
      ],
      { method: 'n,mean' },
    );
    expect([cellsOf(grid, 'n'), cellsOf(grid, 'mean')]).toEqual([
      [1, 0, 1],
      [0, Number.NaN, 0],
    ]);
  });

  it('a base raster does not change the grid', async () => {
    const region = { west: 0, east: 2, south: 0, north: 1, resolution: 1 };
    const [baseRaster] = await writeGrid({ region, bands: { base: [0, 10] } }, join(scratch(), 'base.tif'));
    expect(
      cellsOf(
        await bin(
          [
            [0.5, 0.5, 5],
            [1.5, 0.5, 15],
          ],
          { resolution: 2, method: 'max', baseRaster },
        ),
      ),
    ).toEqual([5]);
  });

  it('percentiles interpolate', async () => {
    const grid = await bin(
      [1, 2, 3, 4, 100].map((z) => [0.5, 0.5, z]),
      { method: 'p50,p95' },
    );
    expect([cellsOf(grid, 'p50'), cellsOf(grid, 'p95')]).toEqual([[3], [expect.closeTo(80.8, 10)]]);
  });

  it('several attributes come at once', async () => {
    const grid = await bin([{ x: 0.5, y: 0.5, z: 0, red: 1, green: 2, blue: 3 }], {
      method: 'red_mean,green_mean,blue_mean',
    });
    expect(grid.names.map((name) => [name, ...cellsOf(grid, name)])).toEqual([
      ['red_mean', 1],
      ['green_mean', 2],
      ['blue_mean', 3],
    ]);
  });

  it('large values keep their digits', async () => {
    const { outputs } = await bin([{ x: 0.5, y: 0.5, z: 0, gps_time: 310000001.5 }], {
      method: 'gps_time_max',
      output: join(scratch(), 'time.tif'),
    });
    expect(cellsOf(await readGrid(outputs[0]))).toEqual([310000001.5]);
  });

  it('holes are filled, but not counts', async () => {
    const ring = [0, 1, 2, 3, 5, 6, 7, 8].map((at) => [(at % 3) + 0.5, Math.floor(at / 3) + 0.5, 5]);
    const grid = await bin(ring, { method: 'mean,n', fill: 1 });
    expect([grid.bands.mean.get(1, 1), grid.bands.n.get(1, 1)]).toEqual([5, 0]);
  });

  it('edges are decimal', async () => {
    expect(cellsOf(await bin([[0.3, 0.05, 1]], { bounds: [0, 0, 0.5, 0.1], resolution: 0.1, method: 'n' }))).toEqual([
      0, 0, 0, 1, 0,
    ]);
  });

  it('empty voxels are there', async () => {
    expect(
      cellsOf(
        await voxelize(
          columnsOf([
            [0.5, 0.5, 0.5],
            [0.5, 0.5, 2.5],
          ]),
          { resolution: 1, method: 'n' },
        ),
      ),
    ).toEqual([1, 0, 1]);
  });

  it('the CRS arrives, from GeoKeys and from WKT without a code', async () => {
    const custom = '+proj=laea +lat_0=50 +lon_0=11 +datum=WGS84 +units=ft';
    for (const [crs, lasVersion, expected] of [
      ['EPSG:2949', '1.2', { epsg: 2949, unit: 'metre' }],
      [custom, '1.4', { epsg: null, unit: 'foot' }],
    ]) {
      const { outputs } = await binPoints(await lasIn(crs, [1, 1, 1], { lasVersion }), {
        output: join(scratch(), 'out.tif'),
      });
      expect((await readGrid(outputs[0])).crs).toMatchObject(expected);
    }
  });
});
