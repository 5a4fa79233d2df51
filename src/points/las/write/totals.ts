import { dataViewOf } from '../../../base/bytes/byte-source.ts';
import { FIRST_EXTENDED_FORMAT, standardFields } from '../point-formats.ts';

const RETURN_BYTE = 14;

/** Where the GPS time is in a record; -1 if it has none. */
export function timeOffset(pointFormat: number): number {
  return standardFields(pointFormat, [], []).find(({ name }) => name === 'gps_time')?.at ?? -1;
}

/** What a LAS header says of its points. */
export class Totals {
  count = 0;
  /** Of the stored integers. */
  readonly min = Int32Array.of(2 ** 31 - 1, 2 ** 31 - 1, 2 ** 31 - 1);
  readonly max = Int32Array.of(-(2 ** 31), -(2 ** 31), -(2 ** 31));
  readonly byReturn = new Float64Array(16);
  /** The least and greatest GPS time. */
  readonly times = Float64Array.of(Infinity, -Infinity);

  add(records: Uint8Array, step: number, pointFormat: number): void {
    const { min, max, byReturn, times } = this;
    const timeAt = timeOffset(pointFormat);
    const view = dataViewOf(records);
    const mask = pointFormat >= FIRST_EXTENDED_FORMAT ? 15 : 7;
    for (let at = 0; at < records.length; at += step) {
      for (let axis = 0; axis < 3; axis++) {
        const value = view.getInt32(at + 4 * axis, true);
        if (value < min[axis]) min[axis] = value;
        if (value > max[axis]) max[axis] = value;
      }
      byReturn[records[at + RETURN_BYTE] & mask]++;
      if (timeAt < 0) continue;
      const time = view.getFloat64(at + timeAt, true);
      if (time < times[0]) times[0] = time;
      if (time > times[1]) times[1] = time;
    }
    this.count += records.length / step;
  }
}
