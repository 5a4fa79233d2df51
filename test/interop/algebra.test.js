import { expect, it } from 'vitest';
import { algebraInputs, expressionsOf } from '../fixtures/grass/algebra.js';
import { recordAlgebra } from '../fixtures/grass/record-algebra.js';
import { disagreements } from '../support/algebra.js';
import { scratch } from '../support/helpers.js';

it.each([
  ['r.mapcalc', false],
  ['r3.mapcalc', true],
])('other random expressions than the recorded ones equal %s', async (_, isVolume) => {
  const inputs = algebraInputs(2, isVolume);
  const answers = recordAlgebra(inputs, expressionsOf(2, 200, isVolume).slice(-200), isVolume, scratch());
  expect(answers.filter(({ cells }) => /\d/.test(cells)).length).toBeGreaterThan(150);
  expect(await disagreements(inputs, answers, isVolume)).toEqual([]);
});
