import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { convertPoints, describeInputs } from '../../../src/index.ts';
import { lasRecords, readAll, writeFile } from '../../support/clouds.js';
import { digestOf, madeUpLas, readCopc, slope, unorderedDigest } from '../../support/copc.js';
import { sample, scratch } from '../../support/helpers.js';
import { extraBytesVlr, makeLas, parseLas } from '../../support/las-bytes.js';

async function written(input, options) {
  const output = join(scratch(), 'out.copc.laz');
  const { warnings } = await convertPoints(input, { output, ...options });
  return { output, warnings, ...(await readCopc(output)) };
}

function* pointsOf({ records, count }, { scale, offset, pointDataRecordLength: step }) {
  for (let at = 0; at < count * step; at += step) {
    const place = [0, 1, 2].map((axis) => records.readInt32LE(at + 4 * axis) * scale[axis] + offset[axis]);
    yield { place, time: records.readDoubleLE(at + 22) };
  }
}

/** Every point once, strictly inside its node, and in the order of time; every node below one that is listed. */
function expectOctree({ nodes, header }, records) {
  const step = header.pointDataRecordLength;
  expect(unorderedDigest(Buffer.concat(nodes.map((node) => node.records)), step)).toBe(unorderedDigest(records, step));
  const names = new Set(nodes.map(({ name }) => name));
  const faults = new Set();
  for (const node of nodes) {
    const { name, depth, key, corner, side } = node;
    if (depth > 0 && !names.has([depth - 1, ...key.map((index) => index >> 1)].join('-')))
      faults.add(`${name} has no parent`);
    let latest = -Infinity;
    for (const { place, time } of pointsOf(node, header)) {
      if (!place.every((value, axis) => value > corner[axis] && value < corner[axis] + side))
        faults.add(`outside ${name}`);
      if (time < latest) faults.add(`${name} is out of order`);
      latest = time;
    }
  }
  expect([...faults]).toEqual([]);
}

describe('a COPC file', () => {
  const bytes = madeUpLas(1, 330_000, slope(90_000));

  it('has every point in its node, and down to each depth one point in each cell', async () => {
    const input = writeFile('in.las', bytes);
    const copc = await written(input);
    const { nodes, header, info } = copc;
    expectOctree(copc, lasRecords(input));
    expect([info.gpsTimeRange, header.pointCountByReturn.slice(0, 3)]).toEqual([
      [0, 4999],
      [165_000, 165_000, 0],
    ]);
    expect(info.spacing).toBeCloseTo(nodes[0].side / 128, 9);
    expect(Math.max(...nodes.map(({ count }) => count))).toBeLessThanOrEqual(100_000);

    // The parent of a deepest node is split, and so are all above it.
    const deepest = nodes.reduce((a, b) => (b.depth > a.depth ? b : a));
    expect(deepest.depth).toBeGreaterThan(1);
    for (const depth of [0, deepest.depth - 1]) {
      const key = deepest.key.map((index) => index >> (deepest.depth - depth));
      const { corner, side } = nodes.find(({ name }) => name === [depth, ...key].join('-'));
      const [occupied, sampled] = [new Set(), []];
      for (const node of nodes) {
        for (const { place } of pointsOf(node, header)) {
          const [x, y, z] = place.map((value, axis) => Math.floor(((value - corner[axis]) / side) * 128));
          if ((x | y | z) & ~127) continue;
          occupied.add((x << 14) | (y << 7) | z);
          if (node.depth <= depth) sampled.push((x << 14) | (y << 7) | z);
        }
      }
      expect([sampled.length, new Set(sampled).size]).toEqual([occupied.size, occupied.size]);
    }
  });

  it('has the same bytes for any threads, any budget and any order of the points', async () => {
    const reversed = Buffer.from(bytes);
    for (let at = 375; at < bytes.length; at += 30) bytes.copy(reversed, bytes.length + 345 - at, at, at + 30);
    const digests = [];
    for (const [input, options] of [
      [bytes, { workers: 1 }],
      [reversed, { workers: 3, memory: 1 }],
    ]) {
      const output = join(scratch(), 'out.copc.laz');
      await convertPoints(writeFile('in.las', input), { output, ...options });
      digests.push(digestOf(readFileSync(output)));
    }
    expect(digests[1]).toBe(digests[0]);
  });

  it('bounds its nodes where the points coincide, and pages a deep hierarchy', async () => {
    const place = (_, index) => (index === 0 ? [2e9, -2e9, 0] : [5, 5, 5, index % 1000]);
    const input = writeFile('in.las', madeUpLas(2, 210_000, place));
    const copc = await written(input, { memory: 1 });
    expectOctree(copc, lasRecords(input));
    expect(Math.max(...copc.nodes.map(({ count }) => count))).toBe(100_000);
    expect(copc.pages).toBeGreaterThan(1);
    expect((await readAll(copc.output, { bounds: [-1, -1, 1, 1], fields: 'x' })).x.length).toBe(209_999);
  });

  it.each([
    [0, 6],
    [3, 7],
    [8, 8],
  ])('of point format %i has format %i, with its values and its CRS', async (format, wanted) => {
    const input = sample(`format${format}.laz`);
    const { output, header, warnings, wkt } = await written(input);
    expect([header.pointDataRecordFormat, header.globalEncoding & 16, warnings]).toEqual([wanted, 16, []]);
    expect(wkt).toMatch(/AUTHORITY\["EPSG","32617"\]\]$/);
    const [before, after] = [await readAll(input), await readAll(output)];
    const rows = (points) =>
      points.x
        .map(
          (_, at) =>
            `${Object.keys(before).map((name) => (name === 'scan_angle' ? Math.round(points[name][at]) : points[name][at]))}`,
        )
        .sort();
    expect(rows(after)).toEqual(rows(before));
  });

  it('keeps extra bytes and other VLRs', async () => {
    const vlrs = [extraBytesVlr({ name: 'width', type: 1 }), { user: 'other', id: 7, data: Buffer.from('kept') }];
    const { output, nodes, eb } = await written(writeFile('in.las', makeLas(1, [{ extra: [9] }], { vlrs })));
    expect([eb.map(({ name }) => name), nodes[0].records[30]]).toEqual([['width'], 9]);
    expect(parseLas(output).vlrs.map(({ user }) => user)).toEqual(['copc', 'other', 'LASF_Spec', 'laszip encoded']);
  });

  it('is made from text, and from no points', async () => {
    const input = writeFile('in.csv', 'x,y,z\n1.5,2,3\n-4,5,6.125\n');
    expect((await readAll((await written(input)).output)).z.sort()).toEqual([3, 6.125]);
    const { output, nodes } = await written(sample('format6.laz'), { where: 'z < 0' });
    expect(nodes.map(({ name, count }) => [name, count])).toEqual([['0-0-0-0', 0]]);
    expect(await describeInputs(output)).toMatchObject([{ format: 'copc', count: 0 }]);
  });

  it.each([
    [{ pointFormat: 3 }, /COPC has the point formats 6, 7, 8/],
    [{ lasVersion: '1.2' }, /COPC is LAS 1.4/],
  ])('refuses %j', async (options, message) => {
    const folder = scratch();
    await expect(
      convertPoints(sample('format3.laz'), { output: join(folder, 'a.copc.laz'), ...options }),
    ).rejects.toThrow(message);
    expect(readdirSync(folder)).toEqual([]);
  });
});
