import { describe, expect, it } from 'vitest';
import { compileAssignment, parseAssignments } from '../../../src/base/expression/assignment.ts';

const COUNT = 20_000;
const column = (value) => Float64Array.from({ length: COUNT }, (_, at) => value(at));
const POINTS = { z: column((at) => at / 4 - 100), class: column((at) => (at % 9 ? at % 7 : Number.NaN)) };
const NUMBERS = column((at) => at);

/** The values of the last assignment, after a trip through JSON. */
function values(texts, { seed, numbers = NUMBERS } = {}) {
  const assignment = JSON.parse(JSON.stringify(parseAssignments([texts].flat()).at(-1)));
  const into = new Float64Array(numbers.length);
  const columns = assignment.dimensions.map((name) => POINTS[name]);
  compileAssignment(assignment, seed)(columns, numbers.length, into, numbers);
  return into;
}

const mean = (list) => list.reduce((sum, value) => sum + value) / list.length;

describe('an assignment', () => {
  it.each([
    ['a = if(class in (2, 6) && z > 0, z, -1)', (z, code) => ((code === 2 || code === 6) && z > 0 ? z : -1)],
    ['a = IF(class, 1, 2)', (_, code) => (code ? 1 : 2)],
    ['a=class=2', (_, code) => Number(code === 2)],
    ['a = round(z)', (z) => (z < 0 ? -Math.floor(0.5 - z) : Math.floor(z + 0.5))],
    ['a = ceil(z) + trunc(z) * 1000', (z) => Math.ceil(z) + Math.trunc(z) * 1000],
    ['a = min(z, 7, class) + max(z, 0)', (z, code) => Math.min(z, 7, code) + Math.max(z, 0)],
    ['a = pow(z, 2) + atan2(z, 3) - log10(abs(z) + 1)', (z) => z * z + Math.atan2(z, 3) - Math.log10(Math.abs(z) + 1)],
    ['a = 1e999', () => Infinity],
  ])('%s', (text, reference) => {
    const expected = column((at) => reference(POINTS.z[at], POINTS.class[at]));
    expect(values(text).findIndex((value, at) => !Object.is(value, expected[at]))).toBe(-1);
  });

  it('lists what it reads, and may write over it', () => {
    const [assignment] = parseAssignments(['"echo width" = z * 2 + "echo width" + z']);
    expect(assignment).toMatchObject({ name: 'echo width', dimensions: ['z', 'echo width'], isRandom: false });
    const width = column(() => 1);
    compileAssignment(assignment)([POINTS.z, width], COUNT, width);
    expect(width.at(-1)).toBe(3 * POINTS.z.at(-1) + 1);
  });

  it.each([
    ['z + 1', '`set`: at character 3 ("+ 1"): expected "="'],
    ['z == 1', 'at character 3'],
    ['2 = z', 'at character 1 ("2 = z"): expected the name of a dimension'],
    ['z = ', 'at the end'],
    ['z = 1 + if(z, 1)', 'at character 9 ("if(z, 1)"): if() takes 3 arguments, not 2'],
    ['z = round(z, 2)', 'gives multiples'],
    [['z = 1', 'z = $'], '`set` 2: at character 5'],
  ])('points at the fault in %j', (texts, message) => {
    expect(() => parseAssignments([texts].flat())).toThrow(message);
  });
});

describe('random numbers', () => {
  it('are those of Threefry-2x32, whose published answer for zeros is 6b200159 99ba4efe', () => {
    expect(values('a = random()')[0]).toBe((0x6b200159 * 2 ** 21 + (0x99ba4efe >>> 11)) / 2 ** 53);
  });

  it("depend on the seed, the point's number and the call's place alone", () => {
    const all = values('a = gauss()', { seed: 7 });
    const some = values('b = gauss()', { seed: 7, numbers: Float64Array.of(19_999, 3, 2 ** 32 + 3) });
    expect([...some]).toEqual([all[19_999], all[3], expect.not.closeTo(all[3], 6)]);
    const others = [
      values('a = gauss()', { seed: 8 }),
      values('a = gauss()', { seed: 7 + 2 ** 32 }),
      values(['x = 1', 'a = gauss()'], { seed: 7 }),
      values('a = 0 * gauss() + gauss()', { seed: 7 }),
    ];
    for (const other of others) expect(Math.abs(mean(other.map((value, at) => value * all[at])))).toBeLessThan(0.03);
  });

  it('have their distributions', () => {
    const [uniform, normal] = [values('a = random(2, 6)'), values('a = gauss(10, 2)')];
    const below = (list, limit) => mean(list.map((value) => Number(value < limit)));
    expect([2, 3, 5, 6].map((limit) => below(uniform, limit))).toEqual([
      0,
      expect.closeTo(0.25, 1.7),
      expect.closeTo(0.75, 1.7),
      1,
    ]);
    expect([6, 10, 12].map((limit) => below(normal, limit))).toEqual(
      [0.0228, 0.5, 0.8413].map((share) => expect.closeTo(share, 1.7)),
    );
  });
});
