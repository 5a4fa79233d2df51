// From the points that leave a chain to records of the output.

import type { Run } from '../../base/run.ts';
import type { PartOrder } from '../../points/batch-reader.ts';
import { AXES } from '../../points/dimensions.ts';
import { planReading, type ReadRequest, readCloud } from '../../points/read-cloud.ts';
import { dimensionsOf } from '../../points/records/layout.ts';
import { warnOfMisfits } from '../../points/records/pack.ts';
import type { Schema } from '../../points/write/schema.ts';
import type { OutputPiece, Writer } from '../../points/write/writer.ts';
import type { Box } from '../../region/box.ts';
import type { Flow } from '../chain/flow.ts';
import { type Packed, packTask } from './pack-task.ts';
import { planRepack } from './repack.ts';
import { requireWithin } from './share.ts';

/** The dimensions that stages give to every point. */
function givenIn({ changed, partial }: Schema): string[] {
  return changed.filter((name) => !partial?.includes(name));
}

/** What to read for a writer. Where the inputs' records serve, only the values that differ are written over them. */
export function requestToPack(schema: Schema, { layout, copier }: Writer): ReadRequest {
  const names = dimensionsOf(layout);
  const repacks = schema.layouts.map((input) => planRepack(input, layout, givenIn(schema)));
  if (!schema.hasRecords || !repacks.every((repack) => repack !== undefined))
    return { dimensions: AXES, optional: names.filter((name) => !AXES.includes(name)) };
  const rewritten = new Set([...schema.changed, ...repacks.flatMap(({ rescaled }) => rescaled)]);
  const dimensions = names.filter((name) => rewritten.has(name));
  const copy = copier && { edited: dimensions };
  return { dimensions, records: true, copy };
}

export interface Packing {
  readonly schema: Schema;
  readonly writer: Writer;
  readonly window?: Box;
  /** Whether other shares trust the bounds of these inputs. */
  readonly checksBounds: boolean;
}

/** Only a request with `copy` gives other pieces than records. Adds the points read from each input to `read`. */
export async function* packCloud(
  { cloud, selection }: Pick<Flow, 'cloud' | 'selection'>,
  { schema, writer, window, checksBounds }: Packing,
  read: number[],
  run: Run,
): AsyncGenerator<OutputPiece> {
  const { layout, copier } = writer;
  const request = requestToPack(schema, writer);
  // Stored integers are always numbers; any other point without a position is left out.
  const needed = request.records && schema.las ? AXES.filter((axis) => request.dimensions.includes(axis)) : AXES;
  const measure = checksBounds ? 'xy' : undefined;
  const reading = planReading(cloud, { ...request, selection: { ...selection, needed }, measure }, run);
  const job = run.pool.open(packTask, {
    reading,
    layout,
    given: givenIn(schema),
    rewritten: request.records ? request.dimensions : [],
    copyTarget: request.copy && copier && { compression: copier.compression, shape: copier.shape },
  });
  const spares: ArrayBufferLike[] = [];
  let skipsCopy = false;
  const work = (order: PartOrder): Promise<Packed> => job.run({ order: { ...order, skipsCopy }, spare: spares.pop() });
  try {
    for await (const { member, output } of readCloud(cloud, { stage: 'converting', reading, window, work }, run)) {
      const { report, count, piece, misfits } = output;
      read[(cloud.firstMember ?? 0) + member] += report.read;
      if (checksBounds) requireWithin(cloud.members[member], report.extent);
      warnOfMisfits(misfits, run.warn);
      // After a dropped point, the input's chunks no longer line up with an output's that have one size.
      skipsCopy ||= count < report.read && copier?.compression.chunkSize !== 'variable';
      yield piece;
      if (piece instanceof Uint8Array) spares.push(piece.buffer);
    }
  } finally {
    await job.close();
  }
}
