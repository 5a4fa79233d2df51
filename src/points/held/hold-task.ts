// The threads' share of holding a cloud: a part in, its selected points into the spill store.

import { type SpillHandle, spill } from '../../base/spill/store.ts';
import type { Task } from '../../base/threads/task.ts';
import { openBatchReader, type PartOrder, type PartReport, type Reading } from '../batch-reader.ts';
import { AXES } from '../dimensions.ts';
import { mapStoredBytes } from '../laz/copying.ts';
import { PartBuffers } from '../part-buffers.ts';
import { extentOf } from '../ranges.ts';
import { PLACE, sortIntoLeaves } from './leaves.ts';
import { MARKED_DIMENSIONS, makeMarks } from './marks.ts';
import { type HeldColumn, type HeldPart, holdColumn } from './part.ts';

export interface HoldSetup {
  /** Its dimensions start with x, y and z. */
  readonly reading: Reading;
  /** How many of them to hold. */
  readonly width: number;
  readonly store: SpillHandle;
}

export const holdTask: Task<HoldSetup, PartOrder, { report: PartReport; part: HeldPart }> = {
  name: 'hold',
  async start({ reading, width, store }) {
    const reader = await openBatchReader(reading);
    const buffers = new PartBuffers();
    return {
      async run(order) {
        const { report, count, columns, copyRecords, stored } = await reader.read(order);
        const [x, y, z] = columns as Float64Array[];
        const recordLength = order.layout?.recordLength ?? 0;
        const [scratch] = buffers.columns(1, count * Math.max(PLACE, Math.ceil(recordLength / 8)));
        const leaves = spill(store, sortIntoLeaves(x, y, z, count, scratch));
        const places = spill(store, scratch.subarray(0, count * PLACE));
        const records = new Uint8Array(scratch.buffer, 0, count * recordLength);
        copyRecords?.(records);
        const held = new Map<string, HeldColumn>();
        for (const [at, name] of order.names.slice(0, width).entries()) {
          if (name !== null && !AXES.includes(name) && !held.has(name))
            held.set(name, holdColumn(store, columns[at] as Float64Array, count));
        }
        const marked = MARKED_DIMENSIONS.map((name) => columns[reading.dimensions.indexOf(name)]);
        const part: HeldPart = {
          member: order.member,
          count,
          origin: { read: report.read, extent: report.extent },
          box: extentOf([x, y, z], count),
          places,
          leaves,
          marks: spill(store, makeMarks(marked, count)),
          columns: held,
          records: copyRecords && spill(store, records),
          stored: stored && mapStoredBytes(stored, (bytes) => spill(store, bytes)),
          answers: [],
        };
        return { report, part };
      },
      close: () => reader.close(),
    };
  },
};
