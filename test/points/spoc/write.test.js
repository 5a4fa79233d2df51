import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { convertPoints } from '../../../src/index.ts';
import { sample, scratch } from '../../support/helpers.js';

test.each([
  ['strip.spoc', 'strip.zpoc'],
  ['strip.zpoc', 'strip.spoc'],
])("%s converts to the reference library's %s, byte for byte", async (from, to) => {
  const output = join(scratch(), to);
  await convertPoints(sample(from), { output });
  expect(readFileSync(output).equals(readFileSync(sample(to)))).toBe(true);
});
