import { cpSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { convertPoints } from '../../../src/index.ts';
import { lasRecords, readAll, writeFile } from '../../support/clouds.js';
import { digestsIn, madeUpLas, slope, unorderedDigest } from '../../support/copc.js';
import { sample, scratch } from '../../support/helpers.js';
import { extraBytesVlr, makeLas } from '../../support/las-bytes.js';
import { decodeWithLazPerf } from '../../support/laz-perf.js';

const TYPES = ['laszip', 'binary', 'zstandard'];
const json = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
const rowsOf = (points, names) =>
  points.x.map((_, at) => `${names.map((name) => Math.fround(points[name][at]))} ${points.gps_time?.[at]}`).sort();

async function build(input, options, folder = join(scratch(), 'new', 'set')) {
  const output = join(folder, 'ept.json');
  return { ...(await convertPoints(input, { output, ...options })), output, folder };
}

/** The records of a laszip set of point format 6, each checked against its node and its count in the hierarchy. */
async function checkedRecords(folder) {
  const { bounds, points } = json(folder, 'ept.json');
  const pages = readdirSync(join(folder, 'ept-hierarchy')).map((name) => json(folder, 'ept-hierarchy', name));
  const nodes = pages.flatMap(Object.entries).filter(([, count]) => count >= 0);
  expect(readdirSync(join(folder, 'ept-data')).sort()).toEqual(nodes.map(([name]) => `${name}.laz`).sort());
  const tiles = [];
  for (const [name, count] of nodes.filter(([, any]) => any > 0)) {
    const [depth, ...key] = name.split('-').map(Number);
    const records = Buffer.from(await decodeWithLazPerf(readFileSync(join(folder, 'ept-data', `${name}.laz`))));
    const side = (bounds[3] - bounds[0]) / 2 ** depth;
    let inside = 0;
    for (let at = 0; at < records.length; at += 30)
      inside += key.every(
        (index, axis) => Math.floor((records.readInt32LE(at + 4 * axis) / 100 - bounds[axis]) / side) === index,
      );
    expect([inside, records.length / 30], name).toEqual([count, count]);
    tiles.push(records);
  }
  expect(Buffer.concat(tiles).length / 30).toBe(points);
  return Buffer.concat(tiles);
}

describe('an EPT', () => {
  it.each(TYPES.flatMap((type) => [3, 8].map((format) => [type, format])))(
    'of %s tiles has the values of point format %i, and takes more',
    async (eptType, format) => {
      const input = sample(`format${format}.laz`);
      const { folder, output } = await build(input, { eptType, where: 'z < 220' });
      const twin = writeFile('twin.laz', readFileSync(input));
      expect((await build(twin, { append: true, where: 'z >= 220' }, folder)).warnings).toEqual([]);
      const before = await readAll(input);
      expect(rowsOf(await readAll(output), Object.keys(before))).toEqual(rowsOf(before, Object.keys(before)));
      expect(json(output)).toMatchObject({ dataType: eptType, points: 1000, span: 128, srs: { horizontal: '32617' } });
      expect(json(folder, 'ept-sources', 'manifest.json')).toMatchObject([
        { path: input, points: 1000, inserted: true },
        { path: twin },
      ]);
    },
  );

  it.each(TYPES)('of %s tiles has scaled and missing extra values', async (eptType) => {
    const vlrs = [extraBytesVlr({ name: 'width', type: 1, options: 1 + 8, noData: 255n, scale: 0.5 })];
    const file = (name, X, stored) => writeFile(name, makeLas(6, [{ X, extra: [stored] }], { vlrs }));
    const { folder, output } = await build([file('a.las', 0, 3), file('b.las', 1, 255)], { eptType });
    await build(file('c.las', 2, 8), { append: true }, folder);
    expect((await readAll(output)).width).toEqual([1.5, Number.NaN, 4]);
  });

  it('replaces a set only when told to, and never its input', async () => {
    const { folder, output } = await build(sample('format6.laz'), { eptType: 'binary' });
    await expect(build(sample('format0.laz'), {}, folder)).rejects.toMatchObject({ code: 'OUTPUT_EXISTS' });
    await expect(build(output, { overwrite: true }, folder)).rejects.toThrow(/input/);
    writeFile('notes.txt', 'mine', folder);
    await build(sample('format0.laz'), { overwrite: true }, folder);
    expect(readdirSync(join(folder, 'ept-data'))).toEqual(['0-0-0-0.laz']);
    expect(readFileSync(join(folder, 'notes.txt'), 'utf8')).toBe('mine');
  });

  it('leaves no folder when it is stopped', async () => {
    const [parent, stop] = [scratch(), new AbortController()];
    const onProgress = ({ stage }) => stage === 'indexing' && stop.abort();
    await expect(
      build(sample('format6.laz'), { signal: stop.signal, onProgress }, join(parent, 'a', 'b')),
    ).rejects.toThrow('cancelled');
    expect(readdirSync(parent)).toEqual([]);
  });
});

describe('an append to an EPT', () => {
  const large = madeUpLas(1, 240_000, slope(90_000));

  it('gives the set of one run, and keeps the tiles that gain no points', async () => {
    const inputs = [writeFile('a.las', large), writeFile('b.las', madeUpLas(2, 3000, slope(9000, 40_000)))];
    const { folder } = await build(inputs[0]);
    const inodes = () =>
      readdirSync(join(folder, 'ept-data')).map((name) => statSync(join(folder, 'ept-data', name)).ino);
    const before = inodes();
    expect((await build(inputs, { append: true }, folder)).points.written).toBe(3000);
    expect(inodes().filter((inode) => before.includes(inode)).length).toBeGreaterThan(0);
    expect(digestsIn(folder)).toEqual(digestsIn((await build(inputs)).folder));
  });

  it('grows the cube for points beyond it', async () => {
    const inputs = [writeFile('a.las', large), writeFile('b.las', madeUpLas(2, 3000, slope(9000, -2e9)))];
    const { folder } = await build(inputs[0]);
    await build(inputs[1], { append: true }, folder);
    expect(unorderedDigest(await checkedRecords(folder), 30)).toBe(
      unorderedDigest(Buffer.concat(inputs.map(lasRecords)), 30),
    );
    expect(readdirSync(join(folder, 'ept-hierarchy')).length).toBeGreaterThan(1);
  });

  it('skips a file that it has, wherever that is now, and tells of one that changed', async () => {
    const input = writeFile('a.las', makeLas(6, [{}]));
    const { folder, output } = await build(input);
    const moved = await build(writeFile('a.las', readFileSync(input)), { append: true }, folder);
    writeFile('a.las', makeLas(6, [{}, { X: 1 }]), dirname(input));
    const changed = await build(input, { append: true }, folder);
    expect([moved.warnings, changed.warnings, json(output).points]).toEqual([
      [],
      [expect.stringContaining('has changed')],
      1,
    ]);
  });

  it('that is stopped leaves the old set as it was', async () => {
    const { folder } = await build(sample('format6.laz'));
    const [before, stop] = [digestsIn(folder), new AbortController()];
    const onProgress = ({ stage }) => stage === 'indexing' && stop.abort();
    await expect(
      build(sample('format6.las'), { append: true, signal: stop.signal, onProgress }, folder),
    ).rejects.toThrow('cancelled');
    expect(digestsIn(folder)).toEqual(before);
  });

  it('finishes the renames of one that was killed among them', async () => {
    const inputs = [sample('format6.laz'), sample('format6.las')];
    const [{ folder }, whole] = [await build(inputs[0]), await build(inputs)];
    cpSync(whole.folder, join(folder, '.ept-ready'), { recursive: true });
    renameSync(join(folder, 'ept-data'), join(folder, '.ept-ready', 'old-ept-data'));
    await build(inputs, { append: true }, folder);
    expect(digestsIn(folder)).toEqual(digestsIn(whole.folder));
  });

  it.each([
    ['ept-las-header.bin', /another program wrote/],
    ['ept-data/0-0-0-0.laz', /0-0-0-0.laz: no such file/],
    ['ept-sources/manifest.json', /manifest.json: no such file/],
  ])('refuses a set without %s', async (name, message) => {
    const { folder } = await build(sample('format6.laz'));
    rmSync(join(folder, name));
    await expect(build(sample('format6.las'), { append: true }, folder)).rejects.toThrow(message);
  });
});
