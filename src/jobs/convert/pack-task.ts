// The threads' share of converting: a part in, its selected points out as records of the output.

import type { Task } from '../../base/threads/task.ts';
import { openBatchReader, type PartOrder, type PartReport, type Reading } from '../../points/batch-reader.ts';
import { withRoom } from '../../points/part-buffers.ts';
import { spreadRecords } from '../../points/records/copy.ts';
import type { RecordLayout } from '../../points/records/layout.ts';
import { type Misfits, packFields, writeFields } from '../../points/records/pack.ts';

export interface PackSetup {
  readonly reading: Reading;
  readonly layout: RecordLayout;
  /** Where the reading has records: the fields to write over them. */
  readonly rewritten: readonly string[];
}

export interface Packed {
  readonly report: PartReport;
  /** The start of a shared buffer. */
  readonly records: Uint8Array;
  readonly misfits: Misfits;
}

export const packTask: Task<PackSetup, { order: PartOrder; spare?: ArrayBufferLike }, Packed> = {
  name: 'pack',
  async start({ reading, layout, rewritten }) {
    const reader = await openBatchReader(reading);
    const step = layout.recordLength;
    return {
      async run({ order, spare }) {
        const { report, count, columns, copyRecords } = await reader.read(order);
        const column = (name: string): Float64Array | undefined => columns[reading.dimensions.indexOf(name)];
        const size = count * step;
        const bytes = new Uint8Array(
          spare && spare.byteLength >= size ? spare : new SharedArrayBuffer(withRoom(size)),
          0,
          size,
        );
        if (!copyRecords) return { report, records: bytes, misfits: packFields(bytes, layout, column) };
        copyRecords(bytes);
        if (order.recordLength < step) spreadRecords(bytes, order.recordLength, step);
        return {
          report,
          records: bytes,
          misfits: writeFields(bytes, layout, (name) => (rewritten.includes(name) ? column(name) : undefined)),
        };
      },
      close: () => reader.close(),
    };
  },
};
