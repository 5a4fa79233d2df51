import { PointbinError } from '../../base/errors.ts';
import { bytesOf } from '../../base/io.ts';
import type { Run } from '../../base/run.ts';
import { crsToWkt } from '../../crs/resolve.ts';
import { FIELD_SIZES, type Field } from '../records/layout.ts';
import type { RecordStream } from '../records/pack.ts';
import { type Spool, withSpool } from '../write/spool.ts';
import { plainWriter, type Target, type Writer, type WriterRequest } from '../write/writer.ts';
import { spocLayout } from './header.ts';

const uint64 = (value: number): Uint8Array => bytesOf(BigUint64Array.of(BigInt(value)));

function encodeHeader(wkt: Uint8Array, extras: number, count: number, isCompressed: boolean): Uint8Array {
  const start = Buffer.from('SPOC\0\x01\0\0', 'latin1');
  start.writeUInt16LE(wkt.length, 6);
  return Buffer.concat([start, wkt, Uint8Array.of(extras), uint64(count), Uint8Array.of(+isCompressed)]);
}

async function* columnChunks(spool: Spool, { at, type }: Field): AsyncGenerator<Uint8Array> {
  const [step, size] = [spool.layout.recordLength, FIELD_SIZES[type]];
  for await (const records of spool.chunks('compressing')) {
    const column = new Uint8Array((records.length / step) * size);
    for (let to = 0, from = at; to < column.length; from += step - size) {
      for (let byte = 0; byte < size; byte++) column[to++] = records[from++];
    }
    yield column;
  }
}

/** The bytes of the reference library, which uses zlib as it is. Node's zlib is a fork that finds other matches. */
async function deflateInto(target: Target, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  const { Deflate } = await import('pako');
  const stream = new Deflate({ level: 6, legacyHash: true });
  stream.onData = (bytes) => target.write(bytes);
  for await (const chunk of chunks) stream.push(chunk, false);
  stream.push(new Uint8Array(0), true);
}

/** A column of zeros has a length of 0 and no stream. */
function writeColumns(stream: RecordStream, target: Target, run: Run): Promise<number> {
  const step = stream.layout.recordLength;
  const used = new Uint8Array(step);
  return withSpool(stream.layout, run, async (spool) => {
    await spool.fill(stream, (records) => {
      for (let start = 0; start < records.length; start += step)
        for (let at = 0; at < step; at++) used[at] |= records[start + at];
    });
    for (const field of stream.layout.fields) {
      const start = target.size;
      target.write(uint64(0));
      if (!used.subarray(field.at, field.at + FIELD_SIZES[field.type]).some(Boolean)) continue;
      await deflateInto(target, columnChunks(spool, field));
      target.write(uint64(target.size - start - 8), start);
    }
    return spool.count;
  });
}

async function writeRecords({ layout, chunks }: RecordStream, target: Target): Promise<number> {
  const start = target.size;
  for await (const records of chunks) target.write(records);
  return (target.size - start) / layout.recordLength;
}

/** Extra fields have no names, so only those of a SPOC input and those asked for are written. */
export function spocWriter({ schema, fields, run }: WriterRequest, isCompressed: boolean): Writer {
  const fixed = spocLayout(0).fields.map(({ name }) => name);
  const others = (fields ?? schema.dimensions).filter((name) => !fixed.includes(name));
  const extras = fields ? others : others.filter((name) => /^extra\d+$/.test(name));
  const dropped = others.filter((name) => !extras.includes(name));
  if (dropped.length > 0)
    run.warn(`SPOC has no field for ${dropped.join(', ')}; name any in \`fields\` to keep it as an extra`);
  const wkt = Buffer.from(schema.crs ? crsToWkt(schema.crs) : '');
  if (extras.length > 255 || wkt.length > 65_535)
    throw new PointbinError('LIMIT', 'SPOC holds at most 255 extra fields and 65,535 bytes of WKT');

  const { recordLength, fields: slots } = spocLayout(extras.length);
  const names = [
    ...fixed.map((name, at) => (at < 3 || (fields?.includes(name) ?? true) ? name : `no ${name}`)),
    ...extras,
  ];
  const layout = {
    recordLength,
    fields: slots.map((field, at) => ({ ...field, name: names[at] })),
    edited: schema.changed,
  };
  return plainWriter(layout, async (stream, target) => {
    target.write(encodeHeader(wkt, extras.length, 0, isCompressed));
    const count = await (isCompressed ? writeColumns(stream, target, run) : writeRecords(stream, target));
    target.write(encodeHeader(wkt, extras.length, count, isCompressed), 0);
  });
}
