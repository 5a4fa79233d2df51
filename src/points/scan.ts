import type { Run } from '../base/run.ts';
import type { Box } from '../region/box.ts';
import type { Cloud } from './cloud.ts';
import { planReading, readCloud } from './read-cloud.ts';
import { scanTask } from './scan-task.ts';
import type { Selection } from './select/selection.ts';

export interface ScanRequest {
  /** Those to measure besides x, y and z. */
  readonly dimensions?: readonly string[];
  /** Those to measure where an input has them. */
  readonly optional?: readonly string[];
  /** Those to count the values of, where an input has them. */
  readonly histograms?: readonly string[];
  readonly selection?: Selection;
  readonly window?: Box;
}

/** What the selected points really are, whatever their headers claim. */
export interface Scan {
  readonly count: number;
  readonly bounds: Box;
  /** The least and greatest finite value of x, y, z and each dimension asked for; Infinity, -Infinity if none. */
  readonly ranges: Readonly<Record<string, readonly [number, number]>>;
  /** How often each value occurs, in ascending order of value. */
  readonly histograms: Readonly<Record<string, ReadonlyMap<number, number>>>;
}

export async function scanCloud(cloud: Cloud, request: ScanRequest, run: Run): Promise<Scan> {
  const { histograms: counted = [], selection, window } = request;
  const needed = [...new Set(['x', 'y', 'z', ...(request.dimensions ?? [])])];
  const dimensions = [...new Set([...needed, ...(request.optional ?? [])])];
  const optional = [...dimensions.slice(needed.length), ...counted];
  const reading = planReading(cloud, { dimensions: needed, optional, selection }, run);
  const job = run.pool.open(scanTask, {
    reading,
    ranges: dimensions.map((_, at) => at),
    histograms: counted.map((_, at) => dimensions.length + at),
  });
  let count = 0;
  const ranges = dimensions.map((): [number, number] => [Infinity, -Infinity]);
  const histograms = counted.map(() => new Map<number, number>());
  try {
    for await (const { output } of readCloud(cloud, { stage: 'scanning', reading, window, work: job.run }, run)) {
      count += output.count;
      for (const [at, [min, max]] of output.ranges.entries()) {
        ranges[at] = [Math.min(ranges[at][0], min), Math.max(ranges[at][1], max)];
      }
      for (const [at, histogram] of histograms.entries()) {
        for (const [value, times] of output.histograms[at]) histogram.set(value, (histogram.get(value) ?? 0) + times);
      }
    }
  } finally {
    await job.close();
  }
  const [x, y, z] = ranges;
  const ascending = (at: number): Map<number, number> => new Map([...histograms[at]].sort(([a], [b]) => a - b));
  return {
    count,
    bounds: { min: [x[0], y[0], z[0]], max: [x[1], y[1], z[1]] },
    ranges: Object.fromEntries(dimensions.map((name, at) => [name, ranges[at]])),
    histograms: Object.fromEntries(counted.map((name, at) => [name, ascending(at)])),
  };
}
