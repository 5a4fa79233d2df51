import { describe, expect, test } from 'vitest';
import { nearestTo } from '../../../src/neighbours/search/nearest.ts';
import { visitNeighbourhoods } from '../../../src/neighbours/search/neighbourhoods.ts';
import { AWKWARD_CLOUDS, bruteNearest } from '../../support/brute-force.js';
import { surroundingsOf } from '../../support/surroundings.js';
import { byTiles, columnsOf, strewn, watchedSurroundings } from '../../support/tiles.js';

function nearestOf(queries, others, side, radius) {
  const cloud = watchedSurroundings(columnsOf(others));
  return byTiles(columnsOf(queries), side, (tile, around) => {
    const carried = (piece) => [piece.returns, piece.z];
    const { distances, values } = nearestTo(around.gather(tile), cloud, { radius, carried, width: 2 });
    return Array.from(distances, (distance, i) => [distance, values[0][i], values[1][i]]);
  });
}

describe.each(Object.entries(AWKWARD_CLOUDS))('%s', (_, points) => {
  const others = points.map(([x, y, z], i) => [x, y, z, i % 251]);
  // Whole numbers are equally near to several points of the lattice.
  const queries = [...strewn(8, 150, [-40, -40, 70, 70]).map((point) => point.map(Math.round)), ...points.slice(-20)];

  test.each([Infinity, 6, 0])('gives the values of the nearest point within %d', (radius) => {
    const expected = queries.map((query) => {
      const [distance, point] = bruteNearest(others, query, 1, radius)[0] ?? [];
      return point ? [distance, point[3], point[2]] : Array(3).fill(Number.NaN);
    });
    expect(nearestOf(queries, others, 16, radius)).toEqual(expected);
  });
});

test('an empty cloud has no nearest point', () => {
  expect(nearestOf([[1, 2, 3]], [], 16)).toEqual([Array(3).fill(Number.NaN)]);
});

test('a cloud far larger than the queries is searched in portions, and the first of equals stays', () => {
  const once = strewn(9, 50_000, [0, 0, 1, 1], () => 0);
  const others = [1, 2, 3].flatMap((copy) => once.map((point) => [...point, copy]));
  const queries = strewn(10, 5, [0, 0, 1, 1], () => 5);
  const expected = queries.map((query) => [bruteNearest(once, query, 1)[0][0], 1, 0]);
  expect(nearestOf(queries, others, 1)).toEqual(expected);
});

test('in an even cloud only a thin margin is read', () => {
  const around = watchedSurroundings(columnsOf(strewn(11, 90_000, [0, 0, 96, 96], () => 0)));
  const own = around.gather({ west: 32, south: 32, east: 64, north: 64 });
  visitNeighbourhoods(own, around, { count: 9 }, () => {});
  expect(around.shown).toBeLessThan(1.25 * own.count);
});

test('nothing is read beyond the radius', () => {
  const around = watchedSurroundings(columnsOf(strewn(12, 1000, [5.001, 0, 9, 9])));
  nearestTo(columnsOf([[0, 4, 0]]), around, { radius: 5 });
  expect(around.shown).toBe(0);
});

test('a pile is not searched point by point', () => {
  const zeros = new Float64Array(300_000);
  const pile = { count: zeros.length, x: zeros, y: zeros, z: zeros };
  const around = { ...surroundingsOf(columnsOf([[0, 0, 0]])), scan: (_, visit) => visit(pile) };
  let total = 0;
  visitNeighbourhoods(pile, around, { count: 9 }, (_, { count }) => {
    total += count;
  });
  expect(total).toBe(9 * pile.count);
});
