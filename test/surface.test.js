// What a release offers must keep working. Add to surface.json; never take from it.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { COMMANDS } from '../src/cli/commands.ts';
import { GRASS_COMMANDS } from '../src/grass/commands.ts';
import * as library from '../src/index.ts';
import { cellsOf, expectCells, readAll } from './support/clouds.js';
import { pointbinOk, ROOT, sample, scratch } from './support/helpers.js';
import { naiveBand } from './support/naive.js';

const json = (path) => JSON.parse(readFileSync(join(ROOT, path), 'utf8'));
const ALL_COMMANDS = { ...COMMANDS, ...GRASS_COMMANDS };
const SURFACE = json('test/surface.json');
const RELEASES = Object.entries({ 0.1: SURFACE, ...SURFACE.added });

describe.each(RELEASES)('the surface of %s', (_, { exports, commands }) => {
  it('has these exports', () => expect(Object.keys(library)).toEqual(expect.arrayContaining(exports.split(' '))));

  it.each(Object.entries(commands))('has the command %s and its options', async (name, options) => {
    const { command } = await ALL_COMMANDS[name].load();
    expect(command.optionNames).toEqual(expect.arrayContaining(options.split(' ')));
  });
});

describe('the package', () => {
  it('has an executable for each GRASS-named command', () => {
    expect(Object.keys(json('package.json').bin).sort()).toEqual(['pointbin', ...Object.keys(GRASS_COMMANDS)].sort());
  });

  it.each(Object.keys(ALL_COMMANDS))('has help with examples for %s', async (name) => {
    let help = '';
    const { command } = await ALL_COMMANDS[name].load();
    await command.run(['--help'], { print: async (text) => (help += text) });
    expect(help.split('Examples:')[1]).toContain(name);
  });
});

/** Against the naive statistics of the points that it was made of. */
async function expectBinned(grid, methods, copies = 1) {
  const { x, y, z } = await readAll(sample('format1.las'));
  const points = Array(copies)
    .fill(x.map((_, at) => ({ x: x[at], y: y[at], z: z[at] })))
    .flat();
  expect([grid.names, grid.crs.epsg, grid.region.rows]).toEqual([methods, 32617, 3]);
  for (const method of methods)
    expectCells(cellsOf(grid, method), naiveBand(points, method, grid.region, grid.isVolume), 1e-7);
}

describe('what pointbin 0.1 stored still opens', () => {
  const stored = (name) => sample(`stored/${name}`);

  it('a raster', async () => expectBinned(await library.readGrid(stored('raster.tif')), ['max', 'n']));

  it('a volume', async () => expectBinned(await library.readGrid(stored('volume.tif')), ['n']));

  it('shares', async () => {
    const { outputs } = await library.mergeShares([stored('share-1.tif'), stored('share-2.tif')], {
      output: join(scratch(), 'merged.tif'),
    });
    await expectBinned(await library.readGrid(outputs[0]), ['max', 'n']);
  });

  it('a region and an index', async () => {
    const volume = await library.voxelize(stored('tiles.geojson'), { region: stored('WIND'), method: 'n' });
    expect(volume.region).toMatchObject({ bottom: 200, top: 240, levels: 2 });
    await expectBinned(volume, ['n'], 2);
  });

  it('a config', async () => {
    const output = join(scratch(), 'out.tif');
    pointbinOk(['grid', '--config', 'job.json', '-o', output], { cwd: stored('') });
    await expectBinned(await library.readGrid(output), ['max', 'n']);
  });
});

describe('what pointbin 0.2 stored still opens', () => {
  const stored = (name) => sample(`stored/0.2/${name}`);
  const inOrder = async (input) => {
    const { x, y, z, gps_time } = await readAll(input);
    return x.map((_, at) => [x[at], y[at], z[at], gps_time[at]].map((value) => value.toFixed(6)).join()).sort();
  };

  it('a raster with a title, units and colours', async () => {
    const grid = await library.readGrid(stored('heights.tif'));
    await expectBinned(grid, ['max']);
    expect([grid.title, grid.units.max, Boolean(grid.colors.max)]).toEqual(['Highest points', 'metre', true]);
  });

  it('a raster with labels', () =>
    expect(pointbinOk(['r-category', 'classes', 'cats=2'], { cwd: stored('') }).stdout).toBe('2\tGround\n'));

  it.each(['vpc', 'gpkg', 'parquet'])('an index as %s', async (kind) =>
    expectBinned(await library.binPoints(stored(`tiles.${kind}`), { resolution: 50, method: 'n' }), ['n']),
  );

  it('shares of a COPC', async () => {
    const output = join(scratch(), 'whole.copc.laz');
    await library.mergePointShares([stored('share-1.copc.laz'), stored('share-2.copc.laz')], { output });
    expect(await inOrder(output)).toEqual(await inOrder(sample('format6.las')));
  });

  it('an EPT set, which takes more files', async () => {
    const [folder, more] = [scratch(), sample('format6.laz')];
    cpSync(stored('ept'), folder, { recursive: true });
    await library.convertPoints(more, { output: join(folder, 'ept.json'), append: true });
    expect(await inOrder(join(folder, 'ept.json'))).toEqual(await inOrder([sample('format6.las'), more]));
  });
});
