// The threads' part of converting: a part in, its selected points out as records of the output or as its LAZ chunks.

import { PointbinError } from '../../base/errors.ts';
import type { Task } from '../../base/threads/task.ts';
import { Workspace } from '../../base/workspace.ts';
import { openBatchReader, type PartOrder, type PartReport, type Reading } from '../../points/batch-reader.ts';
import { totalsOfLas } from '../../points/las/write/totals.ts';
import { Splicer } from '../../points/laz/splice.ts';
import { withRoom } from '../../points/part-buffers.ts';
import type { RecordLayout } from '../../points/records/layout.ts';
import { type Misfits, packFields, writeFields } from '../../points/records/pack.ts';
import type { CopyTarget, OutputPiece } from '../../points/write/writer.ts';
import { planRepack, repackRecords, shiftedTotals } from './repack.ts';

export interface PackSetup {
  readonly reading: Reading;
  readonly layout: RecordLayout;
  /** The dimensions that stages give to every point. */
  readonly given: readonly string[];
  /** Where the reading has records: the fields to write over them, which are those and any rescaled axes. */
  readonly rewritten: readonly string[];
  readonly copyTarget?: CopyTarget;
}

export interface PackOrder {
  readonly order: PartOrder;
  readonly spare?: ArrayBufferLike;
}

export interface Packed {
  readonly report: PartReport;
  readonly count: number;
  /** Records are at the start of a shared buffer. */
  readonly piece: OutputPiece;
  readonly misfits: Misfits;
}

export const packTask: Task<PackSetup, PackOrder, Packed> = {
  name: 'pack',
  // Small buffers may be pieces of Node's pool.
  releases: ({ piece }) =>
    (piece instanceof Uint8Array ? [] : piece.chunks).flatMap(({ bytes }) =>
      bytes.length === bytes.buffer.byteLength ? [bytes.buffer as ArrayBuffer] : [],
    ),
  async start({ reading, layout, given, rewritten, copyTarget }) {
    const reader = await openBatchReader(reading);
    const splicer = copyTarget && new Splicer(copyTarget.compression);
    const step = layout.recordLength;
    const work = new Workspace();
    const shared = (size: number, spare: ArrayBufferLike | undefined): Uint8Array =>
      new Uint8Array(spare && spare.byteLength >= size ? spare : new SharedArrayBuffer(withRoom(size)), 0, size);
    return {
      async run({ order, spare }) {
        const { report, count, columns, copyRecords, allRecords, stored } = await reader.read(order);
        const column = (name: string): Float64Array | undefined => columns[reading.dimensions.indexOf(name)];
        const records = stored ? work.array('records', Uint8Array, count * step) : shared(count * step, spare);
        if (!copyRecords || count === 0)
          return { report, count, piece: records, misfits: packFields(records, layout, column) };

        const repack = order.layout && planRepack(order.layout, layout, given);
        // The output was planned without the tiles that an index puts outside the job's area.
        if (!repack?.rescaled.every((axis) => rewritten.includes(axis)))
          throw new PointbinError(
            'BAD_DATA',
            `${order.part.name}: has points where its index says it has none; write the index again`,
          );
        const copies = stored && rewritten.length === 0 && splicer?.copy(stored, repack.moves, repack.shifts);
        if (copies && allRecords && copyTarget) {
          const totals = shiftedTotals(totalsOfLas(allRecords, copyTarget.shape), repack, layout);
          return { report, count, piece: { chunks: copies, totals }, misfits: {} };
        }

        repackRecords(repack, copyRecords, records, layout, work);
        const before = stored && rewritten.length > 0 ? work.array('before', Uint8Array, records.length) : records;
        if (before !== records) before.set(records);
        const misfits = writeFields(records, layout, (name) => (rewritten.includes(name) ? column(name) : undefined));
        if (!stored || !splicer) return { report, count, piece: records, misfits };

        const totals = totalsOfLas(records, copyTarget.shape);
        const chunks = splicer.splice(stored, repack.moves, { before, after: records });
        return { report, count, piece: { chunks, totals }, misfits };
      },
      close: () => reader.close(),
    };
  },
};
