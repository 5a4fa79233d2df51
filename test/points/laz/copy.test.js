// Copying chunks and layers must give what decoding and encoding everything gives.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { binPoints, convertPoints } from '../../../src/index.ts';
import { lasRecords, readAll as readColumns, writeFile } from '../../support/clouds.js';
import { sample, scratch, seededRandom } from '../../support/helpers.js';
import { parseLas } from '../../support/las-bytes.js';
import { chunksOf, erraticRecords, lazFile, readAll, sampleRecords, withOffsets } from '../../support/laz.js';
import { decodeWithLazPerf } from '../../support/laz-perf.js';

const [XY, Z, CLASS, FLAGS, INTENSITY, TIME, COLOUR] = [0, 1, 2, 3, 4, 8, 9];

/** Edits that any point format takes, and those that need a field that not all have. */
const EDITS = {
  all: [
    'x = x + 2.5',
    'x = x + intensity % 3',
    'y = -y',
    'z = z - 1.25',
    'z = z + user_data % 2',
    'intensity = (intensity * 7 + 3) % 65536',
    'intensity = 9',
    'class = (class + 1) % 20',
    'class = class',
    'withheld = 1 - withheld',
    'scan_direction = intensity % 2',
    'return_number = 1 + intensity % 3',
    'number_of_returns = 4',
    'user_data = 255 - user_data',
    'scan_angle = 0',
    'scan_angle = 6 * (user_data % 3)',
    'point_source_id = 65535 - point_source_id',
    'point_source_id = user_data',
    'more = intensity / 3',
  ],
  gps_time: ['gps_time = intensity', 'gps_time = 5', 'gps_time = -gps_time'],
  red: ['red = 65535 - red', 'green = 0'],
  nir: ['nir = intensity'],
  scanner_channel: ['scanner_channel = user_data % 4', 'scanner_channel = 2', 'red = intensity', 'nir = user_data'],
  wave_dx: ['wave_packet_size = user_data'],
};

/** The counts and bounds of a LAS 1.4 header, with its scales and offsets. */
const totalsOf = (path) =>
  [107, 247].map((at) =>
    readFileSync(path)
      .subarray(at, at + 120)
      .toString('hex'),
  );

/** The same job to LAS, which copies nothing, is the reference. */
async function convertBothWays(inputs, options = {}) {
  const folder = scratch();
  const [laz, las] = ['out.laz', 'out.las'].map((name) => join(folder, name));
  const summary = await convertPoints(inputs, { ...options, output: laz });
  const { fixedChunks, ...forLas } = options;
  expect(summary.points).toEqual((await convertPoints(inputs, { ...forLas, output: las })).points);
  const { records, las: header } = await readAll(laz);
  expect(records.equals(lasRecords(las)), JSON.stringify(options)).toBe(true);
  expect(totalsOf(laz)).toEqual(totalsOf(las));
  return {
    laz,
    notes: summary.notes,
    points: { pointFormat: header.pointFormat, recordLength: header.recordLength, records },
  };
}

it.each(Array.from({ length: 132 }, (_, seed) => seed))(
  'edits give the bytes of a full encoding, seed %i',
  async (seed) => {
    const random = seededRandom(seed + 1000);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const format = seed % 4 === 0 ? (seed >> 2) % 6 : 6 + (seed % 5);
    const points = erraticRecords(format, 1201, { extraBytes: pick([0, 0, 3]), seed });
    // Coordinates that leave room for the edits, and in some clouds one scanner channel.
    const hasOneChannel = format >= 6 && random() < 0.4;
    for (let at = 0; at < points.records.length; at += points.recordLength) {
      for (const high of [3, 7, 11]) points.records[at + high] &= 1;
      if (hasOneChannel) points.records[at + 15] &= 0xcf;
    }
    const layout = {
      chunks: pick([400, 1000, 50_000, [1, 700, 2, 498]]),
      version: format >= 6 ? pick([3, 3, 3, 4]) : undefined,
    };
    const input = writeFile('in.laz', lazFile(points, layout));
    const { dimensions } = (await readAll(input, { dimensions: [] })).header;
    const edits = Object.entries(EDITS).flatMap(([name, some]) =>
      name === 'all' || dimensions.includes(name) ? some : [],
    );
    const set = Array.from({ length: 1 + (seed % 3) }, () => pick(edits));

    const made = await convertBothWays(input, { set });
    const { chunks } = await chunksOf(made.laz);
    // Formats 0 to 5 are cut anew if both their scale and a new field have to be found from the values.
    if (format < 6 && /\b[xyz] = /.test(set) && /more = /.test(set)) return;
    // Version 4 is written as version 3, which every reader knows.
    const expected = await chunksOf(lazFile(made.points, layout.version === 4 ? {} : layout));
    expect(
      chunks.map(({ hex }) => hex),
      `${set}`,
    ).toEqual(expected.chunks.map(({ hex }) => hex));
  },
);

describe('a layer that the job leaves alone', () => {
  /** The sample with a damaged layer, which nothing can decode. */
  async function damagedIn(layer, source = sample('format7.laz')) {
    const bytes = readFileSync(source);
    const { offset, size } = (await chunksOf(bytes)).chunks[0].layers[layer];
    return writeFile('in.laz', bytes.fill(0x5a, offset + 4, offset + size));
  }
  const layerOf = async (path, layer) => (await chunksOf(path)).chunks[0].layers[layer].hex;

  it.each([
    [{}, COLOUR],
    [{ classify: 'reset,noise,ground' }, INTENSITY],
    [{ set: 'z = z * 2' }, TIME],
    [{ set: 'gps_time = intensity' }, COLOUR],
    [{ set: 'return_number = 1' }, TIME],
    [{ rotate: 'z:30' }, TIME],
    [{ add: 'height_above_ground,normal_z' }, COLOUR],
    [{ aboveGround: true }, INTENSITY],
  ])('is copied without being decoded under %o', async (options, layer) => {
    const input = await damagedIn(layer);
    const output = join(scratch(), 'out.laz');
    await convertPoints(input, { ...options, output });
    expect(await layerOf(output, layer)).toBe(await layerOf(input, layer));
    await expect(readAll(output)).rejects.toThrow(/chunk is damaged/);
    await convertBothWays(sample('format7.laz'), options);
  });

  it('is copied into a format with colours, where the extra bytes move up', async () => {
    const folder = scratch();
    const [colorize, extended, output] = ['photo.tif', 'extended.laz', 'out.laz'].map((name) => join(folder, name));
    await binPoints(sample('format7.las'), { method: 'rgb', resolution: 10, output: colorize });
    await convertPoints(sample('format6.las'), { set: 'more = intensity / 7', output: extended });
    const firstExtra = 9;
    const input = await damagedIn(firstExtra, extended);
    await convertPoints(input, { colorize, output });
    expect(parseLas(output).format).toBe(7);
    expect(await layerOf(output, firstExtra + 1)).toBe(await layerOf(input, firstExtra));
    const columns = await readColumns((await convertBothWays(extended, { colorize })).laz);
    expect(columns.more).toEqual(columns.intensity.map((intensity) => intensity / 7));
    expect(Math.max(...columns.green)).toBeGreaterThan(0);
  });

  it.each([[{ classFilter: 2 }], [{ thin: 5 }], [{ set: 'red = 1' }]])('is decoded under %o', async (options) => {
    const output = join(scratch(), 'out.laz');
    await expect(convertPoints(await damagedIn(COLOUR), { ...options, output })).rejects.toThrow(/chunk is damaged/);
  });

  it('is left out with its chunk under ignoreBroken', async () => {
    const output = join(scratch(), 'out.laz');
    const { points } = await convertPoints(await damagedIn(COLOUR), { ignoreBroken: true, output });
    expect(points.written).toBe(0);
  });

  it.each([XY, Z])('is never layer %i, which the bounds come from', async (layer) => {
    const output = join(scratch(), 'out.laz');
    await expect(convertPoints(await damagedIn(layer), { output })).rejects.toThrow(/chunk is damaged/);
  });

  it('is not the class or the flags when one of them is set from the other', async () => {
    const { laz } = await convertBothWays(sample('format6.laz'), { set: 'withheld = class == 2' });
    expect(await layerOf(laz, CLASS)).toBe(await layerOf(sample('format6.laz'), CLASS));
    expect(await layerOf(laz, FLAGS)).not.toBe(await layerOf(sample('format6.laz'), FLAGS));
  });
});

describe.each([3, 7])('the chunks of format %i', (format) => {
  const points = sampleRecords(format);
  const tile = (chunks, name = 'in.laz', offsets = [0, 0, 0]) =>
    writeFile(name, withOffsets(lazFile(points, { chunks }), offsets));
  const shapeOf = async (path) => {
    const { chunkSize, chunks } = await chunksOf(path);
    return [chunkSize, chunks.map(({ count }) => count)];
  };
  const afterFirstRecords = async (...paths) =>
    (await Promise.all(paths.map(chunksOf))).flatMap(({ chunks }) => chunks.map(({ hex }) => hex.slice(24)));

  it('keep their one size in a copy', async () => {
    expect(await shapeOf((await convertBothWays(tile(300))).laz)).toEqual([300, [300, 300, 300, 100]]);
  });

  it('keep it in a merged file where only the last input ends in a short one', async () => {
    const last = writeFile('last.laz', lazFile(erraticRecords(format, 600), { chunks: 500 }));
    expect(await shapeOf((await convertBothWays([tile(500), last])).laz)).toEqual([500, [500, 500, 500, 100]]);
  });

  it('vary in a merged file, and differ from the inputs only in their first coordinates', async () => {
    const inputs = [tile(600, 'a.laz'), tile([1, 999], 'b.laz', [200.01, -1000, 0])];
    const { laz, points: merged, notes } = await convertBothWays(inputs);
    expect(await shapeOf(laz)).toEqual(['variable', [600, 400, 1, 999]]);
    expect(notes).toEqual([expect.stringContaining('`fixedChunks`')]);
    expect(await afterFirstRecords(laz)).toEqual(await afterFirstRecords(...inputs));
    expect((await decodeWithLazPerf(readFileSync(laz))).equals(merged.records)).toBe(true);
  });

  it.each([
    ['another offset of z', [0, 0, 7]],
    ['offsets that are no whole steps apart', [0.005, 0, 0]],
  ])('merge with %s', async (_, offsets) => {
    const inputs = [tile(600, 'a.laz'), tile(600, 'b.laz', offsets)];
    const [merged, apart] = [await readColumns((await convertBothWays(inputs)).laz), await readColumns(inputs)];
    for (const axis of 'xz') expect(merged[axis]).toEqual(apart[axis].map((value) => expect.closeTo(value, 6)));
  });

  it('have the usual size in a merged file under fixedChunks', async () => {
    const { laz } = await convertBothWays([tile(600, 'a.laz'), tile(600, 'b.laz')], { fixedChunks: true });
    expect(await shapeOf(laz)).toEqual([50_000, [2000]]);
  });

  it('lie among those made of a LAS input', async () => {
    const { laz } = await convertBothWays([tile(600, 'a.laz'), sample(`format${format}.las`), tile(900, 'b.laz')]);
    expect(await shapeOf(laz)).toEqual(['variable', [600, 400, 1000, 900, 100]]);
  });

  it.each([
    [100, [100, [100, 100, 100, 100, 100, 100, 100, 100, 100, 99]]],
    [
      [300, 300, 400],
      ['variable', [599, 400]],
    ],
  ])('of %j points take a point that the job drops', async (chunks, shape) => {
    const { x, z } = await readColumns(sample(`format${format}.las`));
    const set = `z = z + 0 / (x != ${x[350]} || z != ${z[350]})`;
    expect(await shapeOf((await convertBothWays(tile(chunks), { set })).laz)).toEqual(shape);
  });

  it.each([
    ['are copied after chunks that vary', [600, 400], 300, ['variable', [600, 400, 300, 300, 300, 100]]],
    ['are copied after full chunks of their size', 500, 500, [500, [500, 500, 500, 500]]],
    ['are cut anew after a short one', 600, 600, [600, [600, 600, 600, 200]]],
  ])('that are appended %s', async (_, old, added, shape) => {
    const [output, more] = [tile(old, 'old.laz'), tile(added, 'more.laz', [500, 0, 0])];
    const { laz, points: merged } = await convertBothWays([output, more]);
    await convertPoints(more, { output, append: true });
    expect(await shapeOf(output)).toEqual(shape);
    expect((await readAll(output)).records.equals(merged.records)).toBe(true);
    expect((await readAll(output)).header.bounds.max[0]).toBe((await readAll(laz)).header.bounds.max[0]);
  });

  it('get bounds and counts from their points, whatever the header says', async () => {
    const bytes = lazFile(points).fill(0, 111, 131).fill(0, 179, 227).fill(0, 255, 375);
    const { laz } = await convertBothWays(writeFile('in.laz', bytes));
    expect((await readAll(laz)).header.bounds).toEqual((await readAll(sample(`format${format}.las`))).header.bounds);
  });
});

it('refuses a tile whose points, unlike its bounds, do not fit the offset of the first', async () => {
  const { records, ...shape } = sampleRecords(6);
  const stray = Buffer.from(records);
  stray.writeInt32LE(2 ** 31 - 5, 500 * shape.recordLength);
  const inputs = [
    sample('format6.laz'),
    writeFile('in.laz', withOffsets(lazFile({ ...shape, records: stray }), [1, 0, 0])),
  ];
  await expect(convertPoints(inputs, { output: join(scratch(), 'out.laz') })).rejects.toThrow(
    /x = .* does not fit LAS's 32 bits/,
  );
});

it.each([[[300, 500, 200]], [[500, 20, 480]], [[900, 100]]])(
  'evens out chunks of %j in a file that claims one size',
  async (chunks) => {
    const bytes = lazFile(sampleRecords(7), { chunks, table: 'missing' });
    const CHUNK_SIZE_AT = 375 + 54 + 12;
    bytes.writeUInt32LE(500, CHUNK_SIZE_AT);
    const { laz, points } = await convertBothWays(writeFile('in.laz', bytes));
    expect((await decodeWithLazPerf(readFileSync(laz))).equals(points.records)).toBe(true);
  },
);

it('copies no points that the header does not count', async () => {
  const bytes = lazFile(sampleRecords(7));
  for (const at of [107, 247]) bytes.writeUInt32LE(10, at);
  const { laz } = await convertBothWays(writeFile('in.laz', bytes));
  expect((await readAll(laz)).warnings).toEqual([]);
});

it('writes item version 3 where the inputs have both 3 and 4', async () => {
  const inputs = [4, 3].map((version) => writeFile('in.laz', lazFile(erraticRecords(8, 900), { version })));
  const { laz, points } = await convertBothWays(inputs);
  expect((await decodeWithLazPerf(readFileSync(laz))).equals(points.records)).toBe(true);
});

it('copies into a file for each input, of which one is LAS', async () => {
  const folder = scratch();
  const [inputs, options] = [[sample('format7.laz'), sample('format6.las')], { classify: 'reset,ground' }];
  for (const ending of ['las', 'laz'])
    await convertPoints(inputs, { ...options, output: join(folder, `{name}.${ending}`) });
  for (const name of ['format7', 'format6']) {
    expect((await readAll(join(folder, `${name}.laz`))).records.equals(lasRecords(join(folder, `${name}.las`)))).toBe(
      true,
    );
  }
});

it('gives the same file on one thread and on several, within a small budget', async () => {
  const inputs = Array(4)
    .fill(readFileSync(sample('scene.laz')))
    .map((bytes, at) => writeFile('in.laz', withOffsets(bytes, [200 * at, 0, 0])));
  const options = { set: 'user_data = class', add: 'height_above_ground', extraScale: 0.01 };
  const output = join(scratch(), 'one.laz');
  await convertPoints(inputs, { ...options, workers: 1, output });
  const { laz } = await convertBothWays(inputs, { ...options, workers: 3, memory: 8 });
  expect(readFileSync(laz).equals(readFileSync(output))).toBe(true);
});

it.each([
  [{ output: 'out.las' }, /only for LAZ/],
  [{ output: 'out.copc.laz' }, /only for LAZ/],
  [{ output: 'old.laz', append: true }, /its chunks vary in size/],
])('refuses fixedChunks with %o', async (options, message) => {
  const folder = scratch();
  writeFile('old.laz', lazFile(sampleRecords(6), { chunks: [1, 999] }), folder);
  const job = convertPoints(sample('format6.laz'), {
    ...options,
    output: join(folder, options.output),
    fixedChunks: true,
  });
  await expect(job).rejects.toThrow(message);
});
