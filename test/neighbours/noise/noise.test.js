import { describe, expect, test } from 'vitest';
import { sparsePoints } from '../../../src/neighbours/noise/radius.ts';
import { meanNeighbourDistances } from '../../../src/neighbours/noise/statistical.ts';
import { HIGH_NOISE, LOW_NOISE } from '../../../src/points/classes.ts';
import { AWKWARD_CLOUDS, bruteNearest } from '../../support/brute-force.js';
import { byTiles, columnsOf, strewn } from '../../support/tiles.js';

const inTiles = (points, side, answer) =>
  byTiles(columnsOf(points), side, (tile, around) => answer(around.gather(tile), around));

describe.each(Object.entries(AWKWARD_CLOUDS))('%s', (_, points) => {
  test.each([{ neighbours: 8 }, { neighbours: 40 }, { neighbours: 3, reach: 4 }])('mean distances, %j', (settings) => {
    const expected = points.map((point) => {
      const others = bruteNearest(points, point, settings.neighbours + 1, settings.reach).slice(1);
      return others.reduce((sum, [distance]) => sum + distance, 0) / others.length;
    });
    for (const side of [8, 2 ** 24]) {
      expect(inTiles(points, side, (...given) => meanNeighbourDistances(...given, settings).means)).toEqual(expected);
    }
  });

  test('points with too few others within a radius', () => {
    const kindsIn = (side) => inTiles(points, side, (...given) => sparsePoints(...given, { neighbours: 4, radius: 4 }));
    const kinds = kindsIn(8);
    expect(kinds.map(Boolean)).toEqual(points.map((point) => bruteNearest(points, point, 5, 4).length < 5));
    expect(kindsIn(2 ** 24)).toEqual(kinds);
  });
});

test('noise under the ground is low, and noise over it high', () => {
  const points = [[8, 8, -20], [12, 4, 30], ...strewn(1, 900, [0, 0, 16, 16], (x) => x / 2)];
  const sparse = inTiles(points, 8, (...given) => sparsePoints(...given, { neighbours: 2, radius: 3 }));
  expect(sparse).toEqual([LOW_NOISE, HIGH_NOISE, ...Array(900).fill(0)]);
  const kinds = inTiles(points, 8, (...given) => meanNeighbourDistances(...given, { neighbours: 8 }).kinds);
  expect(kinds.slice(0, 2)).toEqual([LOW_NOISE, HIGH_NOISE]);
});
