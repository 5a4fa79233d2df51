import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { binPoints, convertPoints, describeInputs, openPoints, writePoints } from '../../../src/index.ts';
import { cellsOf, columnsOf, expectCells, lasRecords, randomPoints, readAll, writeFile } from '../../support/clouds.js';
import { pointbinOk, sample, scratch } from '../../support/helpers.js';

const convert = (input, name, options) => convertPoints(input, { output: join(scratch(), name), ...options });
const pathOf = async (...args) => (await convert(...args)).outputs[0];

describe('LAS', () => {
  it.each([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10])(
    'of point format %i goes to LAZ and back with the same records and header',
    async (format) => {
      const original = sample(`format${format}.las`);
      const back = await pathOf(await pathOf(original, 'there.laz'), 'back.las');
      expect(lasRecords(back).equals(lasRecords(original))).toBe(true);
      const facts = async (path) =>
        (await describeInputs(path)).map(({ name, las, ...rest }) => ({ ...rest, las: { ...las, software: '' } }));
      expect(await facts(back)).toEqual(await facts(original));
      expect(readFileSync(back).subarray(107, 131)).toEqual(readFileSync(original).subarray(107, 131));
    },
  );

  it('has true counts and bounds after a filter', async () => {
    const path = await pathOf(sample('scene.laz'), 'roofs.laz', { classFilter: 6 });
    const [[claimed], [scanned], [scene]] = [
      await describeInputs(path),
      await describeInputs(path, { scan: true }),
      await describeInputs(sample('scene.laz'), { scan: true }),
    ];
    expect(claimed).toMatchObject({ count: scene.classes[6], min: scanned.min, max: scanned.max });
  });

  it('changes version and point format, keeping the points and the CRS', async () => {
    const path = await pathOf(sample('format7.las'), 'old.las', { lasVersion: '1.2' });
    expect((await describeInputs(path))[0]).toMatchObject({
      version: '1.2',
      las: { pointFormat: 3 },
      crs: { epsg: 32617 },
    });
    const fields = ['x', 'y', 'z', 'red', 'gps_time', 'classification', 'return_number'];
    expect(await readAll(path, { fields })).toEqual(await readAll(sample('format7.las'), { fields }));
  });

  it('joins inputs of different point formats', async () => {
    const inputs = [sample('format0.las'), sample('format3.laz')];
    expect(await readAll(await pathOf(inputs, 'both.las'), { fields: 'x,z,intensity' })).toEqual(
      await readAll(inputs, { fields: 'x,z,intensity' }),
    );
  });

  it('gets a scale and extra bytes that lose nothing of text', async () => {
    const text = 'x,y,z,intensity,depth\n6543210.1234,-5.5,0.001,7,1.25\n6543299.5,1,2,65535,\n';
    const { warnings, outputs } = await convert(writeFile('in.csv', text), 'out.las');
    const { x, y, z, intensity, depth } = await readAll(outputs[0]);
    expectCells(
      [...x, ...y, ...z, ...intensity, ...depth],
      [6543210.1234, 6543299.5, -5.5, 1, 0.001, 2, 7, 65535, 1.25, Number.NaN],
      1e-15,
    );
    expect(warnings).toEqual([]);
  });

  it('warns of digits that it rounds, and refuses a coordinate that does not fit', async () => {
    const far = columnsOf([
      [0, 0, Math.PI],
      [1e6, 0, 0],
    ]);
    expect((await convert(far, 'out.las')).warnings).toEqual([expect.stringContaining('z has more digits')]);
    const folder = scratch();
    await expect(convertPoints(far, { output: join(folder, 'out.las'), scale: 1e-6 })).rejects.toThrow(/does not fit/);
    expect(readdirSync(folder)).toEqual([]);
  });

  it('holds reprojected points and heights above ground', async () => {
    const options = { crs: 'EPSG:4326', aboveGround: true };
    const path = await pathOf(sample('scene.laz'), 'moved.laz', options);
    const [written, read] = [
      await readAll(path, { fields: 'x,z' }),
      await readAll(sample('scene.laz'), { ...options, fields: 'x,z' }),
    ];
    expectCells(written.x, read.x, 1e-10);
    expectCells(written.z, read.z, 0.0051);
    expect((await describeInputs(path))[0].crs.epsg).toBe(4326);
  });
});

describe('SPOC', () => {
  it("equals the reference library's, byte for byte", async () => {
    expect(
      readFileSync(await pathOf(sample('strip.zpoc'), 'plain.spoc')).equals(readFileSync(sample('strip.spoc'))),
    ).toBe(true);
    const again = await pathOf(await pathOf(sample('strip.spoc'), 'packed.zpoc'), 'plain.spoc');
    expect(readFileSync(again).equals(readFileSync(sample('strip.spoc')))).toBe(true);
  });

  it('chains through a pipe', () => {
    const { stdout } = pointbinOk(['convert', sample('format1.las'), '-o', '-', '--format', 'spoc'], {
      encoding: 'buffer',
    });
    expect(JSON.parse(pointbinOk(['info', '-', '--json'], { input: stdout }).stdout)).toMatchObject({
      format: 'spoc',
      count: 1000,
    });
  });
});

describe('text', () => {
  it("has the decimals of a LAS file's scale", async () => {
    expect(readFileSync(await pathOf(sample('format1.las'), 'out.xyz'), 'utf8')).toMatch(
      /^(\d+(\.\d\d?)?[ \n]){3000}$/,
    );
  });

  it.each(['csv', 'npy'])('and NumPy read back as written: %s', async (format) => {
    const columns = columnsOf(randomPoints(2, 3000, 50).map((point) => ({ ...point, z: point.z / 3 })));
    expect(await readAll(await pathOf(columns, `out.${format}`))).toEqual(columns);
  });

  it('keeps a name that looks like a formula as text', async () => {
    const path = await pathOf({ x: [1], y: [2], z: [3], '=cmd': [4], '@a,b': [5] }, 'out.csv');
    expect(readFileSync(path, 'utf8')).toBe(`x,y,z,'=cmd,"'@a,b"\n1,2,3,4,5\n`);
  });

  it('is GeoJSON with the fields asked for', async () => {
    const { features } = JSON.parse(
      readFileSync(
        await pathOf({ x: [1, 2], y: [3, 4], z: [5, 6], a: [7, null], b: [0, 0] }, 'out.geojson', { fields: 'a' }),
      ),
    );
    expect(features.map(({ geometry, properties }) => [geometry.coordinates, properties])).toEqual([
      [[1, 3, 5], { a: 7 }],
      [[2, 4, 6], { a: null }],
    ]);
  });
});

describe('thinning', () => {
  const points = randomPoints(5, 70_000, 90).map((point, index) => ({ ...point, index }));
  const cellOf = ({ x, y, z }, isFlat) => [Math.floor(x), Math.ceil(y) - 1, isFlat ? 0 : Math.floor(z)];
  const groupsOf = (isFlat) =>
    points.reduce(
      (groups, point) =>
        groups.set(`${cellOf(point, isFlat)}`, [...(groups.get(`${cellOf(point, isFlat)}`) ?? []), point]),
      new Map(),
    );
  const thinned = async (options) => readAll(await pathOf(columnsOf(points), 'thin.npy', options));
  const offCentre = (point, isFlat) =>
    cellOf(point, isFlat)
      .slice(0, isFlat ? 2 : 3)
      .reduce((sum, edge, axis) => sum + (point['xyz'[axis]] - edge - 0.5) ** 2, 0);
  const scores = { first: () => 0, lowest: ({ z }) => z, highest: ({ z }) => -z, 'nearest-centre': offCentre };

  it.each(
    Object.keys(scores).flatMap((keep) => [
      [keep, { thin: 1, memory: 1 }],
      [keep, { thin2d: 1 }],
    ]),
  )('keeps the %s point with %o, in order', async (keep, options) => {
    const isFlat = 'thin2d' in options;
    const { index } = await thinned({ ...options, keep });
    const groups = groupsOf(isFlat);
    const isBest = (at) =>
      groups
        .get(`${cellOf(points[at], isFlat)}`)
        .every(
          (other) =>
            scores[keep](other, isFlat) > scores[keep](points[at], isFlat) - 1e-12 &&
            (keep !== 'first' || other.index >= at),
        );
    expect([
      index.length,
      index.every(isBest),
      index.every((at, place) => place === 0 || at > index[place - 1]),
    ]).toEqual([groups.size, true, true]);
  });

  it('moves the first point to the centroid', async () => {
    const { z } = await thinned({ thin2d: 1, keep: 'centroid', memory: 1 });
    expectCells(
      z,
      [...groupsOf(true).values()].map((group) => group.reduce((sum, point) => sum + point.z, 0) / group.length),
      1e-12,
    );
  });

  it.each([1, 512])('drops isolated points within %i MB', async (memory) => {
    const groups = groupsOf(false);
    const around = Array.from({ length: 27 }, (_, at) => [
      (at % 3) - 1,
      (Math.floor(at / 3) % 3) - 1,
      Math.floor(at / 9) - 1,
    ]);
    const others = (point) =>
      around.reduce(
        (sum, step) => sum + (groups.get(`${cellOf(point).map((at, axis) => at + step[axis])}`)?.length ?? 0),
        -1,
      );
    const { index } = await thinned({ minNeighbours: 20, isolationSize: 1, memory });
    expect(index).toEqual(points.filter((point) => others(point) >= 20).map((point) => point.index));
  });

  it('leaves the grid of the lowest points as it was', async () => {
    const thin = await pathOf(sample('scene.laz'), 'thin.laz', { thin2d: 1, keep: 'lowest' });
    const lowest = async (input) => cellsOf(await binPoints(input, { resolution: 1, method: 'min' }));
    expect(await lowest(thin)).toEqual(await lowest(sample('scene.laz')));
  });
});

describe('tiles', () => {
  it('together hold every point once, each in its own square', async () => {
    const columns = columnsOf(randomPoints(6, 30_000, 40).map((point, index) => ({ ...point, index })));
    const { outputs } = await convertPoints(columns, {
      output: join(scratch(), 'new', '{x}_{y}.laz'),
      tile: 10,
      memory: 1,
    });
    expect((await readAll(outputs)).index.toSorted((a, b) => a - b)).toEqual(columns.index);
    for (const path of outputs) {
      const [west, south] = path
        .match(/(-?\d+)_(-?\d+)\.laz$/)
        .slice(1)
        .map(Number);
      const { x, y } = await readAll(path);
      expect(
        x.every((_, at) => x[at] >= west && x[at] < west + 10 && y[at] > south && y[at] <= south + 10),
        path,
      ).toBe(true);
    }
  });
});

describe('openPoints and writePoints', () => {
  it('copy a LAS file without loss', async () => {
    const { outputs } = await writePoints(await openPoints(sample('format8.laz')), join(scratch(), 'copy.las'));
    expect(lasRecords(outputs[0]).equals(lasRecords(sample('format8.las')))).toBe(true);
  });

  it('let a program change and add columns', async () => {
    async function* raised() {
      for await (const batch of await openPoints(sample('format1.las'))) {
        yield {
          ...batch,
          columns: {
            ...batch.columns,
            z: batch.columns.z.map((z) => z + 100),
            rank: batch.columns.z.map((_, at) => at),
          },
        };
      }
    }
    const { outputs, crs } = await writePoints(raised(), join(scratch(), 'raised.laz'));
    const { z, rank } = await readAll(outputs[0]);
    expect([z.reduce((a, b) => a + b), rank.at(-1), crs.epsg]).toEqual([
      expect.closeTo(223_758.54 + 100_000, 5),
      999,
      32617,
    ]);
  });

  it.each(['scene.laz', 'text'])('start at a point of %s', async (name) => {
    const input = name === 'text' ? await pathOf(sample('scene.laz'), 'scene.xyz') : sample(name);
    const { x } = await readAll(input, { fields: 'x' });
    expect((await readAll(input, { fields: 'x', start: 99_998, every: 2, count: 5 })).x).toEqual(
      [0, 2, 4, 6, 8].map((step) => x[99_998 + step]),
    );
    expect((await readAll(input, { fields: 'x', start: 146_470 })).x).toEqual(x.slice(146_470));
  });
});
