import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { binPoints, convertPoints, voxelize, writeIndex } from '../../src/index.ts';
import { cellsOf, columnsOf, readAll, withHeaderBounds, writeFile } from '../support/clouds.js';
import { pointbin, sample, scratch } from '../support/helpers.js';

const LAS = readFileSync(sample('format1.las'));

async function sceneTiles(size = 50) {
  const folder = scratch();
  const { outputs } = await convertPoints(sample('scene.laz'), { output: join(folder, '{x}_{y}.las'), tile: size });
  return { folder, outputs };
}

describe('a grid sized from the data', () => {
  it('loses no point and has no spare row, whatever lies on its edges', async () => {
    const coordinate = fc.integer({ min: -40, max: 40 });
    const points = fc.array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(
      points,
      fc.constantFrom(1, 2, 3, 7, 25),
      fc.constantFrom(0, 4_000_000),
      async (steps, size, origin) => {
        const decimal = (step) => Number((origin + step / 10).toFixed(1));
        const grid = await voxelize(columnsOf(steps.map((point) => point.map(decimal))), {
          resolution: size / 10,
          method: 'n',
        });
        const count = (axis, sign) => {
          const cells = steps.map((point) => Math.floor((sign * (10 * origin + point[axis])) / size));
          return Math.max(...cells) - Math.min(...cells) + 1;
        };
        expect([grid.points.binned, grid.region.cols, grid.region.rows, grid.region.levels]).toEqual([
          steps.length,
          count(0, 1),
          count(1, -1),
          count(2, 1),
        ]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it.each([
    ['too small', [500_001, 4_000_001, 500_002, 4_000_002], true],
    ['elsewhere', [0, 0, 10, 10], true],
    ['too wide', [499_900, 3_999_900, 500_500, 4_000_500], false],
    ['absurd', [-2e9, -2e9, 2e9, 2e9], true],
  ])('is right when the bounds in the header are %s', async (_, bounds, rereads) => {
    const options = { resolution: 2, method: 'n,max' };
    const [honest, lying] = [await binPoints(LAS, options), await binPoints(withHeaderBounds(LAS, bounds), options)];
    expect([lying.region, lying.points.binned, cellsOf(lying, 'max')]).toEqual([
      honest.region,
      1000,
      cellsOf(honest, 'max'),
    ]);
    expect(lying.warnings.some((warning) => warning.includes('are not those of the points'))).toBe(rereads);
  });

  it('shows both extents when no point lands in a given grid', async () => {
    const { warnings } = await binPoints(columnsOf([[50, 60, 1]]), { bounds: [0, 0, 10, 10], resolution: 1 });
    expect(warnings).toEqual([
      expect.stringMatching(/covers x 0 to 10, y 0 to 10; the points cover x 50 to 50, y 60 to 60/),
    ]);
  });

  it('warns of binned noise', async () => {
    const { warnings } = await binPoints(columnsOf([{ x: 1, y: 1, z: 1, classification: 7, withheld: 1 }]), {
      resolution: 1,
    });
    expect(warnings).toEqual([expect.stringContaining('noise'), expect.stringContaining('withheld')]);
  });
});

describe('a collection of tiles', () => {
  const window = { bounds: [500_010, 4_000_010, 500_040, 4_000_040], resolution: 1, method: 'n,p95' };

  it('gives the raster of the whole cloud, from a folder, a glob or a list', async () => {
    const { folder, outputs } = await sceneTiles();
    const options = { resolution: 3, method: 'p95' };
    const whole = cellsOf(await binPoints(sample('scene.laz'), options));
    for (const input of [folder, join(folder, '**', '*.las'), `@${writeFile('list.txt', outputs.join('\r\n'))}`]) {
      expect(cellsOf(await binPoints(input, options))).toEqual(whole);
    }
  });

  it('does not decode the tiles that the grid misses, nor open them with an index', async () => {
    const { folder, outputs } = await sceneTiles();
    const direct = await binPoints(folder, window);
    expect(direct.points.read).toBeLessThan(146_475 / 8);
    const index = join(folder, 'tiles.geojson');
    await writeIndex(folder, { output: index });
    for (const path of outputs.filter((name) => !name.endsWith('500000_4000000.las'))) rmSync(path);
    expect(cellsOf(await binPoints(index, window), 'p95')).toEqual(cellsOf(direct, 'p95'));
  });

  it('names a broken tile, or skips and counts it', async () => {
    const { folder, outputs } = await sceneTiles();
    writeFileSync(outputs[3], 'LASF and then nothing');
    await expect(binPoints(folder, { resolution: 5 })).rejects.toThrow(outputs[3]);
    expect((await binPoints(folder, { resolution: 5, ignoreBroken: true })).brokenInputs).toBe(1);
  });

  it('loses no point of a tile whose header is wrong, and refuses it in a share', async () => {
    const { folder, outputs } = await sceneTiles();
    // Bounds that hold the first and the last point pass the check on opening.
    const { x, y } = await readAll(outputs.at(-1));
    const bounds = [Math.min, Math.max].flatMap((pick) => [x, y].map((values) => pick(values[0], values.at(-1))));
    writeFileSync(outputs.at(-1), withHeaderBounds(readFileSync(outputs.at(-1)), bounds));
    const options = { resolution: 0.25, method: 'median' };
    expect(cellsOf(await binPoints(folder, options))).toEqual(cellsOf(await binPoints(sample('scene.laz'), options)));
    await expect(binPoints(folder, { ...options, subset: '1/2' })).rejects.toThrow(/`scan` \(pointbin index/);
  });

  it.skipIf(process.platform === 'win32')('may be 5,000 files where 256 can be open', () => {
    const folder = scratch();
    for (let at = 0; at < 5000; at++) writeFileSync(join(folder, `${at}.las`), LAS.subarray(0, 5000));
    const args = ['grid', folder, '-o', join(scratch(), 'all.tif'), '--ignore-broken', '--json', '--resolution', '5'];
    const { stdout } = pointbin(args, { shellPrefix: 'ulimit -n 256' });
    expect(JSON.parse(stdout).points.binned).toBe(5000 * Math.floor((5000 - LAS.readUInt32LE(96)) / 28));
  });
});

it.each([
  ['near its first point', 0],
  ['with a point beyond the first guess', 40_000],
])('large text %s gets the grid of its points', async (_, far) => {
  const lines = Array.from({ length: 1500 }, (_, at) => `${500_000 + (at % 50)}.5 ${4_000_000 + (at % 30)}.5 1\n`);
  const path = writeFile('points.xyz', `${lines.join('').repeat(1000)}${500_060 + far} 4000000.5 7\n`);
  let [starts, before] = [0, Infinity];
  const onProgress = ({ stage, points }) => {
    if (stage !== 'binning' && stage !== 'scanning') return;
    [starts, before] = [starts + (points < before), points];
  };
  const grid = await binPoints(path, { resolution: 1, method: 'sum', onProgress });
  expect(grid.region).toMatchObject({ west: 500_000, east: 500_061 + far, south: 4_000_000, north: 4_000_030 });
  expect([cellsOf(grid).reduce((a, b) => a + b), await grid.valueAt({ x: 500_060 + far, y: 4_000_000.5 })]).toEqual([
    1_500_007, 7,
  ]);
  expect(starts > 1).toBe(far > 0);
});
