import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { writeView } from '../../src/index.ts';
import { fromAddress, toAddress } from '../../src/view/browser/cloud/address.ts';
import { Camera, SIGHTS } from '../../src/view/browser/cloud/camera.ts';
import { boundsBetween, measureBetween } from '../../src/view/browser/cloud/measures.ts';
import { foldColumn, unfoldColumn } from '../../src/view/cloud/column-codec.ts';
import { Sampler } from '../../src/view/cloud/sampler.ts';
import { folderCache } from '../../src/view/server/node-cache.ts';
import { writeFile } from '../support/clouds.js';
import { scratch } from '../support/helpers.js';

const METRES = { perX: 1, perY: 1, unit: 'm' };

it('says how much of a cloud a page holds', async () => {
  const x = Float64Array.from({ length: 600_000 }, (_, at) => at % 1000);
  const output = join(scratch(), 'a.html');
  const { notes } = await writeView({ x, y: x.map((_, at) => at / 1000), z: x }, { output });
  expect(notes.at(-1)).toMatch(/^Thinned: this page holds 4\d\d,\d{3} of 600,000 points \(80 %\)\.$/);
  expect(readFileSync(output, 'utf8')).toContain(notes.at(-1));
});

it('packs any column without loss', () => {
  const decimals = fc.integer({ min: -1e9, max: 1e9 }).map((whole) => whole / 100);
  const columns = fc.oneof(fc.array(decimals), fc.array(fc.oneof(decimals, fc.double())));
  fc.assert(
    fc.property(columns, (values) => {
      const { bytes, factor } = foldColumn(Float64Array.from(values));
      const unsigned = (value) => value + 0;
      expect([...unfoldColumn(bytes, factor)].map(unsigned)).toEqual(values.map(unsigned));
    }),
  );
});

it('samples evenly, and the same however the input is cut', () => {
  const sampleIn = (size) => {
    const sampler = new Sampler(10_000, 1);
    for (let first = 0; first < 200_000; first += size)
      sampler.add([Float64Array.from({ length: size }, (_, at) => first + at)]);
    return sampler.columns()[0];
  };
  const kept = sampleIn(1000);
  expect(kept.length).toBeGreaterThan(7500);
  expect(kept.length).toBeLessThanOrEqual(10_000);
  expect(kept.filter((at) => at < 50_000).length / kept.length).toBeCloseTo(0.25, 1);
  expect(sampleIn(50_000)).toEqual(kept);
});

it('keeps a view in the address, and leaves out what is mistyped', () => {
  const pose = { target: [500_123.456, 4_000_045.63, -2], turn: 0, tilt: Math.PI / 2, distance: 12.5, isFlat: true };
  const bookmark = { pose, colour: 'a&b=#c', ramp: 'grey', range: [-1, 1e21], hidden: [7, 18] };
  expect(fromAddress(toAddress(bookmark))).toEqual(bookmark);
  expect(fromAddress('#at=1,2&from=0,0,5&range=3,1&hide=x&%')).toEqual({ hidden: [] });
});

it.each(Object.keys(SIGHTS))('fits points to the canvas from the sight %s', (sight) => {
  const points = [0, 1, 2, 3, 4].map((at) => [5e5 + 90 * at, 4e6 + ((170 * at) % 400), (37 * at) % 50]);
  const from = (pose) => new Camera(pose, METRES, 800, 500);
  const camera = from(from({ ...SIGHTS[sight], target: [0, 0, 0], distance: 1 }).fitting(points));
  const shares = points.flatMap((point) => camera.toScreen(point).map((at, axis) => Math.abs(at) / [400, 250][axis]));
  expect(Math.max(...shares)).toBeCloseTo(0.86, 6);
});

it('measures on the ground, and rounds a box outwards', () => {
  const ends = [
    [10, 50, 20],
    [10.00006, 50.00004, 15],
  ];
  expect(Object.fromEntries(measureBetween(ends, { perX: 50_000, perY: 100_000, unit: 'm' }))).toEqual({
    Distance: '7.071 m',
    Horizontal: '5.000 m',
    'Height difference': '-5.000 m',
    Slope: '-45.0° (-100.0 %)',
  });
  const corners = [
    [500_080.123, 4_000_010.987],
    [500_020.456, 4_000_030.001],
  ];
  expect(boundsBetween(corners)).toBe('500020.4,4000010.9,500080.2,4000030.1');
});

it('keeps a cache of nodes in its bound, and removes no other file', async () => {
  const folder = scratch();
  writeFile('notes.txt', 'mine'.repeat(1000), folder);
  const cache = folderCache(folder, expect.unreachable, 1000);
  for (let key = 0; key < 30; key++) await cache(String(key), async () => new Uint8Array(100));
  expect(readdirSync(folder)).toContain('notes.txt');
  expect(readdirSync(folder).length).toBeGreaterThan(8);
  expect(readdirSync(folder).length).toBeLessThanOrEqual(11);
});
