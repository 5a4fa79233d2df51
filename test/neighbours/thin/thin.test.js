// With enough points for several tiles, and cells that lie across the tiles' edges.
import { expect, it } from 'vitest';
import { columnsOf, randomPoints, readAll } from '../../support/clouds.js';

const POINTS = randomPoints(1, 130_000, 100).map(({ x, y, z }, index) => ({ x, y, z, index }));
const SIZE = 0.7;
/** In whole hundredths. A cell owns its west, north and bottom edges. */
const cellOf = ({ x, y, z }) => [x, -y, z].map((value) => Math.floor(Math.round(100 * value) / 70));
const kept = async (options) => (await readAll(columnsOf(POINTS), { ...options, memory: 1 })).index;

const CELLS = new Map();
for (const point of POINTS) CELLS.set(`${cellOf(point)}`, [...(CELLS.get(`${cellOf(point)}`) ?? []), point]);

it.each([
  ['first', (points) => points[0]],
  ['highest', (points) => points.reduce((best, point) => (point.z > best.z ? point : best))],
])('each voxel keeps its %s point', async (keep, pick) => {
  const expected = [...CELLS.values()].map((points) => pick(points).index).sort((a, b) => a - b);
  expect(await kept({ thin: SIZE, keep })).toEqual(expected);
});

it('neighbours count across the edges', async () => {
  const steps = [-1, 0, 1].flatMap((x) => [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z) => [x, y, z])));
  const around = ([col, row, level]) =>
    steps.reduce((sum, [x, y, z]) => sum + (CELLS.get(`${col + x},${row + y},${level + z}`)?.length ?? 0), 0);
  const expected = POINTS.filter((point) => around(cellOf(point)) > 10).map(({ index }) => index);
  expect(await kept({ minNeighbours: 10, isolationSize: SIZE })).toEqual(expected);
});
