import { describe, expect, test } from 'vitest';
import { groundUnder } from '../../../src/terrain/tin/ground-under.ts';
import { emptyMesh } from '../../../src/terrain/tin/mesh.ts';
import { triangulateTile } from '../../../src/terrain/tin/tile-mesh.ts';
import { tinAtCentres } from '../../../src/terrain/tin/tin.ts';
import { differ, naiveSurface } from '../../support/naive-surface.js';
import { surroundingsOf } from '../../support/surroundings.js';
import { byTiles, cellsByTiles, columnsOf, strewn, watchedSurroundings } from '../../support/tiles.js';

const square = (from, to) => ({ west: from, south: from, east: to, north: to });

function tinOf(points, extent, resolution, side, maxEdge, metresPerUnit = 1) {
  const around = watchedSurroundings(columnsOf(points));
  return cellsByTiles(extent, resolution, side, (tile, ...cells) =>
    tinAtCentres(tile, around, { maxEdge, metresPerUnit }, ...cells),
  );
}

const lattice = (side, step, from, zOf) =>
  Array.from({ length: side * side }, (_, i) => [from + (i % side) * step, from + Math.floor(i / side) * step, zOf(i)]);

const CLOUDS = {
  'even ground': strewn(1, 1500, [2, 2, 62, 62]),
  'a lake wider than a tile': strewn(2, 2500, [0, 0, 64, 64]).filter(([x, y]) => Math.hypot(x - 30, y - 34) > 19),
  'a dense patch among lone points': [...strewn(3, 3000, [33, 20, 37, 24]), ...strewn(4, 25, [0, 0, 64, 64])],
  'two surveys': [...strewn(5, 700, [0, 0, 14, 64]), ...strewn(6, 700, [50, 0, 64, 64])],
};

describe.each(Object.entries(CLOUDS))('%s', (_, points) => {
  test.each([Infinity, 40, 12])('has the surface of the whole cloud, with edges up to %d', (maxEdge) => {
    const expected = naiveSurface(points, maxEdge);
    const cells = tinOf(points, square(0, 64), 2, 16, maxEdge);
    expect(cells.filter(([x, y, z]) => differ(z, expected(x, y)))).toEqual([]);
    expect(cells.some(([, , z]) => z > 0)).toBe(true);
  });

  test('has the same bits in any tiles and any order', () => {
    expect(tinOf(points.toReversed(), square(0, 64), 1, 8, 100)).toEqual(tinOf(points, square(0, 64), 1, 64, 100));
  });

  test.each([Infinity, 6])('has the surface or the nearest point under others, with edges up to %d', (maxEdge) => {
    const surface = naiveSurface(points, maxEdge);
    const expected = (x, y) => {
      if (!Number.isNaN(surface(x, y))) return surface(x, y);
      const distance = (point) => Math.hypot(point[0] - x, point[1] - y);
      const nearest = points.reduce((a, b) => (distance(b) < distance(a) ? b : a));
      return nearest[2];
    };
    const queries = [...strewn(7, 600, [-16, -16, 80, 80]), ...points.slice(0, 50)];
    const ground = watchedSurroundings(columnsOf(points));
    const heights = byTiles(columnsOf(queries), 16, (tile, around) => {
      const own = around.gather(tile);
      const out = new Float64Array(own.count);
      groundUnder(tile, ground, { maxEdge })(own, out);
      return out;
    });
    expect(queries.filter(([x, y], i) => differ(heights[i], expected(x, y)))).toEqual([]);
  });
});

test('far from the origin, millimetres still count', () => {
  const from = 2 ** 23;
  const points = strewn(8, 800, [from, from, from + 0.25, from + 0.25]);
  const expected = naiveSurface(points, 1);
  const cells = tinOf(points, square(from, from + 0.25), 1 / 128, 1 / 8, 1);
  expect(cells.filter(([x, y, z]) => differ(z, expected(x, y)))).toEqual([]);
});

test('a lattice is cut the same way in any tiles and any order', () => {
  const points = lattice(25, 1.3, 0, (i) => (i * i) % 17);
  const cells = tinOf(points, square(0, 31), 0.5, 32, 5);
  expect(tinOf(points.toReversed(), square(0, 31), 0.5, 4, 5)).toEqual(cells);
  expect(cells.filter(([, , z]) => !(z >= 0 && z <= 16))).toEqual([]);
});

test('centres that are the points of a lattice in decimal get their heights, on the rim too', () => {
  const points = lattice(12, 1, 0, (i) => i % 7).map(([x, y, z]) => [(30 + 20 * x) / 200, (30 + 20 * y) / 200, z]);
  const centres = Float64Array.from({ length: 12 }, (_, i) => 0.1 + (i + 0.5) * 0.1);
  const out = new Float64Array(144);
  tinAtCentres(square(0, 2), surroundingsOf(columnsOf(points)), { maxEdge: 1 }, centres, centres, out);
  expect(centres.at(-1)).toBeGreaterThan(points.at(-1)[0]);
  expect(points.filter(([, , z], i) => differ(z, out[i]))).toEqual([]);
});

test('centres on the corners and edges of a lone triangle are on it', () => {
  const cells = tinOf(lattice(2, 2, 0.5, (i) => 2 * i).slice(0, 3), square(0, 3), 1, 2, 10);
  expect(cells.map(([, , z]) => z)).toEqual([4, Number.NaN, Number.NaN, 2, 3, Number.NaN, 0, 1, 2]);
});

test('of points at one x and y the lowest counts, in a pile beside the tile too', () => {
  const points = strewn(9, 12, [0, 0, 32, 32]);
  const piles = points.flatMap(([x, y, z]) => Array.from({ length: 500 }, (_, i) => [x, y, z + ((i + 250) % 500)]));
  expect(tinOf(piles, square(0, 32), 1, 8, 50)).toEqual(tinOf(points, square(0, 32), 1, 8, 50));
});

test.each([
  ['no points', [], Number.NaN],
  ['one place', Array(100).fill([1.5, 1.5, 7]), 7],
  ['a line', [0.5, 1.5, 2.5].map((at) => [at, at, 7]), 7],
])('%s: there is no surface, but there may be a nearest point', (_, points, nearest) => {
  expect(tinOf(points, square(0, 4), 1, 2, Infinity).map(([, , z]) => z)).toEqual(Array(16).fill(Number.NaN));
  const out = new Float64Array(1);
  groundUnder(square(4, 8), surroundingsOf(columnsOf(points)), { maxEdge: Infinity })(columnsOf([[5, 6, 0]]), out);
  expect(out[0]).toBe(nearest);
});

test('in dense ground only a thin margin is read', () => {
  const around = watchedSurroundings(columnsOf(strewn(10, 90_000, [0, 0, 96, 96])));
  triangulateTile(square(32, 64), around, square(-300, 400), emptyMesh('tile'));
  expect(around.shown).toBeLessThan(0.25 * around.gathered);
});

test('a tile in a lake keeps little more than the shore', () => {
  const points = strewn(11, 120_000, [0, 0, 64, 64]).filter(([x, y]) => Math.hypot(x - 32, y - 32) > 14);
  const { mesh } = triangulateTile(
    square(24, 40),
    watchedSurroundings(columnsOf(points)),
    square(-300, 400),
    emptyMesh('tile'),
  );
  expect(mesh.edgeCount / 6).toBeLessThan(points.length / 10);
});

describe('where a unit is 50 m, so that the reach is 6', () => {
  const settings = { maxEdge: 3, metresPerUnit: 50 };
  // The shores are straight, and so lined with flat triangles that points on the other shore undo.
  const shores = [...strewn(12, 500, [0, 0, 5, 32]), ...strewn(13, 500, [11.5, 0, 16, 32])];

  test('flat triangles on a shore do not depend on the tiles', () => {
    const inTiles = (side) => tinOf(shores, { west: 4, south: 0, east: 6, north: 32 }, 1 / 16, side, 3, 50);
    const [small, large] = [inTiles(1), inTiles(32)];
    expect(large.filter(([, , z], i) => !Object.is(z, small[i][2]))).toEqual([]);
  });

  test('the nearest ground counts up to half the reach', () => {
    const out = new Float64Array(2);
    const queries = columnsOf([
      [3, 0, 0],
      [3, 0.1, 0],
    ]);
    groundUnder(square(0, 4), surroundingsOf(columnsOf([[0, 0, 7]])), settings)(queries, out);
    expect([...out]).toEqual([7, Number.NaN]);
  });
});
