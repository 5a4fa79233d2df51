import { describe, expect, it } from 'vitest';
import { compileWhere, parseWhere } from '../../../src/base/expression/where.ts';
import { seededRandom } from '../../support/helpers.js';

const random = seededRandom(1);
const points = Array.from({ length: 2500 }, () => ({
  class: Math.floor(random() * 8),
  intensity: Math.floor(random() * 200),
  withheld: Math.floor(random() * 2),
  z: random() * 20 - 10,
  'echo width': random(),
  höhe: random(),
}));

function passes(text, rows = points, keep = new Uint8Array(rows.length).fill(1)) {
  const where = structuredClone(parseWhere(text));
  const columns = where.dimensions.map((name) => Float64Array.from(rows, (row) => row[name]));
  compileWhere(where)(columns, rows.length, keep);
  return [...keep];
}

describe('a where test', () => {
  it.each([
    ['class == 2 && intensity > 100 && !withheld', (p) => p.class === 2 && p.intensity > 100 && !p.withheld],
    ['class = 2 or class <> 3 AND z >= 0', (p) => p.class === 2 || (p.class !== 3 && p.z >= 0)],
    ['(class == 2 || class != 3) && z <= -1.5e0', (p) => p.class !== 3 && p.z <= -1.5],
    ['not class == 2', (p) => p.class !== 2],
    ['!!withheld == true', (p) => p.withheld === 1],
    ['z * 2 + 1 < intensity / 10 - class - 1', (p) => p.z * 2 + 1 < p.intensity / 10 - p.class - 1],
    ['-z*-2>+3', (p) => p.z * 2 > 3],
    ['intensity % 7', (p) => p.intensity % 7 !== 0],
    ['-2 < z <= 5 < class', (p) => p.z > -2 && p.z <= 5 && p.class > 5],
    ['class in (2, 6) || floor(z) in (-3)', (p) => [2, 6].includes(p.class) || Math.floor(p.z) === -3],
    ['class not in (7)', (p) => p.class !== 7],
    ['"echo width" > .5 && höhe < 0.5', (p) => p['echo width'] > 0.5 && p.höhe < 0.5],
    [`${'0 < ('.repeat(30)}z${') < 2'.repeat(30)}`, (p) => p.z > 0 && p.z < 2],
    ['sqrt(abs(z)) > 2', (p) => Math.abs(p.z) > 4],
  ])('evaluates %s', (text, reference) => {
    expect(passes(text)).toEqual(points.map((point) => Number(reference(point))));
  });

  it('never revives a point that another filter dropped', () => {
    expect(passes('true', [{}, {}], Uint8Array.of(0, 1))).toEqual([0, 1]);
  });

  it('fails a missing value in every comparison', () => {
    const missing = [{ z: Number.NaN }];
    for (const text of ['z', 'z == 1', 'z != 1', 'z < 1', 'z >= 1']) expect(passes(text, missing)).toEqual([0]);
    expect(passes('isnan(z)', missing)).toEqual([1]);
  });

  it.each([
    ['', 'at the end: expected a dimension'],
    ['class == ', 'at the end: expected a dimension'],
    ['class & 2', 'at character 7 ("& 2"): expected an operator'],
    ['z > 12abc', 'at character 5'],
    ['z > 1,5', 'at character 6'],
    ['(z > 1', 'expected ")"'],
    ['"echo > 1', 'never closed'],
    ['class in (z)', 'expected a number'],
    ['process.exit(1)', 'at character 8'],
    ['constructor(1)', 'no function "constructor"'],
    ['('.repeat(1e5), 'nests more than 64 deep'],
    ['!'.repeat(1e5), 'nests more than 64 deep'],
    [`z${' + 1'.repeat(1e4)}`, 'over 20,000 terms'],
    ['z == 1 in (1)', 'at character 8'],
    ['z in (1) + 1', 'at character 10'],
    ['z == !1', 'at character 6'],
    ['z > 1 &&\n  höhe > )', 'at line 2, column 10'],
    ['random() < 0.5', 'random numbers are for `set`'],
  ])('points at the fault in bad test %#', (text, message) => {
    expect(() => parseWhere(text)).toThrow(message);
  });
});
