// From the points that leave a chain to records of the output.

import type { Run } from '../../base/run.ts';
import type { PartOrder } from '../../points/batch-reader.ts';
import { AXES } from '../../points/dimensions.ts';
import { planReading, type ReadRequest, readCloud } from '../../points/read-cloud.ts';
import { dimensionsOf, type RecordLayout } from '../../points/records/layout.ts';
import { isSameButForAxes, warnOfMisfits } from '../../points/records/pack.ts';
import type { Schema } from '../../points/write/schema.ts';
import type { Box } from '../../region/box.ts';
import type { Flow } from '../chain/flow.ts';
import { type Packed, packTask } from './pack-task.ts';

/** What to read for a layout. Records that differ from the inputs' only in some values are copied, and those written over them. */
export function requestToPack({ hasRecords, layouts, changed }: Schema, target: RecordLayout): ReadRequest {
  const names = dimensionsOf(target);
  if (!hasRecords || !layouts.every((layout) => isSameButForAxes(layout, target))) {
    return { dimensions: AXES, optional: names.filter((name) => !AXES.includes(name)) };
  }
  const isRescaled = (axis: number): boolean =>
    layouts.some((layout) => JSON.stringify(layout.fields[axis]) !== JSON.stringify(target.fields[axis]));
  const rescaled = AXES.filter((_, axis) => isRescaled(axis));
  return { dimensions: names.filter((name) => changed.includes(name) || rescaled.includes(name)), records: true };
}

/** Adds the number of points read to `counts`. */
export async function* packCloud(
  { cloud, selection }: Pick<Flow, 'cloud' | 'selection'>,
  { schema, layout, window }: { schema: Schema; layout: RecordLayout; window?: Box },
  counts: { read: number },
  run: Run,
): AsyncGenerator<Uint8Array> {
  const request = requestToPack(schema, layout);
  // Stored integers are always numbers; any other point without a position is left out.
  const needed = request.records && schema.las ? AXES.filter((axis) => request.dimensions.includes(axis)) : AXES;
  const reading = planReading(cloud, { ...request, selection: { ...selection, needed } }, run);
  const job = run.pool.open(packTask, { reading, layout, rewritten: request.records ? request.dimensions : [] });
  const spares: ArrayBufferLike[] = [];
  const work = (order: PartOrder): Promise<Packed> => job.run({ order, spare: spares.pop() });
  try {
    for await (const { output } of readCloud(cloud, { stage: 'converting', reading, window, work }, run)) {
      counts.read += output.report.read;
      warnOfMisfits(output.misfits, run.warn);
      yield output.records;
      spares.push(output.records.buffer);
    }
  } finally {
    await job.close();
  }
}
