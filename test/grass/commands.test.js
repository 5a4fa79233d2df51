// The GRASS-named commands where real GRASS is wrong, or is not packaged, so the expected values are worked by hand.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readGrid, writePoints } from '../../src/index.ts';
import { asciiCells, cellsOf, columnsOf, commandsIn, writeFile } from '../support/clouds.js';
import { pointbin } from '../support/helpers.js';

const N = Number.NaN;

function session(region) {
  const run = commandsIn();
  if (region) run(`g-region ${region}`);
  return Object.assign(run, {
    cells: async (map) => cellsOf(await readGrid(join(run.folder, `${map}.tif`))),
    fails: (line) => pointbin(line.split(' '), { cwd: run.folder }).stderr,
    las: (points, crs) => writePoints([columnsOf(points)], join(run.folder, 'p.las'), { crs, overwrite: true }),
    raster(name, rows, [w, s, e, n]) {
      const input = `north: ${n}\nsouth: ${s}\neast: ${e}\nwest: ${w}\nrows: ${rows.length}\ncols: ${rows[0].split(' ').length}\n${rows.join('\n')}\n`;
      run(`r-in-ascii - output=${name}`, { input });
    },
  });
}

describe('the syntax', () => {
  it('takes abbreviations, dotted names and --key value', async () => {
    const run = session('n=1 s=0 e=1 w=0 res=1');
    run('r.in.xyz in=- out=a sep=comma method=med valcol=4 --vscale 2 type=D --o --q', { input: '0.5,0.5,1,4\n' });
    expect(await run.cells('a')).toEqual([8]);
  });

  it('honours GRASS_REGION and WIND_OVERRIDE', () => {
    const run = session('n=1 s=0 e=1 w=0 res=1');
    run('g-region n=7 save=tall');
    const north = (variables) => run('g-region -g', { env: { ...process.env, ...variables } }).match(/^n=(.*)/m)[1];
    const inline = 'proj: 0;zone: 0;north: 9;south: 0;east: 1;west: 0;e-w resol: 1;n-s resol: 1;';
    expect([
      north({}),
      north({ WIND_OVERRIDE: 'tall' }),
      north({ WIND_OVERRIDE: 'tall', GRASS_REGION: inline }),
    ]).toEqual(['1', '7', '9']);
  });
});

describe('g-region', () => {
  it.each([
    ['n=10.4 res=0.25 -a', /^n=10.5$/m],
    ['s=0.3 res=0.1 -a', /^s=0.3$/m],
    ['crs=EPSG:4326 grow=1', /^n=11\ns=-1$/m],
    ['crs=EPSG:4326 w=170 e=-170', /^w=170\ne=190$/m],
    ['rows=010', /^rows=10$/m],
    ['t=1.123456789012 -3', /^t=1.123456789012$/m],
  ])('%s', (edit, expected) => expect(session('n=10 s=0 e=10 w=0 res=1')(`g-region -g ${edit}`)).toMatch(expected));

  it('covers a point cloud or GeoJSON, and takes its CRS', async () => {
    const run = session();
    await run.las(
      [
        [1.5, 2.5, 3],
        [8.5, 4.5, 9],
      ],
      'EPSG:32617',
    );
    expect(JSON.parse(run('g-region vector=p.las res=2 -a format=json -p'))).toMatchObject({
      north: 6,
      south: 2,
      west: 0,
      east: 10,
      crs: 'EPSG:32617',
    });
    writeFile('a.geojson', '{"type":"LineString","coordinates":[[1,2],[3,5]]}', run.folder);
    expect(run('g-region vector=a -t')).toBe('1/3/2/5\n');
  });
});

describe('r-in-xyz', () => {
  it('keeps a point whose index rounds past the grid', async () => {
    const run = session('n=2 s=0 e=1 w=0 rows=2 cols=3');
    run('r-in-xyz - output=a method=n percent=5', { input: '0.9999999999999999|1e-17|1\n' });
    expect(await run.cells('a')).toEqual([0, 0, 0, 0, 0, 1]);
  });

  it("follows GRASS's binary division", async () => {
    const run = session('n=1 s=0 e=0.5 w=0 nsres=1 ewres=0.1');
    run('r-in-xyz - output=a method=n', { input: '0.3|0.5|1\n' });
    expect(await run.cells('a')).toEqual([0, 0, 1, 0, 0]);
  });

  it('scans with a negative scale, and refuses to scan nothing', () => {
    const run = session();
    expect(run('r-in-xyz - -g zscale=-2', { input: '1|2|3\n4|5|100\n' })).toBe('n=5 s=2 e=4 w=1 b=-200 t=-6\n');
    expect(run.fails(`r-in-xyz -g ${writeFile('empty.txt', '')}`)).toMatch(/has no points/);
  });
});

describe('r3-in-xyz', () => {
  it('counts a point on a boundary once, and keeps the top', async () => {
    const run = session('n=1 s=0 e=1 w=0 b=0 t=3 res=0.5 res3=1');
    run('r3-in-xyz - output=a method=n', { input: '0.5|0.5|2\n0.5|0.5|3\n0.5|0.5|1\n' });
    expect(await run.cells('a')).toEqual([0, 1, 2]);
  });
});

describe('r-in-pdal and r-in-lidar', () => {
  const at = (x, z, more) => ({
    x,
    y: 0.5,
    z,
    intensity: 50,
    return_number: 1,
    number_of_returns: 1,
    scan_angle: 0,
    ...more,
  });

  it.each([
    ['r-in-pdal method=n return_filter=last', [0, 1]],
    ['r-in-pdal method=max zscale=2 base_raster=base', [-90, -180]],
    ['r-in-pdal dimension=intensity base_raster=base iscale=2', [100, 140]],
    ['r-in-pdal user_dimension=Intensity zscale=2 dscale=0.25 drange=13,20', [N, 17.5]],
    ['r-in-pdal irange=60,80 dscale=3', [N, 30]],
    ['r-in-lidar -i zscale=2 zrange=0,120', [100, N]],
    ['r-in-lidar -j intensity_scale=0.5 zrange=6,20', [N, 35]],
    ['r-in-lidar -v intensity_range=0,100', [5, N]],
  ])('%s', async (line, expected) => {
    const run = session('n=1 s=0 e=2 w=0 res=1');
    await run.las([
      at(0.5, 5),
      at(1.5, 10, { intensity: 70, return_number: 2, number_of_returns: 2, scan_angle: 120 }),
    ]);
    run.raster('base', ['100 200'], [0, 0, 2, 1]);
    run(`${line} input=p.las output=a`);
    expect(await run.cells('a')).toEqual(expected);
  });

  it('lose no point under -e, and set the region under -n', async () => {
    const run = session();
    await run.las(
      [
        [0, 0, 1],
        [1, 1, 1],
        [2, 2, 1],
      ],
      'EPSG:32617',
    );
    run('r-in-pdal -en p.las output=a method=n resolution=1');
    expect([await run.cells('a'), run('g-region -t'), run('r-in-pdal -g p.las')]).toEqual([
      [0, 0, 1, 0, 1, 0, 1, 0, 0],
      '0/3/-1/2\n',
      'n=2.000000 s=0.000000 e=2.000000 w=0.000000 b=1.000000 t=1.000000\n',
    ]);
  });

  it('read a base through the region, or with -d on its own grid', async () => {
    const run = session('n=2 s=0 e=2 w=0 res=2');
    await run.las([[0.5, 0.5, 25]]);
    run.raster('base', ['10 20'], [0, 0, 2, 2]);
    run('r-in-pdal p.las output=a base_raster=base');
    run('r-in-pdal -d p.las output=b base_raster=base');
    expect([await run.cells('a'), await run.cells('b')]).toEqual([[5], [15]]);
  });

  it('refuse another CRS, unless it is overridden or reprojected', async () => {
    const run = session('crs=EPSG:32617 n=4000001 s=4000000 w=500000 e=500001 res=1');
    await run.las([[-80.9999944, 36.1447226, 7]], 'EPSG:4326');
    expect(run.fails('r-in-pdal p.las output=a')).toMatch(
      /p.las is in EPSG:4326, but the region is in EPSG:32617; add -o/,
    );
    run('r-in-pdal -o p.las output=a');
    run('r-in-pdal -w p.las output=b');
    expect([await run.cells('a'), await run.cells('b')]).toEqual([[N], [7]]);
  });
});

describe('r3-in-lidar', () => {
  it('writes its five volumes', async () => {
    const run = session('n=1 s=0 e=2 w=0 b=0 t=3 res=1 res3=1');
    await run.las(
      [
        [0.5, 10],
        [1.5, 20],
        [1.5, 50],
        [3, 99],
      ].map(([z, intensity]) => ({ x: 0.5, y: 0.5, z, intensity })),
    );
    run('r3-in-lidar p.las n=n sum=sum mean=mean proportional_n=pn proportional_sum=ps');
    const third = Math.fround(1 / 3);
    expect(await Promise.all(['n', 'sum', 'mean', 'pn', 'ps'].map(run.cells))).toEqual([
      [1, 0, 2, 0, 0, 0],
      [10, 0, 70, 0, 0, 0],
      [10, N, 35, N, N, N],
      [third, N, 2 * third, N, 0, N],
      [0.125, N, 0.875, N, 0, N],
    ]);
  });
});

describe('r3-in-ascii', () => {
  const input = (values) =>
    `north: 1\nsouth: 0\neast: 3\nwest: 0\ntop: 1\nbottom: 0\nrows: 1\ncols: 3\nlevels: 1\n${values}\n`;

  it('matches the null value whole, and cuts the mantissa', async () => {
    const run = session();
    run('r3-in-ascii - output=a null_value=-9', { input: input('-9.5 -90 -9') });
    run('r3-in-ascii - output=b precision=2', { input: input('1.99 * 3.3') });
    expect([await run.cells('a'), await run.cells('b')]).toEqual([
      [-9.5, -90, N],
      [1.75, N, 3],
    ]);
  });
});

describe('r-vol-dem', () => {
  function dems(lower, upper) {
    const run = session('n=2 s=0 e=1 w=0 b=0 t=5 res=1 res3=1');
    run.raster('low', lower, [0, 0, 1, 2]);
    run.raster('high', upper, [0, 0, 1, 2]);
    return Object.assign(run, {
      column: async (row) => [...(await (await readGrid(join(run.folder, 'v.tif'))).column({ row, col: 0 }))],
    });
  }

  it.each([
    ['', [N, 0, 0, 0, 1], [0, 0, 0, N, N]],
    [' -f labels=7,9', [N, 7, 7, 7, 9], [7, 7, 7, 7, 7]],
    [' algorithm=down', [N, 0, 1, 1, 1], [0, N, N, N, N]],
  ])('labels the layers with "%s"', async (options, north, south) => {
    const run = dems(['1.5', '1'], ['4.5', '*']);
    run(`r-vol-dem low,high output=v${options}`);
    expect([await run.column(0), await run.column(1)]).toEqual([north, south]);
  });

  it('fits the levels, counts, and writes VTK and CSV', () => {
    const run = dems(['11.5', '12'], ['13.5', '12.5']);
    expect(run.fails('r-vol-dem low,high output=v')).toMatch(/add -z/);
    expect(run('r-vol-dem -zcvg low,high output=v colors=red,#0000ff')).toBe(
      'Layer 0 has 3 3D cells\nLayer 1 has 2 3D cells\n',
    );
    expect(readFileSync(join(run.folder, 'v.csv'), 'utf8')).toBe(
      'x,y,z,label\n0.5,1.5,11.5,0\n0.5,0.5,11.5,0\n0.5,1.5,12.5,0\n0.5,0.5,12.5,1\n0.5,1.5,13.5,1\n',
    );
    expect(readFileSync(join(run.folder, 'v.vtk'), 'utf8')).toContain(
      'COLOR_SCALARS RGB_Voxel 3\n1.000000 0.000000 0.000000',
    );
  });

  it('shows where the DEMs cross', () => {
    const run = dems(['1', '3'], ['2', '3']);
    expect(run.fails('r-vol-dem low,high output=v errormap=e')).toMatch(
      /not above the ones before it in 1 cell; e shows where/,
    );
    expect([asciiCells(run('r-out-ascii e')), existsSync(join(run.folder, 'v.tif'))]).toEqual([[N, 0], false]);
  });
});

describe('r-mask', () => {
  it('lets through the cells inside chosen polygons', () => {
    const run = session('n=1 s=0 e=3 w=0 res=1');
    const square = (x, use) => ({
      type: 'Feature',
      properties: { use },
      geometry: {
        type: 'Polygon',
        coordinates: [
          [
            [x, 0],
            [x + 1, 0],
            [x + 1, 1],
            [x, 1],
            [x, 0],
          ],
        ],
      },
    });
    writeFile(
      'lots.geojson',
      JSON.stringify({ type: 'FeatureCollection', features: [square(0, 'park'), square(2, 'road')] }),
      run.folder,
    );
    run.raster('a', ['1 2 3'], [0, 0, 3, 1]);
    run("r-mask vector=lots where=use='road'");
    expect(asciiCells(run('r-out-ascii a'))).toEqual([N, N, 3]);
  });
});
