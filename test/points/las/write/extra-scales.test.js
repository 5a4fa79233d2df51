import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { convertPoints } from '../../../../src/index.ts';
import { commandsIn, readAll, writeFile } from '../../../support/clouds.js';
import { sample, scratch } from '../../../support/helpers.js';
import { makeLas, parseLas } from '../../../support/las-bytes.js';

const INT16 = 4;
const INT32 = 6;
const FLOAT64 = 10;
const POINTS = [100, 250, 7].map((intensity, at) => ({ X: at, intensity }));

/** The type and the scale of each extra dimension, as the specification places them. */
function storageIn(path) {
  const { vlrs, extraNames } = parseLas(path);
  const { data } = vlrs.find(({ user, id }) => user === 'LASF_Spec' && id === 4);
  return Object.fromEntries(
    extraNames.map((name, at) => [name, [data[192 * at + 2], data.readDoubleLE(192 * at + 112)]]),
  );
}

async function convert(input, name, options) {
  const output = join(scratch(), name);
  await convertPoints(input, { ...options, output });
  return output;
}

it('stores whole steps, and no value as the least integer', async () => {
  const input = writeFile('in.las', makeLas(6, POINTS));
  const output = await convert(input, 'out.las', {
    set: 'a = -intensity / 3 + 0 * sqrt(intensity - 9)',
    extraScale: 0.01,
  });
  const stored = parseLas(output)
    .extraBytes()
    .map((bytes) => Buffer.from(bytes).readInt32LE());
  expect(stored).toEqual([-3333, -8333, -(2 ** 31)]);
  expect((await readAll(output)).a).toEqual([expect.closeTo(-33.33, 9), expect.closeTo(-83.33, 9), Number.NaN]);
});

it('gives a named dimension its own step, and ratios 16 bits where they fit', () => {
  const run = commandsIn();
  const add = '--add height_above_ground,normal_z,planarity';
  run(
    `convert ${sample('format6.laz')} -o a.laz ${add} --extra-scale normal_z=0.001,0.01 --extra-scale planarity=1e-6`,
  );
  expect(storageIn(join(run.folder, 'a.laz'))).toEqual({
    height_above_ground: [INT32, 0.01],
    normal_z: [INT16, 0.001],
    planarity: [INT32, 1e-6],
  });
});

it.each(['out.laz', 'out.copc.laz', 'out/ept.json'])('keeps heights within half a step in %s', async (name) => {
  const options = { add: 'height_above_ground' };
  const inOrder = ({ gps_time, z, height_above_ground: heights }) =>
    [...heights.keys()].sort((a, b) => gps_time[a] - gps_time[b] || z[a] - z[b]).map((at) => heights[at]);
  const exact = inOrder(await readAll(sample('format7.laz'), options));
  const stored = inOrder(await readAll(await convert(sample('format7.laz'), name, { ...options, extraScale: 0.1 })));
  expect(stored).toEqual(exact.map((height) => expect.closeTo(Math.round(height / 0.1) * 0.1, 9)));
});

it('leaves floats the default, which take far more room, and can turn them into integers later', async () => {
  const floats = await convert(sample('scene.laz'), 'out.laz', { add: 'height_above_ground' });
  const integers = await convert(floats, 'out.laz', { extraScale: 'height_above_ground=0.01' });
  expect([floats, integers].map((path) => storageIn(path).height_above_ground)).toEqual([
    [FLOAT64, 0],
    [INT32, 0.01],
  ]);
  expect(statSync(integers).size).toBeLessThan(0.7 * statSync(floats).size);
  const [before, after] = [await readAll(floats), await readAll(integers)];
  expect(
    after.height_above_ground.every((height, at) => Math.abs(height - before.height_above_ground[at]) < 0.0051),
  ).toBe(true);
  expect(after.gps_time).toEqual(before.gps_time);
});

it('gives no value to the points of an input that lacks the dimension', async () => {
  const plain = writeFile('in.las', makeLas(6, POINTS));
  const inputs = [await convert(plain, 'with.las', { set: 'a = intensity / 4' }), plain];
  const { a } = await readAll(await convert(inputs, 'out.las', { extraScale: 'a=0.5' }));
  expect(a).toEqual([25, 62.5, 2, Number.NaN, Number.NaN, Number.NaN]);
});

it('does not round the numbers of the inputs', async () => {
  const inputs = [0, 1].map(() => writeFile('in.las', makeLas(6, POINTS)));
  const { source } = await readAll(await convert(inputs, 'out.las', { add: 'source', set: 'a = 1', extraScale: 0.3 }));
  expect(source).toEqual([0, 0, 0, 1, 1, 1]);
});

it.each([
  ['out.las', { set: 'a = 1e8', extraScale: 0.01 }, /a = 100000000 does not fit .* a coarser `extraScale`/],
  ['out.las', { extraScale: 0.01 }, /finds no added dimension/],
  ['out.las', { extraScale: 'intensity=2' }, /intensity has a field of its own/],
  ['out.las', { extraScale: 'nothing=2' }, /nothing/],
  ['out.las', { set: 'a = 1', extraScale: 'a=0' }, /`extraScale` must be/],
  ['out.las', { set: 'a = 1', extraScale: 'a' }, /`extraScale` takes a number/],
  ['out.csv', { set: 'a = 1', extraScale: 0.01 }, /only for LAS/],
])('refuses %s with %o', async (name, options, message) => {
  await expect(convert(writeFile('in.las', makeLas(6, POINTS)), name, options)).rejects.toThrow(message);
});
