// What a release offers must keep working. Add to surface.json; never take from it.
import { readFileSync } from 'node:fs';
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

describe('the surface', () => {
  it('has these exports', () =>
    expect(Object.keys(library)).toEqual(expect.arrayContaining(SURFACE.exports.split(' '))));

  it.each(Object.entries(SURFACE.commands))('has the command %s and its options', async (name, options) => {
    const { command } = await ALL_COMMANDS[name].load();
    expect(command.optionNames).toEqual(expect.arrayContaining(options.split(' ')));
  });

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

describe('what pointbin 0.1 stored still opens', () => {
  const stored = (name) => sample(`stored/${name}`);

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
