import type { Task } from '../../base/threads/task.ts';
import { openBatchReader, type PartOrder, type PartReport, type Reading } from '../../points/batch-reader.ts';

/** A part in, its selected points out in arrays of their own. `width` is how many columns are wanted. */
export const batchTask: Task<
  { reading: Reading; width: number },
  PartOrder,
  { report: PartReport; count: number; columns: Float64Array[] }
> = {
  name: 'batch',
  async start({ reading, width }) {
    const reader = await openBatchReader(reading);
    return {
      async run(order) {
        const { report, count, columns } = await reader.read(order);
        const own = columns
          .slice(0, width)
          .map((values) =>
            values ? new Float64Array(values.subarray(0, count)) : new Float64Array(count).fill(Number.NaN),
          );
        return { report, count, columns: own };
      },
      close: () => reader.close(),
    };
  },
};
