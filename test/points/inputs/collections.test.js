import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { binPoints, convertPoints, writeIndex } from '../../../src/index.ts';
import { withHeaderBounds, writeFile } from '../../support/clouds.js';
import { sample, scratch } from '../../support/helpers.js';
import { eptFiles, writeEpt } from '../../support/octrees.js';
import { serve } from '../../support/server.js';

const WINDOW = { bounds: [499_999, 3_999_999, 500_201, 4_000_201], resolution: 101 };
const OTHER = { x: [500_001], y: [4_000_001], z: [1] };
const bytesOf = (name) => readFileSync(sample(name));

function withCount(name, count) {
  const bytes = bytesOf(name);
  bytes.writeUInt32LE(count, 107);
  if (bytes[25] === 4) bytes.writeBigUInt64LE(BigInt(count), 247);
  return bytes;
}

async function outcome(inputs, options = WINDOW) {
  const { points, warnings } = await binPoints(inputs, options);
  return [points.binned, warnings.filter((warning) => !warning.includes('has no CRS')).join('\n')];
}

describe('a tile whose header cannot be right', () => {
  const LIES = [
    [0, 0, 0, 0],
    [-81, 36, -80.9, 36.1],
    [600_000, 4_000_000, 600_200, 4_000_200],
  ];

  it.each(['format1.las', 'format1.laz', 'format7.laz'])('%s is read whatever its bounds', async (name) => {
    for (const bounds of LIES) {
      const tile = writeFile(name, withHeaderBounds(bytesOf(name), bounds));
      expect(await outcome([OTHER, tile])).toEqual([
        1001,
        expect.stringContaining(`${tile}: the bounds in the header`),
      ]);
    }
  });

  it('is measured for an index', async () => {
    const [folder, output] = [scratch(), join(scratch(), 'tiles.geojson')];
    writeFile('a.laz', withHeaderBounds(bytesOf('format1.laz'), LIES[0]), folder);
    await writeIndex(folder, { output });
    expect(await outcome([OTHER, output])).toEqual([1001, '']);
  });

  it.each([
    ['format1.las', 1000],
    ['format7.las', 1000],
    ['scene.laz', 146_475],
  ])('%s is read though it counts no points', async (name, count) => {
    expect(await outcome([OTHER, withCount(name, 0)])).toEqual([
      count + 1,
      expect.stringContaining('counts no points'),
    ]);
  });

  it('is refused where only its count could say how many points its last chunk has', async () => {
    const tile = writeFile('a.laz', withCount('format1.laz', 0));
    await expect(outcome([OTHER, tile])).rejects.toThrow(/a\.laz: the header counts no points, but/);
  });

  it.each([100_000, 146_000])('says what a count of %i leaves unread in a LAZ file', async (count) => {
    const rest = (146_475 - count).toLocaleString('en');
    expect(await outcome(withCount('scene.laz', count))).toEqual([count, expect.stringContaining(`so ${rest} more`)]);
  });

  it.each([{ points: 0 }, { boundsConforming: [0, 0, 0, 0, 0, 0] }])('is read as EPT with %j', async (lie) => {
    const files = eptFiles();
    const ept = writeEpt(scratch(), {
      ...files,
      'ept.json': JSON.stringify({ ...JSON.parse(files['ept.json']), ...lie }),
    });
    const window = { bounds: [0.01, 0.01, 64.01, 64.01], resolution: 64 };
    expect(await outcome([{ x: [1], y: [1], z: [1] }, ept], window)).toEqual([1001, '']);
  });

  it.each(['a.las', 'a.laz'])('is not an empty %s', async (name) => {
    const output = join(scratch(), name);
    await convertPoints(sample('format1.las'), { output, where: 'z < 0' });
    expect(await outcome([OTHER, output])).toEqual([1, '']);
  });

  it('is named when its index is out of date', async () => {
    const [tile, output] = [writeFile('a.laz', bytesOf('format6.laz')), join(scratch(), 'tiles.geojson')];
    await writeIndex(tile, { output });
    writeFileSync(tile, bytesOf('scene.laz'));
    expect((await outcome(output))[1]).toMatch(/has 146,475 points, but its index says 1,000/);
  });
});

describe('points that are given twice get a warning', () => {
  it.each([
    [/is given twice/, (folder) => [folder, join(folder, 'a.las')]],
    [/are the same file/, (folder) => symlinkSync(join(folder, 'a.las'), join(folder, 'b.las'))],
    [/seem to hold the same points/, (folder) => copyFileSync(sample('format6.laz'), join(folder, 'z.laz'))],
    [/a\.xyz and .*a\.las seem/, (folder) => void writeFile('a.xyz', '1 2 3\n', folder)],
    [
      /b \(1\)\.xyz and .*b\.xyz seem/,
      (folder) => ['b (1).xyz', 'b.xyz'].map((name) => writeFile(name, '1 2 3\n', folder)),
    ],
  ])('%s', async (message, prepare) => {
    const folder = scratch();
    copyFileSync(sample('format1.las'), join(folder, 'a.las'));
    expect((await outcome(prepare(folder) ?? folder))[1]).toMatch(message);
  });

  it('when tiles lie beside their merger, and not before', async () => {
    const folder = scratch();
    await convertPoints(sample('scene.laz'), { output: join(folder, '{x}_{y}.las'), tile: 50 });
    expect(await outcome(folder)).toEqual([146_475, '']);
    copyFileSync(sample('scene.laz'), join(folder, 'all.laz'));
    expect((await outcome(folder))[1]).toMatch(/all\.laz seems to hold the same points as all the other inputs/);
  });

  it('but not for two surveys of the same lattice', async () => {
    const survey = (z) => ({ x: [500_001, 500_002], y: [4_000_001, 4_000_002], z });
    expect(await outcome([survey([1, 2]), survey([1, 3])])).toEqual([4, '']);
  });
});

describe('a collection', () => {
  it('is found whatever brackets its names hold', async () => {
    const root = scratch();
    const folder = join(root, 'survey (2024) [old]');
    mkdirSync(folder);
    copyFileSync(sample('format1.las'), join(folder, 'tile (1).las'));
    for (const pattern of [
      `${folder}/*.las`,
      `${root}/*/tile (1).las`,
      `${root}/*(2024)*/**`,
      `${folder}/*(1).la[sz]`,
    ]) {
      expect(await outcome(pattern), pattern).toEqual([1000, '']);
    }
  });

  it('passes over a tile that its server lacks, if told to', async () => {
    const { url } = await serve({ 'a.las': bytesOf('format1.las') });
    const inputs = [`${url}/a.las`, `${url}/b.las`];
    await expect(outcome(inputs)).rejects.toThrow(/b\.las.*404/);
    expect(await outcome(inputs, { ...WINDOW, ignoreBroken: true })).toEqual([
      1000,
      expect.stringMatching(/skipped.*b\.las/),
    ]);
  });
});
