import { AXES } from '../../dimensions.ts';
import { compressionForCopy } from '../../laz/chunking.ts';
import { type Compression, usualCompression } from '../../laz/compression.ts';
import { POINTS_IN_CHUNK } from '../../laz/encode.ts';
import type { OutputPiece, Target, WriteFile, Writer, WriterRequest } from '../../write/writer.ts';
import { FIRST_EXTENDED_FORMAT } from '../point-formats.ts';
import { knownQuantum, measuredQuantum } from './axes.ts';
import { writeLasFile, writeLazFile } from './file.ts';
import { headFor } from './head.ts';
import { type LasPlan, shapeOfPlan } from './plan.ts';
import type { AxisProfile } from './profile.ts';
import { directPlan, lasRecordWriter, profileFor } from './records.ts';

export function lasWriter(request: WriterRequest): Writer {
  const { schema, run } = request;
  return lasRecordWriter(
    request,
    (plan) => async (stream, target) => writeLasFile(stream.chunks, target, await headFor(schema, plan, run.warn)),
  );
}

export function lazWriter(request: WriterRequest): Writer {
  const { schema, options, run } = request;
  const write = async (
    plan: LasPlan,
    compression: Compression,
    pieces: AsyncIterable<OutputPiece>,
    target: Target,
  ): Promise<void> => writeLazFile(pieces, target, await headFor(schema, plan, run.warn), compression, run);
  const writerOf =
    (plan: LasPlan): WriteFile =>
    (stream, target) =>
      write(plan, usualCompression(shapeOfPlan(plan), POINTS_IN_CHUNK), stream.chunks, target);
  const copierOf = (plan: LasPlan): Writer['copier'] => {
    const compression =
      schema.chunkings && compressionForCopy(schema.chunkings, shapeOfPlan(plan), options.fixedChunks === true);
    if (!compression) return undefined;
    return {
      compression,
      shape: shapeOfPlan(plan),
      write: (pieces, target) => write(plan, compression, pieces, target),
    };
  };
  const directWriter = (plan: LasPlan): Writer => ({
    layout: plan.layout,
    copier: copierOf(plan),
    prepare: (stream, use) => use(stream, writerOf(plan)),
  });

  const previewing = previewingWriter(request, directWriter);
  if (previewing) return previewing;
  const writer = lasRecordWriter(request, writerOf);
  return writer.plan?.layout === writer.layout ? directWriter(writer.plan) : writer;
}

/**
 * Where only the values can tell the scale and offset, the points would wait in a temporary file. If layers can be
 * copied, it costs much less to decode the coordinates twice.
 */
function previewingWriter(request: WriterRequest, directWriter: (plan: LasPlan) => Writer): Writer | undefined {
  const { schema, options } = request;
  const isKnown = AXES.every((_, axis) => knownQuantum(axis, request));
  if (isKnown || !schema.chunkings || !schema.inputs?.every(({ isFile }) => isFile)) return undefined;
  const draft = directPlan(request, []);
  const writer = draft && draft.pointFormat >= FIRST_EXTENDED_FORMAT ? directWriter(draft) : undefined;
  if (!draft || !writer?.copier) return undefined;
  const dimensions = [...new Set([...AXES, ...schema.changed])];
  return {
    ...writer,
    preview: {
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
