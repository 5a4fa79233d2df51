// A wider sample of the EPSG registry than the one whose answers are checked in.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { convertPoints, describeInputs } from '../../src/index.ts';
import { scratch } from '../support/helpers.js';
import { conda } from '../support/peers.js';
import { asShift, casesIn, PROJ_FOLDER, sweep, TOLERANCE } from '../support/proj.js';

const answers = (args, input) =>
  casesIn(conda('pdal', 'python', [join(PROJ_FOLDER, 'answers.py'), ...args], { input: JSON.stringify(input) }).stdout);

it.each([
  ['changes of datum', () => answers(['shifts', '2', '300'])],
  ['projections', () => answers(['projections', '7']).map(asShift)],
])("%s land where PROJ's do, or say why not", async (_, cases) => {
  const { wrong, share } = await sweep(cases());
  expect(wrong).toEqual([]);
  expect(share).toBeGreaterThan(0.95);
});

it('the WKT that we write to LAS is the same CRS to PROJ', async () => {
  const [output, labels] = [join(scratch(), 'a.las'), []];
  const onEnsemble = { code: 6053, point: [29_500_000, 3_500_000] };
  for (const { code, point } of [...answers(['projections', '53']), onEnsemble]) {
    await convertPoints(
      { x: [point[0]], y: [point[1]], z: [0] },
      { inputCrs: `EPSG:${code}`, output, overwrite: true },
    );
    labels.push([code, (await describeInputs(output))[0].crs.wkt]);
  }
  const offsets = answers(['labels'], labels);
  expect(offsets.length).toBeGreaterThan(100);
  expect(offsets.filter(({ off }) => off > TOLERANCE)).toEqual([]);
});
