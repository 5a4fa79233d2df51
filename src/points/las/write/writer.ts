import { AXES } from '../../dimensions.ts';
import { compressionForCopy } from '../../laz/chunking.ts';
import { type Compression, usualCompression } from '../../laz/compression.ts';
import { POINTS_IN_CHUNK } from '../../laz/encode.ts';
import { type Copier, plainWriter, type WriteFile, type Writer, type WriterRequest } from '../../write/writer.ts';
import { FIRST_EXTENDED_FORMAT } from '../point-formats.ts';
import { knownQuantum, measuredQuantum } from './axes.ts';
import { writeLasFile, writeLazFile } from './file.ts';
import { headFor } from './head.ts';
import { type LasPlan, shapeOfPlan } from './plan.ts';
import type { AxisProfile } from './profile.ts';
import { directPlan, lasRecordWriter, profileFor } from './records.ts';

type DirectWriter = (plan: LasPlan) => Writer;

export function lasWriter(request: WriterRequest): Writer {
  const { schema, run } = request;
  return fileWriter(
    request,
    (plan) => async (stream, target) => writeLasFile(stream.chunks, target, await headFor(schema, plan, run.warn)),
  );
}

export function lazWriter(request: WriterRequest): Writer {
  const { schema, options, run } = request;
  const writerIn =
    (plan: LasPlan, compression: Compression): Copier['write'] =>
    async (pieces, target) =>
      writeLazFile(pieces, target, await headFor(schema, plan, run.warn), compression, run);
  return fileWriter(
    request,
    (plan) => (stream, target) =>
      writerIn(plan, usualCompression(shapeOfPlan(plan), POINTS_IN_CHUNK))(stream.chunks, target),
    (plan) => {
      const shape = shapeOfPlan(plan);
      const compression = compressionForCopy(schema.chunkings ?? [], shape, options.fixedChunks === true);
      return compression && { compression, shape, write: writerIn(plan, compression) };
    },
  );
}

function fileWriter(
  request: WriterRequest,
  writerOf: (plan: LasPlan) => WriteFile,
  copierOf?: (plan: LasPlan) => Copier | undefined,
): Writer {
  const directWriter: DirectWriter = (plan) => ({
    ...plainWriter(plan.layout, writerOf(plan)),
    copier: copierOf?.(plan),
  });
  const measuring = measuringWriter(request, directWriter);
  if (measuring) return measuring;
  const writer = lasRecordWriter(request, writerOf);
  return writer.plan?.layout === writer.layout ? directWriter(writer.plan) : writer;
}

/**
 * Where only the values can tell the scale and offset, the points would wait in a temporary file. For whole local files
 * it costs much less to read the coordinates twice, and lets records and layers be copied.
 */
function measuringWriter(request: WriterRequest, directWriter: DirectWriter): Writer | undefined {
  const { schema, options } = request;
  const isKnown = AXES.every((_, axis) => knownQuantum(axis, request));
  if (isKnown || !schema.chunkings || !schema.inputs?.every(({ isFile }) => isFile)) return undefined;
  const draft = directPlan(request, []);
  // Given the values of new fields, a later format might be chosen in place of an old one.
  if (!draft || (draft.extras && draft.pointFormat < FIRST_EXTENDED_FORMAT)) return undefined;
  const dimensions = [...new Set([...AXES, ...schema.changed])];
  return {
    ...directWriter(draft),
    measuring: {
      dimensions,
      async writerFor(batches) {
        const profiles = new Map(dimensions.map((name) => [name, profileFor(name)]));
        for await (const { columns } of batches) {
          for (const [at, values] of columns.entries()) profiles.get(dimensions[at])?.add(values);
        }
        const quanta = AXES.map((name, axis) => measuredQuantum(axis, request, profiles.get(name) as AxisProfile));
        const inDraftFormat = { ...request, options: { ...options, pointFormat: draft.pointFormat } };
        return directWriter(directPlan(inDraftFormat, quanta, profiles) as LasPlan);
      },
    },
  };
}
