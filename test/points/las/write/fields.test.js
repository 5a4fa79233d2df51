import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { convertPoints } from '../../../../src/index.ts';
import { readAll, writeFile } from '../../../support/clouds.js';
import { scratch } from '../../../support/helpers.js';
import { extraBytesVlr, makeLas, parseLas } from '../../../support/las-bytes.js';

/** Inputs are the bytes of LAS files, or lines of CSV. */
async function convert(inputs, options) {
  const paths = inputs.map((input) => writeFile(typeof input === 'string' ? 'in.csv' : 'in.las', input));
  const output = join(scratch(), 'out.las');
  const { warnings } = await convertPoints(paths, { output, ...options });
  return { ...parseLas(output), output, warnings };
}
const csv = (name, ...values) => `x,y,z,${name}\n${values.map((value, at) => `${at},1,1,${value}\n`).join('')}`;

describe('the point format', () => {
  it('holds the fields of all inputs, without a word', async () => {
    const old = makeLas(1, [{ class: 2, angle: -30, withheld: 1, time: 5, return: 7 }]);
    const rich = makeLas(8, [{ X: 1, class: 70, angle: 1, red: 1000, nir: 4000, overlap: 1, return: 15 }]);
    const out = await convert([old, rich]);
    expect(out).toMatchObject({ version: 4, format: 8, extraNames: [], warnings: [] });
    const names = ['class', 'angle', 'withheld', 'time', 'return', 'red', 'nir', 'overlap'];
    expect(names.map((name) => `${out.column(name)}`).join(' ')).toBe('2,70 -5000,1 1,0 5,0 7,15 0,1000 0,4000 0,1');
  });

  it.each([
    [0, 1, 1, 2],
    [1, 2, 3, 2],
    [2, 6, 7, 4],
    [1, 4, 4, 3],
    [4, 7, 10, 4],
  ])('of formats %i and %i together is %i, in LAS 1.%i', async (first, second, format, version) => {
    const out = await convert([makeLas(first, [{}], { version: 2 }), makeLas(second, [{ X: 1 }])]);
    expect(out).toMatchObject({ format, version, extraNames: [], warnings: [] });
  });

  it('holds LAS beside text that lacks its fields', async () => {
    const out = await convert([makeLas(7, [{ red: 9, return: 2, time: 3 }]), csv('intensity', 4)]);
    expect(['red', 'return', 'time', 'intensity'].map(out.column).join(' ')).toBe('9,0 2,1 3,0 0,4');
    expect(out).toMatchObject({ format: 7, extraNames: [], warnings: [], encoding: 16 + 8 });
  });
});

describe('a value that does not fit', () => {
  it('leaves the others in their field, and is kept in extra bytes', async () => {
    const out = await convert([makeLas(6, [{ class: 2 }, { class: 6 }, { class: 40 }])], { lasVersion: '1.2' });
    expect([out.format, out.column('class'), out.extraNames]).toEqual([1, [2, 6, 0], ['classification_exact']]);
    expect(out.extraBytes()).toEqual([[2], [6], [40]]);
    expect(out.warnings).toEqual([
      expect.stringMatching(/classification.*outside 0 to 31 become 0.*classification_exact/),
    ]);
  });

  it.each([
    [
      [10.25, 200.75],
      [10, 201],
    ],
    [
      [-3, 70_000, 5],
      [0, 65_535, 5],
    ],
    [
      [7, Number.NaN],
      [7, 0],
    ],
  ])('as in the intensities %o', async (values, stored) => {
    const out = await convert([csv('intensity', ...values)]);
    expect([out.column('intensity'), (await readAll(out.output)).intensity_exact]).toEqual([stored, values]);
    expect(out.warnings).toHaveLength(1);
  });

  it('is not feared where a forced format holds all that there is', async () => {
    const out = await convert([makeLas(8, [{ class: 31, red: 5 }])], { lasVersion: '1.2' });
    expect(out).toMatchObject({ format: 3, extraNames: [], warnings: [] });
  });

  it('goes into extra bytes where the forced format has no field', async () => {
    const out = await convert([makeLas(8, [{ nir: 258 }])], { pointFormat: 7 });
    expect(out).toMatchObject({ extraNames: ['nir'], warnings: [expect.stringContaining('no field for nir')] });
    expect(out.extraBytes()).toEqual([[2, 1]]);
  });

  it('is a scan angle between steps, and only then', async () => {
    const whole = await convert([csv('scan_angle', -3, 7, 0.012)]);
    expect([whole.column('angle'), whole.warnings]).toEqual([[-500, 1167, 2], []]);
    expect((await convert([csv('scan_angle', 0.004)])).warnings).toEqual([expect.stringContaining('0.006')]);
    const old = await convert([makeLas(6, [{ angle: 1100 }])], { pointFormat: 1 });
    expect([old.column('angle'), old.warnings]).toEqual([[7], [expect.stringContaining('whole degrees')]]);
  });
});

describe('extra bytes', () => {
  const wide = [1, 2, 3, 4, 5, 6, 7, 200];

  it('stay as they were in another point format: wide, in arrays or undescribed', async () => {
    const vlr = extraBytesVlr({ name: 'id', type: 7 }, { name: 'pair', type: 11 });
    const extra = [...wide, 8, 9, 10];
    const out = await convert([makeLas(1, [{ extra }], { vlrs: [vlr] })], { pointFormat: 6 });
    expect([out.format, out.extraBytes(), out.vlrs, out.warnings]).toEqual([6, [extra], [vlr], []]);
  });

  it('have no value for the points of an input without them', async () => {
    const vlrs = [
      extraBytesVlr({ name: 'width', type: 4, options: 1 + 8, noData: -1n, scale: 0.5 }, { name: 'n', type: 1 }),
    ];
    const out = await convert([makeLas(6, [{}]), makeLas(6, [{ X: 1, extra: [3, 0, 9] }], { vlrs })]);
    expect(await readAll(out.output)).toMatchObject({ width: [Number.NaN, 1.5], n: [Number.NaN, 9] });
    expect(out.extraBytes().map((bytes) => `${bytes.slice(0, 2)}`)).toEqual(['255,255', '3,0']);
  });

  it('that cannot be kept are spoken of', async () => {
    const vlrs = [extraBytesVlr({ name: 'id', type: 7 })];
    const { warnings } = await convert([makeLas(6, [{}]), makeLas(6, [{ X: 1, extra: [...wide, 1] }], { vlrs })]);
    expect(warnings).toEqual([expect.stringContaining('no VLR describes'), expect.stringContaining('id beyond 2^53')]);
  });

  it("lose one input's range when there are several", async () => {
    const file = (X) => makeLas(6, [{ X, extra: [X] }], { vlrs: [extraBytesVlr({ name: 'n', type: 1, options: 7 })] });
    const optionsOf = async (...inputs) => (await convert(inputs)).vlrs[0].data[3];
    expect([await optionsOf(file(1)), await optionsOf(file(1), file(2))]).toEqual([7, 1]);
  });

  it('get different names of 32 bytes', async () => {
    const long = 'é'.repeat(17);
    const out = await convert([csv(`${long}a,${long}b`, '1,2')]);
    expect([out.extraNames, out.warnings.length]).toEqual([['é'.repeat(16), `${'é'.repeat(15)}_2`], 2]);
  });
});

describe('the header', () => {
  const week = makeLas(1, [{ time: 345_600.5 }], { sourceId: 4 });
  const standard = makeLas(1, [{ X: 1, time: 3.2e8 }], { encoding: 1, sourceId: 5 });

  it.each([
    ['text of large times', [csv('gps_time', 3.2e8)], 1, 0],
    ['text of negative times', [csv('gps_time', -5)], 1, 0],
    ['text of seconds in a week', [csv('gps_time', 604_800)], 0, 0],
    ['a first input without time', [makeLas(0, [{}], { version: 1 }), standard], 1, 0],
    ['week time', [week], 0, 0],
    ['both kinds', [week, standard], 1, 1],
    ['week time beside large times in text', [week, csv('gps_time', 3.2e8)], 1, 1],
  ])('has the kind of time of %s', async (_, inputs, bit, warnings) => {
    const out = await convert(inputs);
    expect([out.encoding & 1, out.warnings]).toEqual([bit, Array(warnings).fill(expect.stringContaining('GPS week'))]);
  });

  it('names a source only if all points have it', async () => {
    expect([(await convert([week])).sourceId, (await convert([week, standard])).sourceId]).toEqual([4, 0]);
  });

  it('tells of waveforms only where the points can reach them', async () => {
    const packet = { user: 'LASF_Spec', id: 100, data: Buffer.alloc(26) };
    const file = (X) => makeLas(9, [{ X, wave: 1 }], { encoding: 16 + 2, vlrs: [packet] });
    expect(await convert([file(0)])).toMatchObject({ encoding: 18, vlrs: [packet], warnings: [] });
    expect((await convert([file(0), file(1)])).warnings).toEqual([expect.stringContaining("first input's waveforms")]);
    const plain = await convert([file(0)], { fields: 'intensity' });
    expect(plain).toMatchObject({ format: 6, encoding: 16, vlrs: [], warnings: [expect.stringContaining('left out')] });
  });

  it("keeps other software's records, but not its index", async () => {
    const [own, index] = [7, 30].map((id) => ({ user: 'LAStools', id, data: Buffer.from('abc') }));
    expect((await convert([makeLas(1, [{}], { vlrs: [own, index] })])).vlrs).toEqual([own]);
  });
});
