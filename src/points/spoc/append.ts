// Adds points to a SPOC file. A compressed one has a stream for each column, so all its points are written again.
import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { fileSource } from '../../base/bytes/local.ts';
import { PointbinError } from '../../base/errors.ts';
import { bytesOf } from '../../base/io.ts';
import type { Run } from '../../base/run.ts';
import { crsOfFile } from '../../crs/parse.ts';
import { createBlocksDecoder } from '../records/blocks.ts';
import { checkAddedCrs, copyRange, rewriteFile, versionOfFile, wrongCount } from '../write/append.ts';
import { plainWriter, type Writer, type WriterRequest } from '../write/writer.ts';
import { compressedParts, findColumns } from './compressed.ts';
import { readSpocHeader, type SpocHeader } from './header.ts';
import { spocWriter, writeSpocColumns, writeSpocRecords } from './write.ts';

/** The count is followed by the one byte of the compression flag. */
const COUNT_BEFORE_DATA = 9;

async function* afterOwn(
  bytes: ByteSource,
  header: SpocHeader,
  added: AsyncIterable<Uint8Array>,
  { warn, signal, tmp }: Run,
): AsyncGenerator<Uint8Array> {
  const [context, decode] = [{ options: {}, warn, signal, tmp }, createBlocksDecoder()];
  for await (const part of compressedParts(bytes, header, await findColumns(bytes, header, context), context))
    yield (await decode(part, { dimensions: [], records: true })).records as Uint8Array;
  yield* added;
}

export async function spocAppender(request: WriterRequest, path: string): Promise<Writer> {
  const { schema, run } = request;
  const [version, bytes] = [versionOfFile(path), fileSource(path)];
  const header = await readSpocHeader(bytes);
  const { count, dataOffset, isCompressed, layout: own } = header;
  const room = Math.floor(((bytes.size as number) - dataOffset) / own.recordLength);
  if (!isCompressed && room !== count) throw wrongCount(path, count, room);
  checkAddedCrs(path, crsOfFile(path, [header.wkt], run.warn), schema.crs, run.warn);

  const wanted = spocWriter(request, isCompressed).layout;
  const beyond = wanted.fields.slice(own.fields.length).map(({ name }) => name);
  if (beyond.length > 0) {
    const problem = `has no extra field for ${beyond.join(', ')}`;
    throw new PointbinError('BAD_OPTION', `${path}: ${problem}; name the dimensions to add in \`fields\``);
  }
  const layout = { ...wanted, recordLength: own.recordLength };
  const writer = plainWriter(layout, ({ chunks }) =>
    rewriteFile(path, version, async (target) => {
      await copyRange(bytes.read, 0, dataOffset + (isCompressed ? 0 : count * own.recordLength), target);
      const total = isCompressed
        ? await writeSpocColumns({ layout: own, chunks: afterOwn(bytes, header, chunks, run) }, target, run)
        : count + (await writeSpocRecords({ layout, chunks }, target));
      target.write(bytesOf(BigUint64Array.of(BigInt(total))), dataOffset - COUNT_BEFORE_DATA);
    }),
  );
  return { ...writer, ownsOutput: true };
}
