import { describe, expect, test } from 'vitest';
import { withRun } from '../../../src/base/run.ts';
import { Workspace } from '../../../src/base/workspace.ts';
import { memoryRaster } from '../../../src/raster/views.ts';
import { readPolygon } from '../../../src/region/polygon/polygon.ts';
import { Region } from '../../../src/region/region.ts';
import { fillNulls, planFill } from '../../../src/terrain/fill/fill.ts';
import { nearestData } from '../../../src/terrain/fill/nearest.ts';
import { seededRandom } from '../../support/random.js';

const MEMORY = 2 ** 28;
const hills = (x, y) => 9 * Math.sin(x / 30) * Math.cos(y / 17);
const withHoles = (x, y, level = 0) => (Math.sin(x / 7 + level) * Math.sin(y / 11) > 0.3 ? Number.NaN : hills(x, y));

/** Cells of 1 from the origin, with a band for each function of x, y and level. */
function rasterOf([cols, rows, levels = 1], ...functions) {
  const region = new Region({ west: 0, south: 0, east: cols, north: rows, cols, rows, bottom: 0, top: levels, levels });
  const bands = functions.map((valueAt, band) => ({
    name: `band ${band}`,
    type: 'float64',
    values: Float64Array.from({ length: cols * rows * levels }, (_, at) =>
      valueAt((at % cols) + 0.5, rows - (Math.floor(at / cols) % rows) - 0.5, Math.floor(at / (cols * rows))),
    ),
  }));
  return memoryRaster({ region, bands });
}

async function cellsOf(raster, band = 0, level = 0) {
  const { rows, cols } = raster.region;
  const cells = new Float64Array(rows * cols);
  await raster.read(band, level, { row: 0, col: 0, rows, cols }, cells);
  return cells;
}

const differences = (a, b) => a.filter((value, at) => !Object.is(value, b[at])).length;
const nullsIn = (cells) => cells.filter(Number.isNaN).length;

test('patches on threads give the bits of one patch', async () => {
  const raster = rasterOf([700, 530], withHoles);
  const plan = planFill(6, raster.region, MEMORY);
  const expected = await cellsOf(fillNulls(raster, [true], { ...plan, side: 1024 }));
  expect(nullsIn(expected)).toBeLessThan(nullsIn(await cellsOf(raster)) / 4);
  await withRun({ workers: 3 }, async ({ pool }) => {
    const filled = fillNulls(raster, [true], plan, { pool });
    const readers = await Promise.all([cellsOf(filled), cellsOf(filled)]);
    expect(readers.map((cells) => differences(cells, expected))).toEqual([0, 0]);
    await filled.close();
  });
});

test.each([
  [MEMORY, 6],
  [2 ** 20, 1],
])('with %d bytes, %d patches are under way at once, and each is filled once', async (memory, most) => {
  const raster = rasterOf([40, 2048], withHoles);
  const plan = planFill(2, { rows: 2048, cols: 2048 }, memory);
  const reads = { now: 0, most: 0, all: 0 };
  async function read(...given) {
    reads.most = Math.max(reads.most, ++reads.now);
    reads.all++;
    await new Promise(setImmediate);
    reads.now--;
    return raster.read(...given);
  }
  await withRun({ workers: 3 }, async ({ pool }) => {
    const filled = fillNulls({ ...raster, read }, [true], plan, { pool });
    await cellsOf(filled);
    await filled.countNulls(0);
  });
  expect(reads).toEqual({ now: 0, most, all: 8 });
});

test('a failure to read reaches the reader of that cell, and no other', async () => {
  const raster = rasterOf([20, 1024], withHoles);
  const read = (band, level, window, into) =>
    window.row > 300 ? Promise.reject(new Error('bad block')) : raster.read(band, level, window, into);
  await withRun({ workers: 2 }, async ({ pool }) => {
    const filled = fillNulls({ ...raster, read }, [true], planFill(2, raster.region, MEMORY), { pool });
    await filled.read(0, 0, { row: 0, col: 0, rows: 1, cols: 1 }, new Float64Array(1));
    await expect(cellsOf(filled)).rejects.toThrow('bad block');
    await filled.close();
  });
});

describe('a volume of two bands', () => {
  const raster = rasterOf([300, 40, 3], withHoles, withHoles);
  const fill = () => fillNulls(raster, [false, true], planFill(2, raster.region, MEMORY));

  test('is filled level by level, in the bands that are asked for', async () => {
    const level = rasterOf([300, 40], (x, y) => withHoles(x, y, 2));
    const expected = await cellsOf(fillNulls(level, [true], planFill(2, level.region, MEMORY)));
    expect(differences(await cellsOf(fill(), 1, 2), expected)).toBe(0);
    expect(differences(await cellsOf(fill(), 0, 2), await cellsOf(level))).toBe(0);
  });

  test('counts the nulls that are left, read or not', async () => {
    const filled = fill();
    let left = 0;
    for (const level of [0, 1, 2]) left += nullsIn(await cellsOf(filled, 1, level));
    expect(left).toBeGreaterThan(0);
    expect([await filled.countNulls(1), await fill().countNulls(1)]).toEqual([left, left]);
  });
});

test('no cell outside the polygon or in its hole is filled, and data there stays', async () => {
  const polygon = readPolygon('POLYGON ((200 5, 300 5, 300 35, 200 35), (250 15, 260 15, 260 20, 250 20))');
  const isInside = (x, y) => x > 200 && x < 300 && y > 5 && y < 35 && !(x > 250 && x < 260 && y > 15 && y < 20);
  const hasData = (x, y) => (x - 0.5) % 4 === 0 && (y - 0.5) % 4 === 0;
  const raster = rasterOf([320, 50], (x, y) => (hasData(x, y) ? 7 : Number.NaN));
  const expected = rasterOf([320, 50], (x, y) => (hasData(x, y) || isInside(x, y) ? 7 : Number.NaN));
  const cells = await cellsOf(fillNulls(raster, [true], planFill(5, raster.region, MEMORY), { polygon }));
  expect(differences(cells.map(Math.round), await cellsOf(expected))).toBe(0);
});

test('a reach that the budget cannot hold is refused', () => {
  expect(() => planFill(3000, { rows: 9000, cols: 9000 }, MEMORY)).toThrow(/needs more memory; give `memory: \d+`/);
});

test('the nearest data is as near as a search of all cells finds', () => {
  const [side, rim, reach, random] = [50, 8, 7, seededRandom(1)];
  const values = Float64Array.from({ length: side * side }, () => (random() < 0.006 ? 1 : Number.NaN));
  const data = [...values.keys()].filter((at) => values[at] === 1);
  const nearest = nearestData({ values, rows: side, cols: side, rim }, reach, new Workspace());
  const width = side - 2 * rim;
  const distance = (cell, at) =>
    Math.sqrt(
      ((cell % width) + rim - (at % side)) ** 2 + (Math.floor(cell / width) + rim - Math.floor(at / side)) ** 2,
    );
  const expected = Array.from(nearest, (_, cell) => Math.min(...data.map((at) => distance(cell, at))));
  expect(Array.from(nearest, (at, cell) => (at < 0 ? null : distance(cell, at)))).toEqual(
    expected.map((least) => (Math.round(least) > reach ? null : least)),
  );
});
