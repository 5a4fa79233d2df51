// Other programs read the COPC and EPT that we write, and the files that we append to.
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { convertPoints } from '../../src/index.ts';
import { sample } from '../support/helpers.js';
import { conda, corpus } from '../support/peers.js';

const cwd = mkdtempSync(join(tmpdir(), 'pointbin-test-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const PRELUDE = `
import json, sys, laspy, numpy as np
def rows(points, names=None):
    table = np.column_stack([np.round(np.array(points[name], float), 6) for name in names or NAMES])
    return table[np.lexsort(table.T)]
source = laspy.read('in.laz')
NAMES = ['x', 'y', 'z'] + [name for name in source.point_format.dimension_names if name not in 'XYZ']
middle = (source.header.mins + source.header.maxs) / 2
low, high = middle[:2].round() - 300.004, middle[:2].round() + 200.004
inside = (source.x > low[0]) & (source.x < high[0]) & (source.y > low[1]) & (source.y < high[1])
`;
const python = (script, ...args) =>
  JSON.parse(conda('pdal', 'python', ['-c', PRELUDE + script, ...args], { cwd }).stdout);

beforeAll(async () => {
  conda(
    'pdal',
    'pdal',
    [
      'translate',
      corpus('bench', 'format7.laz'),
      'in.laz',
      'head',
      '--filters.head.count=330000',
      '--writers.las.forward=all',
    ],
    { cwd },
  );
  await convertPoints(join(cwd, 'in.laz'), { output: join(cwd, 'a.copc.laz') });
  for (const eptType of ['laszip', 'binary', 'zstandard'])
    await convertPoints(join(cwd, 'in.laz'), { output: join(cwd, eptType, 'ept.json'), eptType });
});

it('laspy finds every point of a COPC, a window of it, and an even top level', () => {
  const script = `
copc = laspy.CopcReader.open('a.copc.laz')
top, info = copc.query(level=0), copc.copc_info
cells = np.floor((np.column_stack([top.x, top.y, top.z]) - (info.center - info.halfsize)) / info.spacing + 1e-9)
print(json.dumps([np.array_equal(rows(copc.query()), rows(source)), int(inside.sum()) > 1000,
  np.array_equal(rows(copc.query(laspy.Bounds(low, high))), rows(source.points[inside])),
  0 < len(top) < len(source) / 4, len(np.unique(cells, axis=0)) > 0.99 * len(top), bool(np.all(np.diff(top.gps_time) >= 0))]))`;
  expect(python(script)).toEqual(Array(6).fill(true));
});

it.each([
  ['copc', 'a.copc.laz'],
  ['ept', 'laszip/ept.json'],
  ['ept', 'binary/ept.json'],
])('readers.%s of PDAL finds every point of %s, a window, and fewer at a coarse resolution', (reader, path) => {
  const script = `
import subprocess
def read(**options):
    stages = [dict(type='readers.' + sys.argv[1], filename=sys.argv[2], **options), dict(type='writers.las', filename='out.las',
      minor_version=4, dataformat_id=7, **{f'{key}_{axis}': values[at] for at, axis in enumerate('xyz')
        for key, values in [('scale', source.header.scales), ('offset', source.header.offsets)]})]
    subprocess.run(['pdal', 'pipeline', '--stdin'], input=json.dumps(stages), text=True, check=True)
    return laspy.read('out.las')
window = read(bounds=f'([{low[0]}, {high[0]}], [{low[1]}, {high[1]}])')
print(json.dumps([np.array_equal(rows(read()), rows(source)), np.array_equal(rows(window), rows(source.points[inside])),
  0 < len(read(resolution=100)) < len(source) / 4]))`;
  expect(python(script, reader, path)).toEqual([true, true, true]);
});

// conda-forge's PDAL is built without Zstandard.
it('Arrow unpacks the zstandard tiles to the binary ones', () => {
  const script = `
import pathlib, pyarrow
tiles = sorted(pathlib.Path('binary/ept-data').iterdir())
unpacked = lambda tile: pyarrow.decompress(open(f'zstandard/ept-data/{tile.stem}.zst', 'rb').read(), tile.stat().st_size, 'zstd', True)
print(json.dumps([len(tiles) > 1, all(unpacked(tile) == tile.read_bytes() for tile in tiles)]))`;
  expect(python(script)).toEqual([true, true]);
});

it.each(['format1.las', 'format3.laz', 'format8.laz'])('laspy reads %s after two appends', async (name) => {
  copyFileSync(sample(name), join(cwd, name));
  for (const _ of [1, 2]) await convertPoints(sample(name), { output: join(cwd, name), append: true });
  const script = `
grown, one = laspy.read(sys.argv[1]), laspy.read(sys.argv[2])
print(json.dumps([grown.points.array.tobytes() == 3 * one.points.array.tobytes(),
  list(grown.header.number_of_points_by_return) == list(3 * one.header.number_of_points_by_return)]))`;
  expect(python(script, name, sample(name))).toEqual([true, true]);
});
