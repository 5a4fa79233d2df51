import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { binPoints, describeInputs } from '../../../src/index.ts';
import { readAll } from '../../support/clouds.js';
import { pointbinOk, sample } from '../../support/helpers.js';
import { extraBytesVlr, makeLas } from '../../support/las-bytes.js';

const sumOf = (values) => values.reduce((a, b) => a + b);
const LAS = readFileSync(sample('format0.las'));

/** format0.las with one described attribute after each record. */
function withExtraBytes(dataType, size, write) {
  const [offset, step] = [LAS.readUInt32LE(96), LAS.readUInt16LE(105)];
  const vlr = Buffer.alloc(54 + 192);
  vlr.write('LASF_Spec', 2);
  vlr.writeUInt16LE(4, 18);
  vlr.writeUInt16LE(192, 20);
  vlr[54 + 2] = dataType;
  vlr.write('depth', 54 + 4);
  const head = Buffer.from(LAS.subarray(0, offset));
  head.writeUInt32LE(offset + vlr.length, 96);
  head.writeUInt32LE(head.readUInt32LE(100) + 1, 100);
  head.writeUInt16LE(step + size, 105);
  const extra = Buffer.alloc(size);
  write(extra);
  return Buffer.concat([
    head,
    vlr,
    ...Array.from({ length: 1000 }, (_, at) => [
      LAS.subarray(offset + at * step, offset + (at + 1) * step),
      extra,
    ]).flat(),
  ]);
}

describe('LAS', () => {
  it.each([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10])('and LAZ of point format %i hold the same points', async (format) => {
    const points = await readAll(sample(`format${format}.las`));
    expect(sumOf(points.z)).toBeCloseTo(223_758.54, 5);
    expect(await readAll(sample(`format${format}.laz`))).toEqual(points);
  });

  it.each([
    [4, 2, (bytes) => bytes.writeInt16LE(-7), { depth: [-7, -7] }],
    [9, 4, (bytes) => bytes.writeFloatLE(1.5), { depth: [1.5, 1.5] }],
    [10, 8, (bytes) => bytes.writeDoubleLE(0.1), { depth: [0.1, 0.1] }],
    [23, 6, (bytes) => bytes.writeUInt16LE(9, 4), { depth_0: [0, 0], depth_2: [9, 9] }],
  ])('has extra bytes of data type %i as dimensions', async (dataType, size, write, ranges) => {
    expect((await describeInputs(withExtraBytes(dataType, size, write), { scan: true }))[0].ranges).toMatchObject(
      ranges,
    );
  });

  it.each(['format1.las', 'format7.laz', 'strip.zpoc'])('%s is read from a pipe, gzipped or not', (name) => {
    for (const input of [readFileSync(sample(name)), gzipSync(readFileSync(sample(name)))]) {
      expect(JSON.parse(pointbinOk(['info', '--scan', '--json', '-'], { input }).stdout).count).toBe(1000);
    }
  });

  it('that is cut short gives both counts, or what is there', async () => {
    const cut = LAS.subarray(0, LAS.length - 30 * 20);
    await expect(binPoints(cut)).rejects.toThrow(/counts 1,000 points, but the file ends after 970/);
    expect((await binPoints(cut, { ignoreBroken: true })).points.binned).toBe(970);
  });

  it.each(['format6.las', 'format6.laz'])('%s that claims 2^60 points is refused', async (name) => {
    const bytes = readFileSync(sample(name));
    bytes.writeBigUInt64LE(2n ** 60n, 247);
    await expect(binPoints(bytes)).rejects.toMatchObject({ code: 'BAD_DATA' });
  });

  it('with junk for a CRS gives a warning and a grid without one', async () => {
    const bytes = readFileSync(sample('format6.las'));
    bytes.write('no such thing', bytes.indexOf('PROJC'));
    expect(await binPoints(bytes)).toMatchObject({
      crs: null,
      warnings: [expect.stringContaining('CRS text is ignored')],
    });
  });
});

it('reads a signed extra byte with a scale and a value for none', async () => {
  const vlrs = [extraBytesVlr({ name: 'a', type: 2, options: 1 | 8, noData: -128n, scale: 0.5 })];
  const points = [3, 255, 128, 127].map((byte) => ({ extra: [byte] }));
  expect((await readAll(makeLas(0, points, { vlrs }))).a).toEqual([1.5, -0.5, Number.NaN, 63.5]);
});
