// GRASS, GMT and DuckDB. Each is a command, with a check that it computed what we did; or undefined if it is missing.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { readGrid } from '../../dist/lib/index.js';
import { fromRoot } from '../commands.js';
import { run } from '../measure.js';
import { condaEnvironment, isInstalled } from './programs.js';

async function valuesOf(path) {
  const { bands, names } = await readGrid(path);
  return bands[names[0]].data;
}

/** GRASS and GMT sum in float32. */
async function shareEqual(theirs, ours = 'ours.tif') {
  const [a, b] = [await valuesOf(ours), await valuesOf(theirs)];
  const isEqual = (value, at) => Object.is(value, b[at]) || Math.abs(value - b[at]) <= 1e-5 * Math.abs(value);
  return a.filter(isEqual).length / a.length;
}

/** Makes commands that run in a session's environment, so that starting GRASS is not timed. */
function grassSession({ bounds: [west, south, east, north], heights, resolution }) {
  const env = condaEnvironment('grass');
  if (!env) return undefined;
  if (!existsSync('grass')) run({ argv: ['grass', '-c', 'XY', '-e', 'grass'], env });
  const region = `n=${north} s=${south} e=${east} w=${west} b=${heights[0]} t=${heights[1]} res=${resolution} res3=${resolution}`;
  const save = `cp "$GISRC" gisrc; g.region ${region}; env -0`;
  const pairs = run({ argv: ['grass', 'grass/PERMANENT', '--exec', 'sh', '-c', save], env }).stdout.split('\0');
  const own = { GISRC: resolve('gisrc'), GRASS_OVERWRITE: '1', TMPDIR: resolve() };
  const session = { ...Object.fromEntries(pairs.map((pair) => pair.split(/=(.*)/s))), ...own };
  return (...argv) => ({ name: argv[0], argv, env: session });
}

async function grassImport(workload, [module, exporter], options, leastShare) {
  const command = grassSession(workload);
  return (
    command && {
      ...command(module, `input=${await workload.text()}`, 'output=out', 'separator=space', ...options),
      async agrees() {
        run(command(exporter, 'input=out', 'output=grass.asc'));
        return (await shareEqual('grass.asc')) > leastShare;
      },
    }
  );
}

export const grassXyz = (workload, method) =>
  grassImport(workload, ['r.in.xyz', 'r.out.ascii'], [`method=${method}`], 0.99999);

/** It counts the points on the boundaries of levels twice. */
export const grassXyz3d = (workload) =>
  grassImport(workload, ['r3.in.xyz', 'r3.out.ascii'], ['method=n', `workers=${availableParallelism()}`], 0.99);

/** On its own copies of a.tif and b.tif. */
export function grassMapcalc(workload, expression) {
  const command = grassSession(workload);
  if (!command) return undefined;
  for (const name of 'ab') run(command('r.in.gdal', '-o', `input=${name}.tif`, `output=${name}`));
  run(command('g.region', 'raster=a'));
  return {
    ...command('r.mapcalc', expression),
    async agrees() {
      run(command('r.out.gdal', '-c', 'input=c', 'output=grass.tif'));
      return (await shareEqual('grass.tif', 'c.tif')) === 1;
    },
  };
}

export async function gmt({ bounds: [west, south, east, north], resolution, text }) {
  if (!isInstalled('gmt', 'apt-get install gmt')) return undefined;
  return {
    name: 'GMT xyz2grd',
    argv: [
      'gmt',
      'xyz2grd',
      await text(),
      '-Am',
      '-r',
      `-I${resolution}`,
      `-R${west}/${east}/${south}/${north}`,
      '-Ggmt.nc',
    ],
    async agrees() {
      run({ argv: ['gmt', 'grdconvert', 'gmt.nc', '-Ggmt.tif=gd:GTiff'] });
      // GMT gives a point on an edge to either cell, so cells that have one may differ. The text is in hundredths.
      return (await shareEqual('gmt.tif')) > Math.exp((-20 * 0.04) / resolution);
    },
  };
}

export async function duckdb({ bounds: [west, , , north], resolution, text }, aggregate) {
  const modules = resolve('..', 'duckdb');
  if (!existsSync(resolve(modules, 'node_modules', '@duckdb')))
    run({ argv: ['npm', 'install', '--prefix', modules, '@duckdb/node-api'], env: process.env });
  return {
    name: 'DuckDB',
    argv: [
      process.execPath,
      fromRoot('bench/peers/duckdb.js'),
      modules,
      await text(),
      aggregate,
      west,
      north,
      resolution,
    ],
    async agrees(stdout) {
      const [cells, sum] = stdout.split(' ').map(Number);
      const present = (await valuesOf('ours.tif')).filter((value) => !Number.isNaN(value));
      return cells === present.length && Math.abs(present.reduce((a, b) => a + b) / sum - 1) < 1e-8;
    },
  };
}
