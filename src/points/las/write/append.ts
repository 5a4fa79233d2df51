// Adds points to a LAS or LAZ file. Its header keeps all but the counts, the bounds and the offsets.
import { type ByteSource, dataViewOf } from '../../../base/bytes/byte-source.ts';
import { fileSource } from '../../../base/bytes/local.ts';
import { badOption } from '../../../base/errors.ts';
import { MEGABYTE } from '../../../base/format.ts';
import type { Run } from '../../../base/run.ts';
import type { Chunk } from '../../laz/chunk-decoder.ts';
import { canAppendChunks } from '../../laz/chunking.ts';
import { createCodec } from '../../laz/codec.ts';
import { type Compression, compressionOf, usualCompression } from '../../laz/compression.ts';
import { POINTS_IN_CHUNK } from '../../laz/encode.ts';
import { findChunks } from '../../laz/find-chunks.ts';
import { fieldsOf, itemsOf } from '../../laz/items.ts';
import { directorySize } from '../../laz/layers.ts';
import { decodeWholeChunk } from '../../laz/whole-chunk.ts';
import { endChunks, startChunks, writeChunks } from '../../laz/write.ts';
import { cannotAppend, copyRange, rewriteFile, versionOfFile, wrongCount } from '../../write/append.ts';
import type { OutputPiece, Target, Writer, WriterRequest } from '../../write/writer.ts';
import { readLasCrs } from '../crs.ts';
import { HEADER_SIZES, type LasHeader, readLasHeader } from '../header.ts';
import { FIRST_EXTENDED_FORMAT } from '../point-formats.ts';
import { COPC_INFO, EVLR_HEADER_BYTES, hasId } from '../vlrs.ts';
import { withoutStatedRanges } from './descriptors.ts';
import { copyEvlrs, encodeHead, headOf } from './head.ts';
import { joiningWriter } from './joining.ts';
import { shapeOfPlan } from './plan.ts';
import { Totals } from './totals.ts';

/** Writes the old point data and then `added`. */
type Extend = (added: AsyncIterable<OutputPiece>, target: Target) => Promise<void>;

/** The counts and bounds, and from LAS 1.3 on the offsets of what follows the points. */
const CHANGING = [
  [107, 131],
  [179, HEADER_SIZES[4]],
];
const LARGEST_CHUNK = 256 * MEGABYTE;

function plainExtender(
  { name, size, read }: ByteSource,
  { evlrs, pointOffset, count, recordLength }: LasHeader,
): Extend {
  const end = evlrs.length > 0 ? evlrs[0].offset - EVLR_HEADER_BYTES : (size as number);
  const room = Math.floor((end - pointOffset) / recordLength);
  if (room !== count) throw wrongCount(name, count, room);
  return async (added, target) => {
    await copyRange(read, pointOffset, count * recordLength, target);
    // Only a LAZ file is offered chunks.
    for await (const records of added) target.write(records as Uint8Array);
  };
}

/** Readers stop at the header's count. Points beyond it would be lost for good. */
async function holdJustTheCount(bytes: ByteSource, las: LasHeader, chunks: readonly Chunk[]): Promise<boolean> {
  const { pointOffset, recordLength, pointFormat } = las;
  const numberAt = async (at: number): Promise<DataView> => dataViewOf(Buffer.concat([await bytes.read(at, 8)], 8));
  const last = chunks.at(-1);
  if (chunks.reduce((sum, { count }) => sum + count, 0) !== las.count) return false;
  if (
    last &&
    pointFormat >= FIRST_EXTENDED_FORMAT &&
    (await numberAt(last.offset + recordLength)).getUint32(0, true) !== last.count
  )
    return false;
  const pointer = Number((await numberAt(pointOffset)).getBigInt64(0, true));
  const table = pointer < 0 ? Number((await numberAt((bytes.size as number) - 8)).getBigInt64(0, true)) : pointer;
  // Some writers close a file with an empty chunk.
  const emptyChunk = recordLength + directorySize(fieldsOf(itemsOf(pointFormat, recordLength)).length);
  return table - (last ? last.offset + last.size : pointOffset + 8) <= emptyChunk;
}

/** The last chunk is decoded and filled up. */
async function compressedExtender(
  bytes: ByteSource,
  las: LasHeader,
  compression: Compression,
  run: Run,
): Promise<Extend> {
  const { name, read } = bytes;
  const { chunkSize, items } = compression;
  const count = typeof chunkSize === 'number' ? chunkSize : POINTS_IN_CHUNK;
  const isUsual = JSON.stringify(items) === JSON.stringify(usualCompression(shapeOfPlan(las), count).items);
  if (chunkSize === 'none' || !isUsual || count * las.recordLength > LARGEST_CHUNK)
    throw cannotAppend(name, 'has a kind of compression that is read but not written');
  const chunks = las.count > 0 ? await findChunks({ bytes, las, compression }) : [];
  if (!Array.isArray(chunks) || !(await holdJustTheCount(bytes, las, chunks)))
    throw cannotAppend(name, 'its chunk table is missing, or does not list the points that its header counts');
  const last: Chunk | undefined = chunks.pop();
  const tail =
    last &&
    (await decodeWholeChunk(
      createCodec('decoder'),
      { name, compression, chunk: last },
      await read(last.offset, last.size),
    ));
  async function* afterTail(added: AsyncIterable<OutputPiece>): AsyncGenerator<OutputPiece> {
    if (tail) yield tail;
    yield* added;
  }
  return async (added, target) => {
    const pointer = startChunks(target);
    for (const { offset, size } of chunks) {
      await copyRange(read, offset, size, target);
      await run.checkpoint();
    }
    const rows = await writeChunks(afterTail(added), compression, target, run);
    endChunks(target, pointer, [...chunks, ...rows], chunkSize === 'variable');
  };
}

export async function lasAppender(request: WriterRequest, path: string): Promise<Writer> {
  const { run } = request;
  const [version, bytes] = [versionOfFile(path), fileSource(path)];
  const header = await readLasHeader(bytes, run.warn);
  const { minorVersion, raw, pointOffset } = header;
  if (header.vlrs.some((vlr) => hasId(vlr, COPC_INFO)))
    throw cannotAppend(path, 'is COPC, whose octree cannot be added to');
  if (!(raw.length >= HEADER_SIZES[minorVersion])) throw cannotAppend(path, `its header is not one of LAS 1.0 to 1.4`);
  if (minorVersion === 4 && dataViewOf(raw).getUint32(243, true) > header.evlrs.length)
    throw cannotAppend(path, 'some of its extended VLRs cannot be read');
  if (header.count > 0 && !header.bounds) throw cannotAppend(path, 'its header has no bounds');
  const compression = header.compressed ? compressionOf(header, path) : undefined;
  if (request.options.fixedChunks && compression?.chunkSize === 'variable')
    throw badOption(
      `${path}: its chunks vary in size, and \`append\` keeps them; drop \`fixedChunks\`, or convert it with that`,
    );
  const extend = compression ? await compressedExtender(bytes, header, compression, run) : plainExtender(bytes, header);
  const file = { name: path, header, crs: await readLasCrs(bytes, header, run.warn) };

  const shape = shapeOfPlan(header);
  const write = (pieces: AsyncIterable<OutputPiece>): Promise<void> =>
    rewriteFile(path, version, async (target) => {
      const totals = new Totals();
      totals.addHeader(header);
      await copyRange(bytes.read, 0, pointOffset, target);
      for (const { position, data } of withoutStatedRanges(header)) target.write(data, position);
      await extend(totals.counting(pieces, shape), target);
      const head = headOf({ header, read: bytes.read });
      const made = encodeHead({ ...head, vlrs: [] }, totals, await copyEvlrs(head, target));
      for (const [start, end] of CHANGING)
        target.write(made.subarray(start, Math.min(end, HEADER_SIZES[minorVersion])), start);
    });
  const { chunkings } = request.schema;
  const canCopy = compression && chunkings && canAppendChunks({ count: header.count, compression }, chunkings);
  return joiningWriter(
    request,
    file,
    ({ chunks }) => write(chunks),
    canCopy ? { compression, shape, write } : undefined,
  );
}
