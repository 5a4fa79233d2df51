// The binning commands against real GRASS, and against the expected grids of its own tests.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readGrid } from '../../src/index.ts';
import { asciiCells, cellsOf, commandsIn, expectCells, writeFile } from '../support/clouds.js';
import { seededRandom } from '../support/helpers.js';
import { corpus, grass, python } from '../support/peers.js';

const METHODS = 'n,min,max,range,sum,mean,stddev,variance,coeff_var,median,percentile,skewness,trimmean'.split(',');
const parametersOf = (method) => ({ percentile: ' pth=30', trimmean: ' trim=15' })[method] ?? '';

/** A fifth of the coordinates are on edges of cells of 0.5 or 0.1, the region's own among them. */
function pointsText(seed, count) {
  const random = seededRandom(seed);
  const along = (size) =>
    random() < 0.2 ? (Math.round(random() * size * 2) / 2).toFixed(1) : (random() * (size + 1) - 0.5).toFixed(3);
  // Heights stay off the level boundaries, where GRASS counts twice.
  return Array.from(
    { length: count },
    () => `${along(12)}|${along(9)}|${(random() * 7).toFixed(3)}7|${(random() * 90 + 5).toFixed(2)}\n`,
  ).join('');
}

describe('r-in-xyz', () => {
  it.each([
    ['res=0.5', ''],
    ['nsres=0.7 ewres=0.1', ' value_column=4 vscale=0.5 vrange=45,4 zscale=2 zrange=1,12'],
  ])('equals r.in.xyz in every cell, for all 13 methods, at %s%s', async (resolution, more) => {
    const run = commandsIn();
    writeFile('points.txt', pointsText(1, 2500), run.folder);
    const region = `n=9 s=0 e=12 w=0 ${resolution}`;
    const steps = METHODS.map(
      (method) =>
        `r.in.xyz points.txt out=${method} method=${method} type=DCELL${parametersOf(method)}${more}; r.out.ascii ${method} out=${method}.txt`,
    );
    grass(`g.region ${region}; ${steps.join('; ')}`, { cwd: run.folder });
    run(`g-region ${region}`);
    run(`r-in-xyz points.txt output=${METHODS} method=${METHODS} type=DCELL pth=30 trim=15${more}`);
    for (const method of METHODS) {
      const theirs = asciiCells(readFileSync(join(run.folder, `${method}.txt`), 'utf8'));
      // GRASS's sums of squares lose about seven digits in a cell of close values.
      const tolerance = { skewness: 1e-4, stddev: 1e-7, coeff_var: 1e-7 }[method] ?? 1e-11;
      expectCells(cellsOf(await readGrid(join(run.folder, `${method}.tif`))), theirs, tolerance, method);
    }
  });

  it.each(['-s', '-g', '-g value_column=4 vscale=2 zscale=3', '-s value_column=4'])(
    'scans as r.in.xyz %s does',
    (flags) => {
      const run = commandsIn();
      writeFile('points.txt', pointsText(2, 50), run.folder);
      expect(run(`r-in-xyz points.txt ${flags}`)).toBe(
        grass(`r.in.xyz points.txt out=a ${flags}`, { cwd: run.folder }).stdout,
      );
    },
  );
});

describe('r3-in-xyz', () => {
  it('equals r3.in.xyz in every voxel, for all 13 methods', async () => {
    const run = commandsIn();
    writeFile('points.txt', pointsText(3, 2500), run.folder);
    const region = 'n=9 s=0 e=12 w=0 b=0 t=6 res=1.5 res3=1.5 tbres=2';
    const steps = METHODS.map(
      (method) =>
        `r3.in.xyz points.txt out=${method} method=${method} type=double value_column=4${parametersOf(method)}; r3.out.ascii ${method} out=${method}.txt precision=14`,
    );
    grass(`g.region ${region}; ${steps.join('; ')}`, { cwd: run.folder });
    run(`g-region ${region}`);
    run(`r3-in-xyz - output=${METHODS} method=${METHODS} type=double value_column=4 pth=30 trim=15`, {
      input: pointsText(3, 2500),
    });
    for (const method of METHODS) {
      const theirs = await readGrid(join(run.folder, `${method}.txt`));
      expectCells(
        cellsOf(await readGrid(join(run.folder, `${method}.tif`))),
        cellsOf(theirs),
        method === 'skewness' ? 1e-5 : 1e-9,
        method,
      );
    }
  });
});

describe("r-in-pdal, on the points of GRASS's own tests,", () => {
  const fileNamed = (name) => corpus('grass-r.in.pdal', name);
  const BASE = `r-in-ascii ${fileNamed('res_mean_z.ascii')} output=base`;

  async function expectImported(options, type, expected, tolerance) {
    const run = commandsIn();
    for (const line of ['g-region n=18 s=0 e=18 w=0 res=6', BASE]) run(line);
    for (const input of ['points.las', 'points.csv']) {
      run(`r-in-pdal -o --o ${fileNamed(input)} output=out ${options}`);
      const cells = cellsOf(await readGrid(join(run.folder, 'out.tif')));
      const errors = cells.map((value, at) => value - (expected[at] || 0));
      expectCells(
        errors,
        expected.map((value) => 0 * value),
        tolerance,
        input,
      );
      expect(run('r-info -g out')).toContain(`datatype=${type}`);
    }
  }

  // Its grids are cut after four decimals.
  const ofZ = (methods, type, tolerance) =>
    methods.map((method) => [`${method}_z`, `method=${method}`, type, tolerance]);
  it.each([
    ...['n', 'sidnmax', 'sidnmin'].map((method) => [`${method}_all`, `method=${method}`, 'CELL', 0]),
    ...ofZ(['min', 'max', 'range', 'sum'], 'FCELL', 0),
    ...ofZ(['mean', 'stddev', 'variance', 'coeff_var', 'median'], 'FCELL', 1e-4),
    ...ofZ(['mode'], 'CELL', 0),
    ['n_class_2', 'method=n class_filter=2', 'CELL', 0],
    ['mean_intensity', 'method=mean type=CELL dimension=intensity', 'CELL', 0],
    ['mode_cellid', 'method=mode type=CELL user_dimension=CellID', 'CELL', 0],
    ['filter_z_int_source', 'method=mode type=CELL dimension=source zrange=2,10 irange=10,20 drange=1,1', 'CELL', 0],
    ['base_adj', 'method=max base_raster=base', 'FCELL', 1e-3],
  ])('gives its grid %s', (name, options, type, tolerance) =>
    expectImported(options, type, asciiCells(readFileSync(fileNamed(`res_${name}.ascii`), 'utf8')), tolerance),
  );

  // Its grids of eigenvalues divide by n - 1, which the module does not.
  it.each([1, 2, 3])("gives NumPy's ev%i", (rank) => {
    const script = `
import sys, numpy as np
points = np.loadtxt(sys.argv[1], delimiter=',', skiprows=1)[:, :3]
cells = (18 - points[:, 1]) // 6 * 3 + points[:, 0] // 6
for inside in (points[cells == cell] for cell in range(9)):
    print(np.linalg.eigvalsh(np.cov(inside.T, bias=True))[-${rank}] if len(inside) else 'NaN')`;
    const expected = python(script, [fileNamed('points.csv')])
      .stdout.trim()
      .split('\n')
      .map(Number);
    return expectImported(`method=ev${rank}`, 'FCELL', expected, 1e-4);
  });
});
