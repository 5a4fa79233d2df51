import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../support/helpers.js';

export const FIXTURES = join(ROOT, 'test', 'raster', 'fixtures');
export const fixture = (name) => join(FIXTURES, name);

/** How GDAL reads each file that make.py put in a folder. */
export function gdalAnswers(folder = FIXTURES) {
  const { files, grids } = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'));
  const withCells = ([name, answer]) => [name, { ...answer, cells: grids[answer.grid].split(' ').map(Number) }];
  return Object.fromEntries(Object.entries(files).map(withCells));
}

export function expectAsGdal(grid, { bounds, epsg, cells, tolerance }) {
  const { west, south, east, north } = grid.region;
  expect([[west, south, east, north], grid.crs?.epsg ?? null]).toEqual([bounds, epsg]);
  const ours = grid.names.flatMap((name) => [...grid.bands[name].data]);
  expect(ours.map((value, at) => (Math.abs(value - cells[at]) <= tolerance ? cells[at] : value))).toEqual(cells);
}
