// lazrs, PDAL and laz-perf read the LAZ files whose chunks and layers were copied. NumPy makes what they should find.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { convertPoints } from '../../src/index.ts';
import { writeFile } from '../support/clouds.js';
import { scratch } from '../support/helpers.js';
import { chunksOf, withOffsets } from '../support/laz.js';
import { decodeWithLazPerf } from '../support/laz-perf.js';
import { conda, corpus } from '../support/peers.js';

/** Joins the inputs, runs `edit` on the result, and prints the fields that lazrs or PDAL read otherwise in out.laz. */
const COMPARE = `
import json, subprocess, sys, laspy, numpy as np
edit, *inputs = sys.argv[1:]
files = [laspy.read(path) for path in inputs]
names = ['x', 'y', 'z'] + [name for name in files[0].point_format.dimension_names if name not in 'XYZ']
wanted = {name: np.concatenate([np.array(las[name]) for las in files]) for name in names}
exec(edit, {'np': np}, wanted)
subprocess.run(['pdal', 'translate', 'out.laz', 'pdal.las', '--writers.las.forward=all', '--writers.las.extra_dims=all'], check=True)
readers = {
    'lazrs': laspy.read('out.laz', laz_backend=laspy.LazBackend.Lazrs),
    'parallel lazrs': laspy.read('out.laz', laz_backend=laspy.LazBackend.LazrsParallel),
    'PDAL': laspy.read('pdal.las'),
}
wrong = [f'{reader}: {name}' for reader, las in readers.items() for name, values in wanted.items()
         if not np.allclose(np.array(las[name], float), values, rtol=0, atol=1e-6, equal_nan=True)]
las = readers['lazrs']
ends = [[end(wanted[axis]) for axis in 'xyz'] for end in (np.min, np.max)]
if not np.allclose([las.header.mins, las.header.maxs], ends, rtol=0, atol=1e-6): wrong.append('bounds')
if list(las.header.number_of_points_by_return[:5]) != [np.sum(wanted['return_number'] == n + 1) for n in range(5)]: wrong.append('counts')
las.points.array.tofile('records')
print(json.dumps(wrong))
`;

async function expectReadByAll(inputs, options, edit = '') {
  const cwd = scratch();
  const output = join(cwd, 'out.laz');
  await convertPoints(inputs, { ...options, output });
  expect(JSON.parse(conda('pdal', 'python', ['-c', COMPARE, edit, ...inputs], { cwd }).stdout)).toEqual([]);
  expect((await decodeWithLazPerf(readFileSync(output))).equals(readFileSync(join(cwd, 'records')))).toBe(true);
  return output;
}

/** The town as lazrs writes it after `script`. */
function townAfter(script) {
  const path = join(scratch(), 'town.laz');
  const lines = ['import sys, laspy, numpy as np', 'las = laspy.read(sys.argv[1])', script, 'las.write(sys.argv[2])'];
  conda('pdal', 'python', ['-c', lines.join('\n'), corpus('ground', 'town.laz'), path]);
  return path;
}

const EDITS = [
  [['class = 1 + intensity % 6'], 'classification = 1 + intensity % 6'],
  [['z = z + intensity % 3', 'user_data = 7'], 'z = z + intensity % 3; user_data = 7 + 0 * z'],
  [['x = x + intensity % 2'], 'x = x + intensity % 2'],
  [['intensity = intensity % 100', 'red = intensity'], 'intensity = intensity % 100; red = intensity'],
  [['gps_time = intensity'], 'gps_time = intensity'],
  [['return_number = 1', 'point_source_id = class'], 'return_number = 1 + 0 * z; point_source_id = classification'],
];

it.each(EDITS)('a town with %j', (set, edit) => expectReadByAll([corpus('ground', 'town.laz')], { set }, edit));

it.each(EDITS)('a town in four scanner channels with %j', (set, edit) => {
  const town = townAfter('las.scanner_channel = np.arange(len(las)) // 7 % 4; las.green = las.nir = las.intensity');
  return expectReadByAll([town], { set }, edit);
});

// These writers mark such a time as changed from point to point, which the values alone do not tell.
it('a town whose times are NaN, with other intensities', async () => {
  const town = townAfter('las.gps_time[1000:60000] = np.nan');
  await expectReadByAll([town], { set: 'intensity = intensity % 100' }, 'intensity = intensity % 100');
});

it('heights as scaled integers', () =>
  expectReadByAll(
    [corpus('ground', 'town.laz')],
    { set: 'height = z - 30.004', extraScale: 0.01 },
    'height = np.round((z - 30.004) * 100) / 100',
  ));

it.each(['points/laz/autzen_trim.laz', 'ground/town.laz', 'points/copc/simple_with_page.copc.laz'])(
  'three shifted copies of %s, merged',
  async (path) => {
    const bytes = readFileSync(corpus(path));
    const inputs = [0, 1, 2].map((at) => writeFile(`${at}.laz`, withOffsets(bytes, [2000 * at, -300 * at, 0])));
    const { chunkSize, chunks } = await chunksOf(await expectReadByAll(inputs, {}));
    const own = (await chunksOf(bytes)).chunks.map(({ hex }) => hex.slice(24));
    expect([chunkSize, chunks.map(({ hex }) => hex.slice(24))]).toEqual(['variable', [...own, ...own, ...own]]);
  },
);
