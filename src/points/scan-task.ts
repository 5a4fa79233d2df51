import type { Task } from '../base/threads/task.ts';
import { openBatchReader, type PartOrder, type PartReport, type Reading } from './batch-reader.ts';
import { rangeOf } from './ranges.ts';

export interface ScanSetup {
  readonly reading: Reading;
  /** The columns to measure, and those to count the values of. */
  readonly ranges: readonly number[];
  readonly histograms: readonly number[];
  /** Hand back the values of the measured columns too. */
  readonly keepsValues: boolean;
}

export interface PartScan {
  readonly report: PartReport;
  readonly count: number;
  readonly ranges: readonly (readonly [number, number])[];
  readonly histograms: readonly ReadonlyMap<number, number>[];
  readonly columns: readonly Float64Array[];
}

const NO_VALUES = new Float64Array(0);

export const scanTask: Task<ScanSetup, PartOrder, PartScan> = {
  name: 'scan',
  async start({ reading, ranges, histograms, keepsValues }) {
    const reader = await openBatchReader(reading);
    return {
      async run(order) {
        const { report, count, columns } = await reader.read(order);
        const values = (at: number): Float64Array => columns[at]?.subarray(0, count) ?? NO_VALUES;
        return {
          report,
          count,
          ranges: ranges.map(values).map((column) => rangeOf(column, column.length)),
          histograms: histograms.map(values).map(histogramOf),
          columns: keepsValues ? ranges.map((at) => values(at).slice()) : [],
        };
      },
      close: () => reader.close(),
    };
  },
};

function histogramOf(values: Float64Array): Map<number, number> {
  const bytes = new Uint32Array(256);
  const counts = new Map<number, number>();
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if ((value & 255) === value) bytes[value & 255]++;
    else if (!Number.isNaN(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  for (const [value, count] of bytes.entries()) if (count > 0) counts.set(value, count);
  return counts;
}
