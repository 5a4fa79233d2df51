import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { createDecoder } from '../../src/points/decode.ts';
import { BASE_RECORD_LENGTHS, standardFields } from '../../src/points/las/point-formats.ts';
import { encodeTable } from '../../src/points/laz/chunk-table.ts';
import { createCodec } from '../../src/points/laz/codec.ts';
import { compressionOf, encodeCompression, usualCompression } from '../../src/points/laz/compression.ts';
import { encodeChunk } from '../../src/points/laz/encode.ts';
import { findChunks } from '../../src/points/laz/find-chunks.ts';
import { fieldsOf } from '../../src/points/laz/items.ts';
import { inPairs } from '../../src/points/laz/pairs.ts';
import { openSource } from '../../src/points/open.ts';
import { sample, seededRandom } from './helpers.js';

/** Everything in a LAS or LAZ input: its records as stored, or with `dimensions`, only those columns. */
export async function readAll(input, { dimensions, room = 2 ** 27, ...options } = {}) {
  const warnings = [];
  const source = await openSource(input, { options, warn: (message) => warnings.push(message), tmp: tmpdir() });
  const decode = createDecoder();
  const request = { dimensions: dimensions ?? [], records: !dimensions };
  const result = { las: source.las, header: source.header, warnings, parts: [], broken: [] };
  const records = [];
  const columns = request.dimensions.map(() => []);
  try {
    for await (const part of inPairs(source.parts(), request, room)) {
      const decoded = await decode(part, request);
      const chunks = part.chunks?.map(({ count }) => count);
      result.parts.push({
        decoder: part.decoder,
        count: decoded.count,
        done: part.done,
        chunks,
        extent: decoded.extent,
      });
      if (decoded.broken) result.broken.push(decoded.broken);
      if (request.records)
        records.push(Buffer.from(decoded.records.subarray(0, decoded.count * source.las.recordLength)));
      for (const [at, column] of columns.entries())
        column.push(Buffer.from(decoded.columns[at].slice(0, decoded.count).buffer));
    }
  } finally {
    await source.close();
  }
  const join = (pieces) => new Float64Array(new Uint8Array(Buffer.concat(pieces)).buffer);
  return { ...result, records: Buffer.concat(records), columns: columns.map(join) };
}

/** The parts of data/formatN.las, for `lazFile`. */
export function sampleRecords(pointFormat) {
  const file = readFileSync(sample(`format${pointFormat}.las`));
  return { pointFormat, recordLength: file.readUInt16LE(105), records: file.subarray(file.readUInt32LE(96)) };
}

/**
 * Records that reach every branch of the models. From one to the next each byte stays, drifts or jumps, with odds that
 * change every so often, and the time steps along several interleaved flight lines.
 */
export function erraticRecords(pointFormat, count, { extraBytes = 0, seed = 1 } = {}) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const recordLength = BASE_RECORD_LENGTHS[pointFormat] + extraBytes;
  const timeAt = standardFields(pointFormat, [], []).find(({ name }) => name === 'gps_time')?.at;
  const times = Array.from({ length: 6 }, (_, line) => 4e5 + 1e3 * line);
  const records = Buffer.alloc(count * recordLength);
  let odds = [];
  let line = 0;
  for (let start = 0; start < records.length; start += recordLength) {
    if (start % (100 * recordLength) === 0) odds = Array.from({ length: recordLength }, () => random() ** 4);
    for (let at = 0; at < recordLength; at++) {
      const change = random() < odds[at] ? below(random() < 0.5 ? 4 : 256) : 0;
      records[start + at] = (records[start + at - recordLength] ?? 0) + change;
    }
    if (timeAt === undefined || odds[timeAt] > 0.8) continue;
    if (random() < 0.05) line = below(times.length);
    times[line] += 1e-5 * [0, 1, 1, 1, below(12), below(700), -below(14), random()][below(8)];
    records.writeDoubleLE(times[line], start + timeAt);
  }
  return { pointFormat, recordLength, records };
}

/**
 * A LAS 1.4 file of compressed records. `chunks` is the points in each: one number, or a list for variable chunks.
 * `table` is "usual", "streamed" (its pointer is -1) or "missing".
 */
export function lazFile({ records, ...shape }, { chunks = 50_000, table = 'usual', version } = {}) {
  const { pointFormat, recordLength } = shape;
  const total = records.length / recordLength;
  const isVariable = Array.isArray(chunks);
  const usual = usualCompression(shape, isVariable ? 'variable' : chunks);
  const compression = { ...usual, items: usual.items.map((item) => ({ ...item, version: version ?? item.version })) };
  const codec = createCodec('encoder');
  const coded = [];
  for (let done = 0; done < total; done += coded.at(-1).count) {
    const count = Math.min(isVariable ? chunks[coded.length] : chunks, total - done);
    const bytes = encodeChunk(codec, compression, records.subarray(done * recordLength, (done + count) * recordLength));
    coded.push({ count, size: bytes.length, bytes });
  }

  const vlr = encodeCompression(compression);
  const head = Buffer.concat([readFileSync(sample('format6.las')).subarray(0, 375), Buffer.alloc(54), vlr]);
  head.writeUInt32LE(head.length, 96);
  head.writeUInt32LE(1, 100);
  head.writeUInt8(128 + pointFormat, 104);
  head.writeUInt16LE(recordLength, 105);
  head.writeUInt32LE(total, 107);
  head.writeUInt32LE(total, 247);
  head.write('laszip encoded', 375 + 2);
  head.writeUInt16LE(22204, 375 + 18);
  head.writeUInt16LE(vlr.length, 375 + 20);

  const data = Buffer.concat(coded.map(({ bytes }) => bytes));
  const pointer = (offset) => new Uint8Array(BigInt64Array.of(BigInt(offset)).buffer);
  const tableAt = pointer(head.length + 8 + data.length);
  const rows = encodeTable(coded, isVariable);
  const body = {
    usual: [tableAt, data, rows],
    streamed: [pointer(-1), data, rows, tableAt],
    missing: [pointer(head.length), data],
  };
  return Buffer.concat([head, ...body[table]]);
}

/** The chunks of a LAZ file, given as a path or as bytes. Those of formats 6 to 10 have their layers. */
export async function chunksOf(input) {
  const file = typeof input === 'string' ? readFileSync(input) : input;
  const { bytes, las, close } = await openSource(file, { options: {}, warn: () => undefined, tmp: tmpdir() });
  const compression = compressionOf(las, 'file');
  const span = (offset, size) => ({ offset, size, hex: file.toString('hex', offset, offset + size) });
  const chunks = (await findChunks({ bytes, las, compression })).map(({ offset, size, count }) => {
    const length = las.pointFormat < 6 ? 0 : fieldsOf(compression.items).length;
    const sizes = Array.from({ length }, (_, at) => file.readUInt32LE(offset + las.recordLength + 4 + 4 * at));
    const startOf = (at) => offset + size - sizes.slice(at).reduce((sum, own) => sum + own);
    return { ...span(offset, size), count, layers: sizes.map((own, at) => span(startOf(at), own)) };
  });
  await close();
  return { chunkSize: compression.chunkSize, chunks };
}

/** A LAS or LAZ file whose points have been moved by changing its header alone. */
export function withOffsets(file, shifts) {
  const copy = Buffer.from(file);
  for (const [axis, shift] of shifts.entries()) {
    for (const at of [155 + 8 * axis, 179 + 16 * axis, 187 + 16 * axis])
      copy.writeDoubleLE(copy.readDoubleLE(at) + shift, at);
  }
  return copy;
}
