// What a new user gets wrong. Each is one line that says what to do, exit status 1, and no output.
import { copyFileSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { commandsIn, writeFile } from '../support/clouds.js';
import { pointbin, sample, scratch } from '../support/helpers.js';

function folderOfInputs() {
  const folder = scratch();
  copyFileSync(sample('format1.las'), join(folder, 'a.las'));
  writeFile('broken.xyz', '1 2 3\n4 5 6\n7 8 12abc\n', folder);
  writeFile('dem.asc', 'ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n5\n', folder);
  writeFile('junk.bin', Buffer.from([1, 0, 2, 0, 0, 3]), folder);
  writeFile('job.json', '{"resolutoin": 1}', folder);
  writeFile(
    'short.txt',
    'north: 1\nsouth: 0\neast: 2\nwest: 0\ntop: 1\nbottom: 0\nrows: 1\ncols: 2\nlevels: 1\n5\n',
    folder,
  );
  mkdirSync(join(folder, 'empty'));
  return folder;
}

describe('a mistake', () => {
  it.each([
    ['grid a.las', /no output was given; add -o/],
    ['grid -o out.tif', /no input was given; for example/],
    ['grid missing.las -o out.tif', /missing.las: no such file/],
    ['grid junk.bin -o out.tif', /junk.bin: is a binary file of an unknown kind/],
    ['grid broken.xyz -o out.tif', /broken.xyz: line 3: .*12abc.*--ignore-broken/],
    ['grid empty -o out.tif', /empty: .*no point clouds/],
    [
      'grid a.las -o out.tif --bounds 10,0,0,10',
      /east \(0\) must be greater than west \(10\); the order is west,south,east,north/,
    ],
    ['grid a.las -o out.tif --method meen', /unknown method "meen"; the methods are n, min/],
    ['grid a.las -o out.tif --resolution 0', /--resolution must be above 0/],
    ['grid a.las -o out.tif --resolutoin 1', /unknown option '--resolutoin'.*--help/],
    ['grid a.las -o out.tif --config job.json', /job.json: unknown key "resolutoin"/],
    ['grid a.las -o out.tif --crs EPSG:1', /EPSG:1 is not a horizontal CRS/],
    ['grid broken.xyz -o out.tif --crs 4326', /say what it is in with --input-crs/],
    ['grid a.las -o out.jpg', /the extension picks the format/],
    ['grid a.las -o dem.asc', /already exists; add --overwrite/],
    ['grid a.las -o dem.asc --like dem.asc --overwrite', /the output is also an input/],
    ['grid a.las -o nowhere/out.tif', /there is no folder nowhere/],
    ['convert a.las -o a.las --overwrite', /the output is also an input/],
    ['convert a.las -o out.laz --tile 10', /--tile needs an output such as/],
    ['gird a.las', /unknown command "gird"/],
    ['r-in-xyz broken.xyz output=dem', /no region is set in this folder; set one with "g-region/],
    ['r-in-xyz broken.xyz output=a,b', /give a map for each method/],
    ['r-in-xyz broken.xyz s=1', /s=.*(ambiguous|could)/],
    ['g-region n=0 s=10', /north \(0\) must be greater than south \(10\)/],
    ['r3-in-ascii short.txt output=v', /short.txt: line \d+: ends after 1 values/],
  ])('%s', (line, message) => {
    const cwd = folderOfInputs();
    const before = readdirSync(cwd);
    const { status, stdout, stderr } = pointbin(line.split(' '), { cwd });
    expect([status, stdout, stderr, readdirSync(cwd)]).toEqual([
      1,
      '',
      expect.stringMatching(/^(error|ERROR): .*\n$/),
      before,
    ]);
    expect(stderr).toMatch(message);
  });

  it('with degrees and --resolution 1 gets a warning', () => {
    const args = [
      'grid',
      sample('format1.las'),
      '-o',
      join(scratch(), 'out.tif'),
      '--crs',
      '4326',
      '--resolution',
      '1',
    ];
    expect(pointbin(args).stderr).toMatch(/warning: the coordinates are degrees.*--resolution 0.00001/);
  });
});

describe('options from a file', () => {
  it('yield to later options and files', () => {
    const run = commandsIn(folderOfInputs());
    writeFile(
      'first.json',
      '{"input": "a.las", "resolution": 5, "method": ["n", "max"], "class-filter": [2], "json": true}',
      run.folder,
    );
    writeFile(
      'second.json',
      '// coarser\n{"resolution": 20, /* "a" */ "where": "z > 0", "header": ["A: http://b,]",],\n}',
      run.folder,
    );
    const { region, names, points } = JSON.parse(
      run('grid --resolution 1 --config first.json --config second.json --method min -o out.tif'),
    );
    expect([region.xresolution, names, points.filtered > 0]).toEqual([20, ['min'], true]);
  });
});
