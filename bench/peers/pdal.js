// PDAL, Entwine and lazrs. Each is a command, with a check that it computed what we did; or undefined if it is missing.
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { describeInputs, diffInputs, openPoints, readGrid } from '../../dist/lib/index.js';
import { fromRoot } from '../commands.js';
import { condaEnvironment } from './programs.js';

const peer = (name, argv, more) => {
  const env = condaEnvironment('pdal');
  return env && { name, argv, env, ...more };
};
const filesIn = (folder) => readdirSync(folder).map((name) => join(folder, name));

/** A pipeline for each tile of a folder, one tile on each core. Their outputs are in theirs/. */
function byTiles(tiles, stagesFor, agrees) {
  for (const folder of ['pipelines', 'theirs']) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
  }
  for (const [at, tile] of filesIn(tiles).entries())
    writeFileSync(`pipelines/${at}.json`, JSON.stringify([tile, ...stagesFor(`theirs/${at}`, at)]));
  return peer('PDAL', ['sh', '-c', `ls pipelines/* | xargs -n1 -P${availableParallelism()} pdal pipeline`], { agrees });
}

/** PDAL's grids start at each tile's own corner, so this compares the means of all the cells that have values. */
function hasSimilarMean(tolerance) {
  const meanOf = async (paths) => {
    let [sum, count] = [0, 0];
    for (const path of paths) {
      const { bands, names } = await readGrid(path);
      for (const value of bands[names[0]].data) if (!Number.isNaN(value)) [sum, count] = [sum + value, count + 1];
    }
    return sum / count;
  };
  return async () => Math.abs((await meanOf(['ours.tif'])) - (await meanOf(filesIn('theirs')))) < tolerance;
}

export function pdalRaster(workload, filters, settings, tolerance = workload.feet(0.2)) {
  return pdalRasterOf(workload.six(), filters, { resolution: workload.feet(3), ...settings }, tolerance);
}

export function pdalRasterOf(tiles, filters, settings, tolerance) {
  const writer = { type: 'writers.gdal', binmode: true, ...settings };
  return byTiles(tiles, (stem) => [...filters, { ...writer, filename: `${stem}.tif` }], hasSimilarMean(tolerance));
}

export function pdalTerrain(workload) {
  const stagesFor = (stem) => [
    { type: 'filters.range', limits: 'Classification[2:2]' },
    { type: 'filters.delaunay' },
    { type: 'filters.faceraster', resolution: workload.feet(3) },
    { type: 'writers.raster', filename: `${stem}.tif` },
  ];
  // PDAL also bridges the wide gaps that `--max-edge` leaves null.
  return byTiles(workload.six(), stagesFor, hasSimilarMean(workload.feet(1)));
}

async function columnsOf(input, fields) {
  const batches = [];
  for await (const { columns } of await openPoints(input, { fields })) batches.push(columns);
  const joined = (name) =>
    new Float64Array(Buffer.concat(batches.map((columns) => new Uint8Array(columns[name].slice().buffer))).buffer);
  return Object.fromEntries(Object.keys(batches[0]).map((name, at) => [fields[at], joined(name)]));
}

/** `agrees` gets the `fields` of our points and of theirs, as columns. */
export function pdalPoints(workload, filters, { fields = [], agrees }) {
  const writer = { type: 'writers.las', forward: 'all', extra_dims: 'all' };
  const names = [...new Set(['x', ...fields])];
  return byTiles(
    workload.six(),
    (stem) => [...filters, { ...writer, filename: `${stem}.laz` }],
    async () => agrees(await columnsOf('ours.laz', names), await columnsOf('theirs', names)),
  );
}

/** It only reads and counts. */
export function pdalReading(path, count) {
  const argv = ['pdal', 'info', path, '--stats', '--dimensions', 'Z'];
  return peer('PDAL', argv, { agrees: (stdout) => JSON.parse(stdout).stats.statistic[0].count === count });
}

const hasSamePoints = async (ours, theirs) =>
  (await diffInputs(ours, theirs, { unordered: true, fields: 'x,y,z,gps_time', tolerance: 0.006 })).same;

export function pdalCopc({ six }) {
  return peer('pdal merge', ['pdal', 'merge', ...filesIn(six()), 'theirs.copc.laz'], {
    agrees: () => hasSamePoints('ours.copc.laz', 'theirs.copc.laz'),
    remark: () => `${(statSync('ours.copc.laz').size / statSync('theirs.copc.laz').size).toFixed(2)} x its bytes`,
  });
}

export function entwine({ six }) {
  const script = `rm -rf theirs && entwine build -i "$0" -o theirs --threads ${availableParallelism()}`;
  return peer('Entwine', ['sh', '-c', script, six()], {
    agrees: async () => (await describeInputs('theirs'))[0].count === (await describeInputs('ours'))[0].count,
  });
}

/** Timed by itself, without Python's start. */
export function lazrs({ tiles, points }, ...selection) {
  const name = selection.length > 0 ? 'lazrs, decoding x, y and z' : 'lazrs, decoding';
  return peer(name, ['python', fromRoot('bench/peers/decode.py'), tiles(), ...selection], {
    secondsIn: (stdout) => Number.parseFloat(stdout),
    async agrees(stdout) {
      const [, count, highest] = stdout.split(' ').map(Number);
      const ours = (await readGrid('ours.tif')).bands.max.data.reduce((a, b) => Math.max(a, b || -Infinity), -Infinity);
      return count === points && Math.fround(highest) === ours;
    },
  });
}
