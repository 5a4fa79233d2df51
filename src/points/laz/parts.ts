import { type ByteSource, partBytes, readsAhead } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { formatCount, MEGABYTE, plural } from '../../base/format.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import type { LasHeader } from '../las/header.ts';
import { MOST_POINTS_IN_PART, type Part, type SourceContext } from '../source.ts';
import type { Chunk } from './chunk-decoder.ts';
import { compressionOf } from './compression.ts';
import type { LazPart } from './decode.ts';
import { findChunks, type LazFile, type UnlistedChunks } from './find-chunks.ts';

/** Compressed or not. Long records, or a damaged size, can make even a chunk of few points too large for a part. */
const MOST_BYTES_IN_PART = 64 * MEGABYTE;

/** All the points of a LAZ file, in file order. */
export async function* lazParts(bytes: ByteSource, las: LasHeader, context: SourceContext): AsyncGenerator<Part> {
  if (las.count === 0) return;
  const file = { bytes, las, compression: compressionOf(las, bytes.name) };
  const chunks = await findChunks(file);
  if (Array.isArray(chunks)) {
    checkCount(file, pointsIn(chunks), context);
    yield* withProgress(listedParts(file, chunks, context), pointsIn(chunks));
  } else {
    yield* withProgress(unlistedParts(file, chunks, context), las.count);
  }
}

/** The points of some chunks of a LAZ file, such as nodes of a COPC file. The chunks must lie inside the file. */
export function lazChunkParts(
  bytes: ByteSource,
  las: LasHeader,
  chunks: readonly Chunk[],
  context: SourceContext,
): AsyncGenerator<Part> {
  const file = { bytes, las, compression: compressionOf(las, bytes.name) };
  return withProgress(listedParts(file, chunks, context), pointsIn(chunks));
}

type CountedPart = Part & { readonly count: number };

async function* listedParts(
  file: LazFile,
  chunks: readonly Chunk[],
  context: SourceContext,
): AsyncGenerator<CountedPart> {
  const { bytes, las, compression } = file;
  const ignoreBroken = context.options.ignoreBroken === true;
  const load = async (chunk: Chunk): Promise<Iterable<LazPart> | AsyncIterable<CountedPart>> => {
    if (!fitsPart(chunk, las.recordLength)) {
      const { SerialReader } = await import('./serial-reader.ts');
      return new SerialReader(file, context).parts(chunk);
    }
    const chunks = [{ ...chunk, bytes: await partBytes(bytes, chunk.offset, chunk.size) }];
    return [
      { decoder: 'laz', name: bytes.name, count: chunk.count, chunks, compression, layout: las.layout, ignoreBroken },
    ];
  };
  for await (const parts of mapInOrder(chunks, load, () => readsAhead(bytes))) yield* parts;
}

export function fitsPart({ count, size }: Pick<Chunk, 'count' | 'size'>, recordLength: number): boolean {
  return count <= MOST_POINTS_IN_PART && Math.max(size, count * recordLength) <= MOST_BYTES_IN_PART;
}

async function* unlistedParts(
  file: LazFile,
  chunks: UnlistedChunks,
  context: SourceContext,
): AsyncGenerator<CountedPart> {
  const { SerialReader } = await import('./serial-reader.ts');
  const reader = new SerialReader(file, context);
  const { las } = file;
  let found = 0;
  for (let offset: number | null = chunks.start; offset !== null && found < las.count; offset = reader.chunkEnd) {
    const size = chunks.end - offset;
    if (size < las.recordLength) break;
    const count = Math.min(chunks.chunkSize, las.count - found);
    for await (const part of reader.parts({ offset, size, count, isOpenEnded: true })) {
      found += part.count;
      yield part;
    }
  }
  checkCount(file, found, context);
}

async function* withProgress(parts: AsyncIterable<CountedPart>, total: number): AsyncGenerator<Part> {
  let count = 0;
  for await (const part of parts) {
    count += part.count;
    yield { ...part, done: count / total };
  }
}

function pointsIn(chunks: readonly Chunk[]): number {
  return chunks.reduce((sum, { count }) => sum + count, 0);
}

function checkCount({ bytes, las }: LazFile, found: number, { options, warn }: SourceContext): void {
  if (found === las.count) return;
  const problem = `${bytes.name}: the header counts ${plural(las.count, 'point')}, but the file ends after ${formatCount(found)}`;
  if (!options.ignoreBroken) {
    throw new PointbinError('BAD_DATA', `${problem}; fetch it again, or add \`ignoreBroken\` to use what is there`);
  }
  warn(`${problem}; using those`);
}
