import { describe, expect, test } from 'vitest';
import { ISOLATED_REACH_METRES, isolatedPoints } from '../../../src/neighbours/noise/isolated.ts';
import { HIGH_NOISE, LOW_NOISE } from '../../../src/points/classes.ts';
import { byTiles, columnsOf, strewn, watchedSurroundings } from '../../support/tiles.js';

const METRES = { metresPerUnit: 1 };
const land = (x, y) => 0.1 * x + Math.sin(y / 9);
const over = (x, y, height) => [x, y, land(x, y) + height];
const kindsOf = (points, side = 32, units = METRES) =>
  byTiles(columnsOf(points), side, (tile, around) => isolatedPoints(around.gather(tile), around, units));
const flagged = (points) => kindsOf(points).flatMap((kind, i) => (kind ? [points[i]] : []));

describe.each([0.25, 4])('at %d points a square metre', (density) => {
  const ground = strewn(1, 6400 * density, [0, 0, 80, 80], land);
  const flock = [0, 1, 2, 3].map((i) => over(60 + i / 2, 31 + i / 2, 45));
  const high = [over(10, 10, 25), over(40, 70, 900), over(-15, 40, 70), ...flock];
  const low = [over(32, 32, -12), over(70, 10, -300), over(70.3, 10, -300.2)];
  const noisy = [...high, ...low, ...ground];
  const expected = [...high.map(() => HIGH_NOISE), ...low.map(() => LOW_NOISE), ...ground.map(() => 0)];

  test.each([16, 128])('birds, flocks and echoes are found in tiles of %d', (side) => {
    expect(kindsOf(noisy, side)).toEqual(expected);
  });

  test('units do not matter', () => {
    const inFeet = noisy.map((point) => point.map((value) => value / 0.3048));
    expect(kindsOf(inFeet, 128, { metresPerUnit: 0.3048 })).toEqual(expected);
    const inMillimetres = noisy.map(([x, y, z]) => [x, y, 1000 * z]);
    expect(kindsOf(inMillimetres, 128, { metresPerUnit: 1, metresPerZUnit: 0.001 })).toEqual(expected);
  });

  test.each([0.5, 3, 7])('a wire with a point every %d m is spared to its ends', (step) => {
    const xs = Array.from({ length: 80 / step }, (_, i) => step * i);
    const wire = xs.map((x) => over(x, 20 + x / 3, 25 + (x - 40) ** 2 / 360));
    expect(flagged([...wire, ...ground])).toEqual([]);
  });

  test('a crown of a dozen points is spared', () => {
    const crown = strewn(2, 12, [36, 36, 44, 44], (x, y, random) => land(x, y) + 18 + 8 * random());
    expect(flagged([...crown, ...ground])).toEqual([]);
  });

  test('a ragged rim, lone echoes of a lake and a point far off are spared', () => {
    expect(flagged([...strewn(3, 12, [80, 0, 160, 80], land), [5000, 0, 0], ...ground])).toEqual([]);
  });

  test('the few points that reach the floor of a forest are spared', () => {
    const canopy = strewn(4, 6400 * density, [0, 0, 80, 80], (x, y, random) => land(x, y) + 15 + 15 * random());
    const floor = Array.from({ length: 196 }, (_, i) => over(1 + 6 * (i % 14), 1 + 6 * Math.floor(i / 14), 0));
    expect(flagged([...canopy, ...floor])).toEqual([]);
  });
});

test('under dense, bare ground a few metres are enough', () => {
  const echo = over(10, 10, -3);
  expect(flagged([echo, ...strewn(5, 4000, [0, 0, 20, 20], land)])).toEqual([echo]);
});

test('the peaks and valleys of a very sparse cloud are spared', () => {
  expect(flagged(strewn(6, 900, [0, 0, 450, 450], (x, y) => 40 * Math.sin(x / 40) * Math.sin(y / 40)))).toEqual([]);
});

test('nothing is read beyond the reach', () => {
  const lone = [0, 0, 500];
  const around = watchedSurroundings(columnsOf([lone, ...strewn(7, 100, [ISOLATED_REACH_METRES + 0.01, 0, 120, 9])]));
  const counts = new Set();
  const scan = (rect, visit) =>
    around.scan(rect, (piece) => {
      counts.add(piece.count);
      visit(piece);
    });
  expect([...isolatedPoints(columnsOf([lone]), { ...around, scan }, METRES)]).toEqual([0]);
  expect([...counts]).toEqual([1]);
});
