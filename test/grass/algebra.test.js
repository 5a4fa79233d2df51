import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { mapcalc, readGrid, writeGrid } from '../../src/index.ts';
import { algebraInputs } from '../fixtures/grass/algebra.js';
import { disagreements } from '../support/algebra.js';
import { cellsOf } from '../support/clouds.js';
import { grassSession } from '../support/grass-session.js';
import { scratch, seededRandom } from '../support/helpers.js';

const N = Number.NaN;

it.each(['2d', '3d'])("hundreds of expressions have GRASS's cells and types in %s", async (kind) => {
  const answers = JSON.parse(
    gunzipSync(readFileSync(new URL(`../fixtures/grass/algebra-${kind}.json.gz`, import.meta.url))),
  );
  expect(answers.length).toBeGreaterThan(400);
  expect(await disagreements(algebraInputs(1, kind === '3d'), answers, kind === '3d')).toEqual([]);
});

describe('r-mapcalc', () => {
  async function session() {
    const run = grassSession();
    await run.raster('a', ['7 8 * -7']);
    await run.raster('b', ['2 0 1 2']);
    await run('g-region raster=a');
    return run;
  }

  it('gives null for a remainder of zero, and does not overflow in a median', async () => {
    const run = await session();
    await run("r-mapcalc 'c = a % b; d = median(2147483647, 2147483645)'");
    expect([await run.cells('c'), (await run.cells('d'))[0]]).toEqual([[1, N, N, -1], 2147483646]);
  });

  it('runs the statements of a file in order, through the mask', async () => {
    const run = await session();
    run.write('script.txt', 'c = a + \\\r\n b\r\nd = c * 2\r\n');
    await run('r-mask raster=b maskcats=2');
    await run('r-mapcalc file=script.txt');
    expect(await run.cells('d')).toEqual([18, N, N, -10]);
  });

  it('points at the column of a syntax error, and runs no text as code', async () => {
    const run = await session();
    await expect(run("r-mapcalc 'c = a + * b'")).rejects.toThrow(/at character 9/);
    await expect(run("r-mapcalc 'c = constructor(1)'")).rejects.toThrow(/constructor/);
  });
});

describe('mapcalc', () => {
  const region = { west: 0, east: 900, south: 0, north: 700, resolution: 1 };

  it('reads neighbours across its blocks, for any workers and budget', async () => {
    const random = seededRandom(2);
    const [values, path] = [new Float64Array(630_000).map(random), join(scratch(), 'a.tif')];
    await writeGrid({ region, bands: { a: values } }, path);
    const expected = [...values].map((value, at) => (at % 900 > 1 ? (values[at + 898] ?? N) - value : N));
    for (const means of [{ workers: 1 }, { workers: 2, memory: 4 }]) {
      const output = join(scratch(), 'c.tif');
      await mapcalc('c = a[1,-2] - a', { maps: { a: path }, output, ...means });
      const cells = cellsOf(await readGrid(output));
      expect(expected.findIndex((value, at) => !Object.is(value, cells[at]))).toBe(-1);
    }
  });

  it.each([
    ['EPSG:32617', 'EPSG:32618'],
    ['EPSG:26917+5703', 'EPSG:26917+6360'],
  ])('does not subtract %s from %s', async (...systems) => {
    const [a, b] = systems.map((crs) => ({
      region: { ...region, resolution: 100 },
      crs,
      bands: { z: Array(63).fill(1) },
    }));
    await expect(mapcalc('c = a - b', { maps: { a, b } })).rejects.toMatchObject({ code: 'CRS' });
  });
});
