import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { convertPoints, writePoints } from '../../../src/index.ts';
import { lasRecords, readAll, writeFile } from '../../support/clouds.js';
import { digestOf, madeUpLas, slope } from '../../support/copc.js';
import { sample, scratch } from '../../support/helpers.js';
import { extraBytesVlr, makeLas, parseLas } from '../../support/las-bytes.js';
import { decodeWithLazPerf } from '../../support/laz-perf.js';

const copyOf = (name) => writeFile(name, readFileSync(sample(name)));
const append = (input, output, options) => convertPoints(input, { output, append: true, ...options });

describe('an append', () => {
  it.each(['format1.las', 'format3.laz', 'format7.las', 'format7.laz', 'format10.laz', 'strip.spoc', 'strip.zpoc'])(
    'to %s keeps its points and puts the new ones after them',
    async (name) => {
      const output = copyOf(name);
      const { points, warnings } = await append(sample(name), output, { where: 'z > 230' });
      const [old, added] = [await readAll(sample(name)), await readAll(sample(name), { where: 'z > 230' })];
      expect([points.written, warnings]).toEqual([added.x.length, []]);
      expect(await readAll(output)).toEqual(
        Object.fromEntries(Object.keys(old).map((key) => [key, [...old[key], ...added[key]]])),
      );
    },
  );

  it.each(['las', 'laz', 'spoc', 'zpoc'])('creates a %s file, and makes it that of one run', async (format) => {
    const inputs = [60_000, 45_000].map((count, at) =>
      writeFile('in.las', madeUpLas(at, count, slope(9000, at * 5000))),
    );
    const [output, whole] = ['a', 'b'].map((name) => join(scratch(), `${name}.${format}`));
    for (const input of inputs) await append(input, output);
    await convertPoints(inputs, { output: whole });
    expect(digestOf(readFileSync(output))).toBe(digestOf(readFileSync(whole)));
    if (format === 'laz')
      expect(digestOf(await decodeWithLazPerf(readFileSync(output)))).toBe(
        digestOf(Buffer.concat(inputs.map(lasRecords))),
      );
  });

  it('stores columns as the file does, and tells what that loses', async () => {
    const output = writeFile('a.las', makeLas(1, [{ X: 1 }]));
    const add = async (columns) =>
      (await writePoints([{ x: [2], y: [0], z: [0], ...columns }], output, { append: true })).warnings;
    expect(await add({ classification: [5], red: [0] })).toEqual([]);
    expect(await add({ x: [3.004], red: [9] })).toEqual([
      expect.stringContaining('no field for red'),
      expect.stringContaining('x in steps of 0.01'),
    ]);
    expect([parseLas(output).column('X'), parseLas(output).column('class')]).toEqual([
      [1, 200, 300],
      [0, 5, 0],
    ]);
  });

  it('warns of another kind of time, and drops a stated range', async () => {
    const vlrs = [extraBytesVlr({ name: 'width', type: 1, options: 6 })];
    const [output, input] = [0, 1].map((encoding) =>
      writeFile('a.las', makeLas(6, [{ extra: [1] }], { encoding, vlrs })),
    );
    expect((await append(input, output)).warnings).toEqual([expect.stringContaining('GPS week')]);
    expect(parseLas(output).vlrs).toEqual([extraBytesVlr({ name: 'width', type: 1 })]);
  });

  it('follows a link, and keeps the permissions', async () => {
    const [real, link] = [copyOf('format0.las'), join(scratch(), 'link.las')];
    chmodSync(real, 0o640);
    symlinkSync(real, link);
    await append(sample('format0.las'), link);
    expect([parseLas(real).count, statSync(real).mode & 0o777]).toEqual([2000, 0o640]);
  });
});

describe('an append leaves the file as it was', () => {
  const undercount = (at) => (path) => writeFileSync(path, readFileSync(path).fill(1, at, at + 1));

  it.each([
    ['in another CRS', 'format6.laz', { crs: 'EPSG:32618' }, /reproject them/],
    ['with another scale', 'format6.las', { scale: 0.1 }, /drop `scale`/],
    ['beyond its coordinates', 'format6.las', { zscale: 1e9 }, /does not fit/],
    [
      'where it is cut short',
      'format6.las',
      {},
      /but it holds 999/,
      (path) => truncateSync(path, statSync(path).size - 1),
    ],
    ['where it has more records than it counts', 'format1.las', {}, /but it holds 1,000/, undercount(107)],
    ['where its chunk has more points than it counts', 'format6.laz', {}, /does not list/, undercount(247)],
    ['where its one stream has', 'format1.laz', {}, /damaged/, undercount(107)],
  ])('%s', async (_, name, options, message, damage) => {
    const output = copyOf(name);
    damage?.(output);
    const before = digestOf(readFileSync(output));
    await expect(append(sample(name), output, options)).rejects.toThrow(message);
    expect([digestOf(readFileSync(output)), readdirSync(dirname(output))]).toEqual([before, [name]]);
  });

  it('where another job adds to it meanwhile', async () => {
    const output = writeFile('a.las', makeLas(0, [{}]));
    async function* batches() {
      yield { x: [1], y: [1], z: [1] };
      await writePoints([{ x: [2], y: [2], z: [2] }], output, { append: true });
    }
    await expect(writePoints(batches(), output, { append: true })).rejects.toThrow(/changed it meanwhile/);
    expect(parseLas(output).column('X')).toEqual([0, 200]);
  });
});
