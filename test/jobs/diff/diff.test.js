import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { convertPoints, diffInputs, writeGrid } from '../../../src/index.ts';
import { columnsOf, randomPoints } from '../../support/clouds.js';
import { pointbin, sample, scratch } from '../../support/helpers.js';

const POINTS = randomPoints(1, 30_000, 100);
const changed = (changes) => POINTS.map((point, at) => ({ ...point, ...changes[at]?.(point) }));
const diff = (a, b, options) => diffInputs(columnsOf(a), columnsOf(b), { only: 'data', ...options });

describe('two clouds', () => {
  it('are the same in any format', async () => {
    expect((await diffInputs(sample('format7.las'), sample('format7.laz'))).same).toBe(true);
    expect((await diffInputs(sample('format0.las'), sample('strip.spoc'), { fields: 'x,y,z' })).same).toBe(true);
  });

  it('differ at the places that were changed, beyond the tolerance', async () => {
    const other = changed({ 4: ({ z }) => ({ z: z + 0.5 }), 29999: () => ({ intensity: Number.NaN }) });
    const differing = async (options) =>
      (await diff(POINTS, other, options)).fields.flatMap(({ name, first }) => first.map(({ point }) => [name, point]));
    expect(await differing()).toEqual([
      ['z', 5],
      ['intensity', 30_000],
    ]);
    expect(await differing({ tolerance: 0.6 })).toEqual([['intensity', 30_000]]);
    expect(await differing({ tolerance: 0.4 })).toHaveLength(2);
    expect(await differing({ fields: 'x,y' })).toEqual([]);
  });

  it('differ if one is longer', async () => {
    expect((await diff(POINTS, POINTS.slice(0, -1))).same).toBe(false);
  });

  it.each([{}, { memory: 1 }, { tolerance: 0.002, memory: 1 }])(
    'in any order pair each point once, with %j',
    async (means) => {
      const nudged = POINTS.map((point) => ({ ...point, x: point.x + (means.tolerance ?? 0) / 2 })).toReversed();
      const options = { unordered: true, ...means };
      expect((await diff(POINTS, nudged, options)).same).toBe(true);
      const { unmatched } = await diff(POINTS, nudged.with(0, nudged[1]), options);
      expect([unmatched[0].count, unmatched[1].count, unmatched[0].first[0].point]).toEqual([1, 1, 30_000]);
    },
  );

  it('differ in their headers by a CRS', async () => {
    const output = join(scratch(), 'other.las');
    await convertPoints(sample('format6.las'), { output, inputCrs: 'EPSG:32618' });
    expect((await diffInputs(sample('format6.las'), output)).header).toHaveLength(1);
    expect((await diffInputs(sample('format6.las'), output, { only: 'data' })).same).toBe(true);
  });
});

it('the command exits with 0, 1 or 2, and shows the first places', async () => {
  const cwd = scratch();
  const region = { west: 0, east: 2, south: 0, north: 1, resolution: 1 };
  await writeGrid({ region, bands: { z: [1, 2] } }, join(cwd, 'a.tif'));
  await writeGrid({ region, bands: { z: [1, 2.25] } }, join(cwd, 'b.tif'));
  const run = (line) => pointbin(['diff', ...line.split(' ')], { cwd });
  const lines = [
    'a.tif b.tif --tolerance 0.25',
    'a.tif b.tif',
    'a.tif c.tif',
    'a.tif --nothing',
    `a.tif ${sample('format0.las')}`,
  ];
  expect(lines.map((line) => run(line).status)).toEqual([0, 1, 2, 2, 2]);
  expect(run('a.tif b.tif').stdout).toContain('2.25');
});
