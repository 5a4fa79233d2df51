import { expect, test } from 'vitest';
import { pitFreeAtCentres } from '../../../src/terrain/tin/pit-free.ts';
import { differ, naiveSurface } from '../../support/naive-surface.js';
import { seededRandom } from '../../support/random.js';
import { cellsByTiles, columnsOf, watchedSurroundings } from '../../support/tiles.js';

const crown = (x, y, at, top) => top - 0.5 * ((x - at) ** 2 + (y - 8) ** 2);
const canopy = (x, y) => Math.max(crown(x, y, 6, 22), crown(x, y, 25, 12), 0);

/** Two trees on a lawn. Every fifth pulse goes deep, and every seventh point is a later return from far above. */
const random = seededRandom(1);
const FOREST = Array.from({ length: 80 * 40 }, (_, i) => {
  const [x, y] = [0.4 * ((i % 80) + 0.6 * random()), 0.4 * (Math.floor(i / 80) + 0.6 * random())];
  return i % 7 === 0 ? [x, y, 40, 2] : [x, y, canopy(x, y) * (random() < 0.2 ? random() / 2 : 1), 1];
});

function modelOf(points, side, unit = 1) {
  const around = watchedSurroundings(columnsOf(points));
  const settings = { maxEdge: 50 / unit, resolution: 0.5 / unit, metresPerUnit: unit };
  const extent = { west: 0, south: 0, east: 32 / unit, north: 16 / unit };
  return cellsByTiles(extent, 0.5 / unit, side, (tile, ...cells) => pitFreeAtCentres(tile, around, settings, ...cells));
}

test('it is the highest of the surfaces of the first returns above each level', () => {
  const firsts = FOREST.filter((point) => point[3] === 1);
  const above = (level) => firsts.filter(([, , z]) => z >= level);
  const surfaces = [naiveSurface(firsts, 50), ...[2, 5, 10, 15, 20].map((level) => naiveSurface(above(level), 1.5, 6))];
  const expected = (x, y) => {
    const heights = surfaces.map((surface) => surface(x, y)).filter((z) => !Number.isNaN(z));
    return heights.length > 0 ? Math.max(...heights) : Number.NaN;
  };
  expect(modelOf(FOREST, 8).filter(([x, y, z]) => differ(z, expected(x, y)))).toEqual([]);
});

test('crowns have no pits, and the gap between them stays open', () => {
  const cells = modelOf(FOREST, 32);
  const tops = cells.filter(([x, y]) => canopy(x, y) > 16);
  expect(tops.length).toBeGreaterThan(100);
  expect(tops.filter(([x, y, z]) => !(z > canopy(x, y) - 1))).toEqual([]);
  expect(cells.filter(([x, y, z]) => x > 14 && x < 19 && y > 1 && y < 15 && z !== 0)).toEqual([]);
});

test('it has the same bits in any tiles, order and unit, with crowded points too', () => {
  const twins = FOREST.map(([x, y, z, returns], i) => [x + (i % 3) / 40, y, z - (i % 2), returns]);
  const heights = (...given) => modelOf(...given).map(([, , z]) => z);
  const crowded = [...FOREST, ...twins];
  const quadrupled = crowded.map(([x, y, z, returns]) => [4 * x, 4 * y, 4 * z, returns]);
  expect(heights(quadrupled.reverse(), 16, 1 / 4).map((z) => z / 4)).toEqual(heights(crowded, 32));
});

test('of points at one x and y the highest counts', () => {
  const below = FOREST.map(([x, y, z, returns]) => [x, y, z - 1, returns]);
  expect(modelOf([...below, ...FOREST], 32)).toEqual(modelOf(FOREST, 32));
});

test('without first returns there is no surface', () => {
  const later = FOREST.filter((point) => point[3] === 2);
  expect(modelOf(later, 32).filter(([, , z]) => !Number.isNaN(z))).toEqual([]);
});
