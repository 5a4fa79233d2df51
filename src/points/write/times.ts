import type { WriterRequest } from './writer.ts';

export const MIXED_TIMES =
  'the inputs mix GPS week time and adjusted standard time; week times name no week, so all are written as they are, ' +
  'and cannot be compared';

/** For a writer of `dimensions`. */
export function warnOfMixedTimes(
  { schema: { timeTypes = [] }, run }: WriterRequest,
  dimensions: readonly string[],
): void {
  if (dimensions.includes('gps_time') && timeTypes.includes('week') && timeTypes.includes('standard'))
    run.warn(MIXED_TIMES);
}
