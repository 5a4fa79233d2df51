import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { convertPoints } from '../../../src/index.ts';
import { decimalsOf } from '../../../src/points/write/decimals.ts';
import { readAll, writeFile } from '../../support/clouds.js';
import { scratch } from '../../support/helpers.js';
import { extraBytesVlr, makeLas } from '../../support/las-bytes.js';

const convert = (files, name, options) =>
  convertPoints(
    files.map((bytes) => writeFile('in.las', bytes)),
    { output: join(scratch(), name), ...options },
  );

it.each([
  [637_012.24 + 1e-10, 2],
  [5, 0],
  [1e-9, 9],
  [Math.PI, 10],
])('%d has %i decimals', (value, decimals) => expect(decimalsOf(value)).toBe(decimals));

it.each(['csv', 'geojson', 'npy'])('%s warns of two kinds of GPS time, if it has times', async (format) => {
  const files = [0, 1].map((encoding) => makeLas(1, [{ X: encoding }], { encoding }));
  expect((await convert(files, `out.${format}`)).warnings).toEqual([expect.stringContaining('GPS week')]);
  expect((await convert(files, `out.${format}`, { fields: 'x,y,z' })).warnings).toEqual([]);
});

it.each(['csv', 'npy', 'spoc'])('%s warns of integers beyond a double', async (format) => {
  const vlrs = [extraBytesVlr({ name: 'id', type: 7 })];
  const file = (top) => [makeLas(0, [{ extra: [1, 0, 0, 0, 0, 0, top, 0] }], { vlrs })];
  const warningsOf = async (top) => (await convert(file(top), `out.${format}`, { fields: 'x,y,z,id' })).warnings;
  expect([await warningsOf(31), await warningsOf(32)]).toEqual([[], [expect.stringContaining('id beyond 2^53')]]);
});

it('text has no time for a point that had none', async () => {
  const files = [makeLas(0, [{}]), makeLas(1, [{ X: 100, time: 5 }])];
  const { outputs } = await convert(files, 'out.csv', { fields: 'x,gps_time' });
  expect(readFileSync(outputs[0], 'utf8')).toBe('x,gps_time\n0,\n1,5\n');
});

it('SPOC keeps the values that fit, and tells of the others', async () => {
  const output = join(scratch(), 'out.spoc');
  const { warnings } = await convertPoints({ x: [1, 2], y: [1, 2], z: [1, 2], intensity: [7, 1e5] }, { output });
  expect([(await readAll(output)).intensity, warnings]).toEqual([[7, 65_535], [expect.stringContaining('0 to 65535')]]);
});
