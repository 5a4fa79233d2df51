// Statistics of cells and voxels.
import { faster, fromRoot, pointbin, within } from '../commands.js';
import { lazrs, pdalRaster, pdalRasterOf } from '../peers/pdal.js';
import { duckdb, gmt, grassXyz, grassXyz3d } from '../peers/text.js';

const MANY = 'n,min,max,mean,stddev,p25,p50,p75,p95,trimmean';

export function binningJobs({ old, modern, dense }) {
  const { resolution, bounds, heights, text, las, tiles } = old;
  const grid = (input, method, ...more) =>
    pointbin`grid ${input} -o ours.tif --resolution ${resolution} --method ${method} ${more}`;
  const fixed = (input, method) => grid(input, method, `--bounds=${bounds}`);
  const decoded = (workload, ...selection) => ({
    ours: grid(workload.tiles(), 'max'),
    against: [faster(lazrs(workload, ...selection), selection.length > 0 ? 1.6 : 1.8)],
  });

  return {
    'LAZ format 7, max, six tiles': () => ({
      ours: pointbin`grid ${modern.six()} -o ours.tif --resolution ${modern.feet(3)} --method max`,
      against: [faster(pdalRaster(modern, [], { output_type: 'max' }), 4.5)],
      points: modern.points / 3,
    }),
    'LAZ format 8, max, dense tiles': async () => {
      const { folder, points } = await dense();
      return {
        ours: pointbin`grid ${folder} -o ours.tif --resolution 0.5 --method max`,
        against: [faster(pdalRasterOf(folder, [], { output_type: 'max', resolution: 0.5 }, 0.1), 3.5)],
        points,
      };
    },
    'LAZ format 3, max': () => decoded(old),
    'LAZ format 7, max': () => decoded(modern, 'xyz'),
    'text, mean': async () => ({
      ours: fixed(await text(), 'mean'),
      mostMegabytes: 250,
      against: [faster(await duckdb(old, 'avg'), 3.3), faster(await grassXyz(old, 'mean')), faster(await gmt(old))],
    }),
    'text, median': async () => ({
      ours: fixed(await text(), 'median'),
      against: [faster(await duckdb(old, 'median'), 3), faster(await grassXyz(old, 'median'))],
    }),
    'text, mean, no bounds': async () => ({
      ours: grid(await text(), 'mean'),
      against: [within('with bounds', fixed(await text(), 'mean'), 1.1)],
    }),
    'text, voxels, n': async () => ({
      ours: pointbin`voxel ${await text()} -o ours.tif --resolution ${resolution} --method n ${[`--bounds=${bounds}`, `--zbounds=${heights}`]}`,
      against: [faster(await grassXyz3d(old), 40)],
    }),
    'LAS, mean, 25 times the cells': async () => ({
      ours: pointbin`grid ${await las()} -o ours.tif --resolution ${resolution / 5}`,
      against: [within('LAS, mean', grid(await las(), 'mean'), 3)],
    }),
    'LAS, voxels of half a cell, n': async () => ({
      ours: pointbin`voxel ${await las()} -o ours.tif --resolution ${resolution / 2} --method n`,
      against: [within('LAS, n', grid(await las(), 'n'), 3.5)],
    }),
    'LAS, ten methods': async () => ({
      ours: grid(await las(), MANY, '--trim', 10),
      against: [within('p95 alone', grid(await las(), 'p95'), 2)],
    }),
    'LAS, median, --memory 64': async () => ({
      ours: grid(await las(), 'median', '--memory', 64),
      mostMegabytes: 264,
      against: [within('unbounded', grid(await las(), 'median'), 2)],
    }),
    'LAZ, 2 workers': () => ({
      ours: grid(tiles(), 'max', '--workers', 2),
      against: [faster({ name: '1 worker', ...grid(tiles(), 'max', '--workers', 1) }, 1.8)],
    }),
    '1,000 points': () => ({
      ours: pointbin`grid ${fromRoot('data/format1.las')} -o ours.tif --resolution 1`,
      against: [within('node -e 0', { argv: [process.execPath, '-e', '0'] }, 2.2)],
      points: 1000,
      isBrief: true,
    }),
    '180 tiles, p95,mean, --memory 512': () => ({
      ours: grid(tiles(30), 'p95,mean', '--memory', 512),
      mostMegabytes: 712,
      against: [within('18 tiles', grid(tiles(), 'p95,mean', '--memory', 512), 11)],
      points: 10 * old.points,
    }),
  };
}
