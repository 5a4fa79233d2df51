// Where a GRASS-named command could give a wrong answer without a word, it gives the right one or says why not.
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { binPoints, writeGrid, writePoints } from '../../src/index.ts';
import { grassSession } from '../support/grass-session.js';
import { sample } from '../support/helpers.js';

const N = Number.NaN;
const POINTS = { x: [0.5, 1.5, 2.5], y: [0.5, 0.5, 0.5], z: [0.5, 1, 1.5], intensity: [10, 11, 13] };
const numbers = (text) => text.trim().split(/\s+/).map(Number);

/** Three cells in a row and two levels, with a point in each cell, and the raster `a`. */
async function session() {
  const run = grassSession({ 'p.txt': '0.5|0.5|0.5\n1.5|0.5|1\n2.5|0.5|1.5\n' });
  await run('g-region n=1 s=0 w=0 e=3 b=0 t=2 res=1 res3=1');
  await run.raster('a', ['1 2 3']);
  await writePoints([POINTS], join(run.folder, 'p.las'));
  /** Bins the points with `pointbin grid`, which can give a map several bands and a CRS of its own. */
  run.grid = async (name, options) => {
    const grid = await binPoints(join(run.folder, 'p.las'), { bounds: [0, 0, 3, 1], resolution: 1, ...options });
    await writeGrid(grid, join(run.folder, `${name}.tif`));
  };
  return run;
}

describe('a raster and a volume of one name', () => {
  const [RASTER, VOLUME] = ['r-in-xyz p.txt output=site method=sum', 'r3-in-xyz p.txt output=site method=n'];

  it.each([
    [RASTER, VOLUME, 'site@3d.tif'],
    [VOLUME, RASTER, 'site@2d.tif'],
  ])('are both kept: %s, then %s', async (first, second, file) => {
    const run = await session();
    for (const line of [first, second, `${first} --o`, `${second} --o`]) await run(line);
    expect(readdirSync(run.folder).filter((name) => name.startsWith('site'))).toEqual(['site.tif', file]);
    expect(numbers(await run('r-out-ascii -h site'))).toEqual([0.5, 1, 1.5]);
    expect(numbers(await run('r3-out-ascii -h site@PERMANENT'))).toEqual([1, 0, 0, 0, 1, 1]);
    expect(run.notes.join('\n')).toContain(`site is the file ${file}`);
    for (const line of [first, second]) await expect(run(line)).rejects.toThrow(/already exists/);
  });

  it('leave a volume of the first release where it is found', async () => {
    const run = grassSession();
    const stored = sample('stored/volume.tif');
    copyFileSync(stored, join(run.folder, 'site.tif'));
    const before = await run('r3-univar -g site');
    await run.raster('site', ['1 2']);
    expect(await run('r3-univar -g site')).toBe(before);
    expect(readFileSync(join(run.folder, 'site.tif')).equals(readFileSync(stored))).toBe(true);
  });
});

describe('a file of several bands', () => {
  it('gives its first with a warning, or the one that is named without', async () => {
    const run = await session();
    await run.grid('two', { method: ['n', 'max'] });
    await run('g-region raster=two align=two');
    for (const name of ['two:2', 'two.tif:max']) expect(await run(`r-out-ascii -h ${name}`)).toBe('0.5 1 1.5 \n');
    await run('r-in-pdal p.las output=b zscale=3 base_raster=two:max');
    expect([await run.cells('b'), run.warnings]).toEqual([[1, 2, 3], []]);
    expect(await run('r-out-ascii -h two')).toBe('1 1 1 \n');
    expect(run.warnings).toEqual([expect.stringMatching(/two.tif has 2 bands, and the first \(n\) is taken/)]);
    await expect(run('r-univar two:3')).rejects.toThrow('two.tif: has no band "3"; it has n, max');
  });
});

describe('a mistaken CRS is refused', () => {
  it('between two maps, though the region has none', async () => {
    const run = await session();
    await run.grid('here', { inputCrs: 'EPSG:32617' });
    await run.grid('there', { inputCrs: 'EPSG:32618' });
    await expect(run('r-univar a,here,there')).rejects.toThrow(/there is in EPSG:32618, but here is in EPSG:32617/);
    await run('r-mask raster=there');
    await expect(run('r-univar here')).rejects.toThrow(/the mask is in EPSG:32618/);
  });

  it.each([
    ['proj: 1\nzone: 18', /region is in UTM zone 18/],
    ['proj: 3\nzone: 0', /region is in Latitude-Longitude/],
  ])("against GRASS's own region file with %j", async (projection, message) => {
    const run = await session();
    await writePoints([POINTS], join(run.folder, 'utm.las'), { crs: 'EPSG:32617' });
    const grid = 'north: 1\nsouth: 0\neast: 3\nwest: 0\nrows: 1\ncols: 3\n';
    run.write('WIND', `${projection}\n${grid}`);
    await expect(run('r-in-pdal utm.las output=b')).rejects.toThrow(message);
    await run('r-in-pdal -o utm.las output=b');
    run.write('WIND', `proj: 1\nzone: 17\n${grid}`);
    await run('r-in-pdal utm.las output=c');
    expect([await run.cells('b'), await run.cells('c')]).toEqual([POINTS.z, POINTS.z]);
  });
});

it.each([
  ['r-in-xyz p.txt output=b vrange=0,1', /vrange= does nothing without value_column=/],
  ['r-in-xyz p.txt output=b pth=95', /pth= does nothing without method=/],
  ['r-in-xyz p.txt output=b method=percentile pth=99.9', /pth= takes whole numbers, so 99.9 counts as 99/],
  ['r-in-lidar p.las output=b intensity_scale=2', /intensity_scale= does nothing without -j/],
  ['r-in-pdal p.las output=b dimension=intensity type=DCELL', /whole numbers \(CELL\) whatever type= says/],
  ['r-in-pdal p.las output=b dimension=class user_dimension=Intensity', /dimension= does nothing beside/],
  ['r-to-rast3 a,a,a output=b', /the region ends at level 2/],
  ['r-to-rast3 -m a output=b', /-m does nothing/],
  ['r-univar a@before,a@after', /a@before and a@after are both a.tif/],
  ['r-univar a percentile=95', /percentile= does nothing without -e/],
  ['r-mask raster=a maskcats=7', /lets no cell through/],
  ['r-mask raster=a cats=1', /cats= does nothing with raster=/],
  ['g-region e=9 w=5 zoom=a', /zoom= does nothing/],
])('%s warns', async (line, message) => {
  const run = await session();
  await run(line);
  expect(run.warnings).toEqual([expect.stringMatching(message)]);
});

it('ordinary use gets no warning', async () => {
  const run = await session();
  await run.transcript([
    'r-in-xyz p.txt output=b method=min pth=95 zrange=0.5,1.5 zscale=0.5 percent=12.5',
    'r-in-pdal p.las output=c dimension=intensity resolution=0.5',
    'r-univar -e a,a,b percentile=0.5,0',
    'r-to-rast3 a,b output=v',
    'r-mask raster=a maskcats=2',
    'r3-out-ascii v:1',
    'g-region zoom=a',
  ]);
  expect(run.warnings).toEqual([]);
});

it('g-region says that GRASS_REGION hides what it sets', async () => {
  const run = await session();
  vi.stubEnv('GRASS_REGION', 'north:1;south:0;east:1;west:0;rows:1;cols:1');
  onTestFinished(() => vi.unstubAllEnvs());
  await run('g-region n=5');
  expect(run.warnings).toEqual([expect.stringMatching(/GRASS_REGION is set/)]);
});

it('r-out-ascii -m says that nulls become 0', async () => {
  const run = await session();
  await run.raster('b', ['1 * 3']);
  expect([await run('r-out-ascii -hm b'), run.warnings]).toEqual([' 1 0 3\n', [expect.stringMatching(/as 0/)]]);
});

it('no report replaces a map that it is made of, and no volume serves as a base', async () => {
  const run = await session();
  await expect(run('r-univar a output=a.tif --o')).rejects.toThrow(/also an input/);
  await run('r-to-rast3 a output=v');
  await expect(run('r-in-pdal p.las output=b base_raster=v')).rejects.toThrow(/v: is a volume/);
});

it('r-univar of no cells has no statistics', async () => {
  const run = await session();
  await run('g-region e=9 w=5');
  expect(await run('r-univar -g a')).toMatch(/^n=0\nnull_cells=4\ncells=4\n(\w+=-nan\n){9}$/);
});

it('r3-out-vtk -s keeps its points in place whatever the precision, and reads surfaces through the mask', async () => {
  const run = await session();
  await run.raster('top', ['5.25 6.25 7.25']);
  await run.transcript(['r-to-rast3 a output=v', 'r-mask raster=a maskcats=1']);
  const text = await run('r3-out-vtk -sp v bottom=a top=top precision=0');
  expect(numbers(text.match(/double\n([^P]*)/)[1])).toEqual([
    0.5, 0.5, 1, 1.5, 0.5, 0, 2.5, 0.5, 0, 0.5, 0.5, 5.25, 1.5, 0.5, 0, 2.5, 0.5, 0,
  ]);
});

describe('r-mask where=', () => {
  const lots = [
    { use: 'park', area: 5, code: '' },
    { use: "miner's road", area: 12.5, code: '0' },
    { use: 'Parking', area: null, code: '7' },
  ].map((properties, x) => ({
    type: 'Feature',
    properties,
    geometry: JSON.parse(`{"type":"Polygon","coordinates":[[[${x},0],[${x + 1},0],[${x + 1},1],[${x},1],[${x},0]]]}`),
  }));

  it.each([
    ['code = 0', [N, 1, N]],
    ["USE like 'park%'", [1, N, 1]],
    ["use = 'miner''s road' or area is null", [N, 1, 1]],
    ['not area > 6', [1, N, N]],
    ['area between 5 and 12.5 and cat not in (1, 3)', [N, 1, N]],
    ['area <> 5', [N, 1, N]],
  ])('%s', async (where, expected) => {
    const run = await session();
    run.write('lots.geojson', JSON.stringify({ type: 'FeatureCollection', features: lots }));
    await run(['r-mask', 'vector=lots', `where=${where}`]);
    expect(await run.cells('MASK')).toEqual(expected);
  });
});
