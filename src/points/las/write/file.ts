// The order of things in a LAS or LAZ file: header, VLRs, points, EVLRs. The header is written last.
import { MEGABYTE } from '../../../base/format.ts';
import { bytesOf } from '../../../base/io.ts';
import type { Run } from '../../../base/run.ts';
import { mapInOrder } from '../../../base/threads/ordered.ts';
import type { RecordShape } from '../../laz/compression.ts';
import { compressChunkTask, encodeChunkTable, laszipVlr, POINTS_IN_CHUNK } from '../../laz/encode.ts';
import type { RecordStream } from '../../records/pack.ts';
import type { LasOrigin, Schema } from '../../write/schema.ts';
import type { Target } from '../../write/writer.ts';
import { HEADER_SIZES } from '../header.ts';
import { type Evlr, hasId } from '../vlrs.ts';
import { timeBit } from './encoding.ts';
import { encodeLasHeader, type HeaderFacts, identityOf } from './header.ts';
import { encodeEvlrHeader, encodeVlr, metadataFor, WAVEFORMS } from './metadata.ts';
import type { LasPlan } from './plan.ts';
import { Totals } from './totals.ts';

/** What LAS 1.0 has before its points. */
const POINT_SIGNATURE = Uint8Array.of(0xdd, 0xcc);
const COPY_BYTES = 4 * MEGABYTE;

/** Cuts a stream into arrays of `size` bytes, of which only the last may be shorter. */
async function* evenChunks(chunks: AsyncIterable<Uint8Array>, size: number): AsyncGenerator<Uint8Array> {
  let [chunk, filled] = [new Uint8Array(size), 0];
  for await (const records of chunks) {
    for (let at = 0; at < records.length; ) {
      const piece = records.subarray(at, at + size - filled);
      chunk.set(piece, filled);
      [at, filled] = [at + piece.length, filled + piece.length];
      if (filled < size) continue;
      yield chunk;
      [chunk, filled] = [new Uint8Array(size), 0];
    }
  }
  if (filled > 0) yield chunk.subarray(0, filled);
}

async function writeCompressed(
  chunks: AsyncIterable<Uint8Array>,
  shape: RecordShape,
  target: Target,
  run: Run,
): Promise<void> {
  const pointer = target.size;
  const sizes: number[] = [];
  const job = run.pool.open(compressChunkTask, shape);
  target.write(new Uint8Array(8));
  try {
    for await (const bytes of mapInOrder(
      evenChunks(chunks, POINTS_IN_CHUNK * shape.recordLength),
      job.run,
      () => run.pool.depth,
    )) {
      if (sizes.push(bytes.length) > 1) await run.pool.spread();
      target.write(bytes);
    }
  } finally {
    await job.close();
  }
  target.write(bytesOf(BigUint64Array.of(BigInt(target.size))), pointer);
  target.write(encodeChunkTable(sizes));
}

export async function copyEvlrs(
  evlrs: readonly Evlr[],
  origin: LasOrigin | undefined,
  target: Target,
): Promise<HeaderFacts['evlrs']> {
  const placed = { start: evlrs.length > 0 ? target.size : 0, count: evlrs.length, waveforms: 0 };
  for (const evlr of evlrs) {
    if (hasId(evlr, WAVEFORMS) || origin?.header.minorVersion === 3) placed.waveforms = target.size;
    target.write(encodeEvlrHeader(evlr));
    for (let at = 0; origin && at < evlr.length; at += COPY_BYTES)
      target.write(await origin.read(evlr.offset + at, Math.min(COPY_BYTES, evlr.length - at)));
  }
  return placed;
}

export async function writeLasFile(
  { chunks }: RecordStream,
  target: Target,
  { plan, schema, isCompressed }: { plan: LasPlan; schema: Schema; isCompressed: boolean },
  run: Run,
): Promise<void> {
  const shape = { pointFormat: plan.pointFormat, recordLength: plan.layout.recordLength };
  const { globalEncoding, ...metadata } = await metadataFor(schema, plan, run.warn);
  const vlrs = [...metadata.vlrs, ...(isCompressed ? [laszipVlr(shape)] : [])];
  target.write(Buffer.concat([new Uint8Array(HEADER_SIZES[plan.minorVersion]), ...vlrs.map(encodeVlr)]));
  if (plan.minorVersion === 0) target.write(POINT_SIGNATURE);
  const pointOffset = target.size;

  const totals = new Totals();
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const records of chunks) {
      totals.add(records, shape.recordLength, shape.pointFormat);
      yield records;
    }
  }
  if (isCompressed) await writeCompressed(counted(), shape, target, run);
  else for await (const records of counted()) target.write(records);

  const evlrs = await copyEvlrs(metadata.evlrs, schema.las, target);
  const facts = {
    identity: identityOf(schema.las),
    globalEncoding: globalEncoding | timeBit(schema, totals.times, run.warn),
    isCompressed,
    pointOffset,
    vlrCount: vlrs.length,
    evlrs,
  };
  target.write(encodeLasHeader(plan, facts, totals), 0);
}
