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
import { requireWithin } from './share.ts';

/** What to read for a layout. Records that differ from the inputs' only in some values, or by new fields at their end, are copied, and those written over them. */
export function requestToPack({ hasRecords, layouts, changed }: Schema, target: RecordLayout): ReadRequest {
  const names = dimensionsOf(target);
  const isStartOfTarget = (layout: RecordLayout): boolean => {
    const [fields, added] = [target.fields.slice(0, layout.fields.length), target.fields.slice(layout.fields.length)];
    const start = { fields, recordLength: added[0]?.at ?? target.recordLength };
    return isSameButForAxes(layout, start) && added.every(({ name, bits }) => changed.includes(name) && !bits);
  };
  if (!hasRecords || !layouts.every(isStartOfTarget)) {
    return { dimensions: AXES, optional: names.filter((name) => !AXES.includes(name)) };
  }
  const isRescaled = (axis: number): boolean =>
    layouts.some((layout) => JSON.stringify(layout.fields[axis]) !== JSON.stringify(target.fields[axis]));
  const rescaled = AXES.filter((_, axis) => isRescaled(axis));
  return { dimensions: names.filter((name) => changed.includes(name) || rescaled.includes(name)), records: true };
}

export interface Packing {
  readonly schema: Schema;
  readonly layout: RecordLayout;
  readonly window?: Box;
  /** Whether other shares trust the bounds of these inputs. */
  readonly checksBounds: boolean;
}

/** Adds the number of points read from each input to `read`. */
export async function* packCloud(
  { cloud, selection }: Pick<Flow, 'cloud' | 'selection'>,
  { schema, layout, window, checksBounds }: Packing,
  read: number[],
  run: Run,
): AsyncGenerator<Uint8Array> {
  const request = requestToPack(schema, layout);
  // Stored integers are always numbers; any other point without a position is left out.
  const needed = request.records && schema.las ? AXES.filter((axis) => request.dimensions.includes(axis)) : AXES;
  const measure = checksBounds ? 'xy' : undefined;
  const reading = planReading(cloud, { ...request, selection: { ...selection, needed }, measure }, run);
  const job = run.pool.open(packTask, { reading, layout, rewritten: request.records ? request.dimensions : [] });
  const spares: ArrayBufferLike[] = [];
  const work = (order: PartOrder): Promise<Packed> => job.run({ order, spare: spares.pop() });
  try {
    for await (const { member, output } of readCloud(cloud, { stage: 'converting', reading, window, work }, run)) {
      read[(cloud.firstMember ?? 0) + member] += output.report.read;
      if (checksBounds) requireWithin(cloud.members[member], output.report.extent);
      warnOfMisfits(output.misfits, run.warn);
      yield output.records;
      spares.push(output.records.buffer);
    }
  } finally {
    await job.close();
  }
}
