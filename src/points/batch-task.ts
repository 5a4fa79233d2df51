import type { Run } from '../base/run.ts';
import type { Task } from '../base/threads/task.ts';
import { openBatchReader, type PartOrder, type PartReport, type Reading } from './batch-reader.ts';
import type { Cloud } from './cloud-types.ts';
import { planReading, readCloud } from './read-cloud.ts';
import type { Selection } from './select/selection.ts';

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

/** Yields the selected points in input order, with NaN for a dimension that an input lacks. The arrays are the caller's. */
export async function* readColumnsOf(
  { cloud, selection }: { readonly cloud: Cloud; readonly selection: Selection },
  names: readonly string[],
  stage: string,
  run: Run,
): AsyncGenerator<{ count: number; columns: Float64Array[] }> {
  const reading = planReading(cloud, { dimensions: [], optional: names, selection }, run);
  const job = run.pool.open(batchTask, { reading, width: names.length });
  try {
    for await (const { output } of readCloud(cloud, { stage, reading, work: job.run }, run))
      if (output.count > 0) yield output;
  } finally {
    await job.close();
  }
}
