import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { binPoints, convertPoints } from '../../../src/index.ts';
import { readAll } from '../../support/clouds.js';
import { sample, scratch } from '../../support/helpers.js';

it.each([0, 1, 3, 5])('overlap is class 12 in point format %i, and is not written out', async (format) => {
  const las = readFileSync(sample(`format${format}.las`));
  // The second of them is also withheld.
  for (const [at, byte] of [12, 128 + 12, 13].entries())
    las[las.readUInt32LE(96) + at * las.readUInt16LE(105) + 15] = byte;
  const output = join(scratch(), 'a.laz');
  await convertPoints(las, { output });
  for (const input of [las, output]) expect((await binPoints(input, { where: '!overlap' })).points.binned).toBe(998);
  expect(await readAll(output)).not.toHaveProperty('overlap');
});
