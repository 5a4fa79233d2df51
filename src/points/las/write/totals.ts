import { dataViewOf } from '../../../base/bytes/byte-source.ts';
import type { RecordShape } from '../../laz/compression.ts';
import type { RecordLayout } from '../../records/layout.ts';
import type { LasHeader } from '../header.ts';
import { FIRST_EXTENDED_FORMAT, standardFields } from '../point-formats.ts';
import { readUint64 } from '../vlrs.ts';

export const RETURN_BYTE = 14;

/** Where the GPS time is in a record; -1 if it has none. */
export function timeOffset(pointFormat: number): number {
  return standardFields(pointFormat, [], []).find(({ name }) => name === 'gps_time')?.at ?? -1;
}

export type PlainTotals = Pick<Totals, 'count' | 'min' | 'max' | 'byReturn' | 'times'>;

/** What a LAS header says of its points. */
export class Totals {
  count = 0;
  /** Of the stored integers. */
  readonly min = Int32Array.of(2 ** 31 - 1, 2 ** 31 - 1, 2 ** 31 - 1);
  readonly max = Int32Array.of(-(2 ** 31), -(2 ** 31), -(2 ** 31));
  readonly byReturn = new Float64Array(16);
  /** The least and greatest GPS time. */
  readonly times = Float64Array.of(Infinity, -Infinity);

  add(records: Uint8Array, { recordLength: step, pointFormat }: RecordShape): void {
    const view = dataViewOf(records);
    const timeAt = timeOffset(pointFormat);
    for (let axis = 0; axis < 3; axis++) widenToIntegers(view, step, axis, this.min, this.max);
    countReturns(records, step, pointFormat >= FIRST_EXTENDED_FORMAT ? 15 : 7, this.byReturn);
    if (timeAt >= 0) widenToTimes(view, step, timeAt, this.times);
    this.count += records.length / step;
  }

  /** Adds each piece on its way. Compressed points bring their totals, which may have crossed from another thread. */
  async *counting<Piece extends Uint8Array | { readonly totals: PlainTotals }>(
    pieces: AsyncIterable<Piece>,
    shape: RecordShape,
  ): AsyncGenerator<Piece> {
    for await (const piece of pieces) {
      if (piece instanceof Uint8Array) this.add(piece, shape);
      else this.#merge(piece.totals);
      yield piece;
    }
  }

  #merge({ count, min, max, byReturn, times }: PlainTotals): void {
    this.count += count;
    this.min.set(this.min.map((own, axis) => Math.min(own, min[axis])));
    this.max.set(this.max.map((own, axis) => Math.max(own, max[axis])));
    this.byReturn.set(this.byReturn.map((own, number) => own + byReturn[number]));
    this.times.set([Math.min(this.times[0], times[0]), Math.max(this.times[1], times[1])]);
  }

  /** Adds what a header says of its points, which have our scale and offset. */
  addHeader({ raw, minorVersion, count, bounds, scale, offset }: LasHeader, times: readonly number[] = []): void {
    if (!bounds) return;
    this.count += count;
    for (let axis = 0; axis < 3; axis++) {
      const ends = [bounds.min, bounds.max].map((corner) => Math.round((corner[axis] - offset[axis]) / scale[axis]));
      this.min[axis] = Math.max(Math.min(this.min[axis], ...ends), -(2 ** 31));
      this.max[axis] = Math.min(Math.max(this.max[axis], ...ends), 2 ** 31 - 1);
    }
    const view = dataViewOf(raw);
    for (let at = 0; at < 15; at++) {
      const wide = minorVersion >= 4 ? readUint64(view, 255 + 8 * at) : 0;
      this.byReturn[at + 1] += wide || (at < 5 ? view.getUint32(111 + 4 * at, true) : 0);
    }
    this.times.set([Math.min(this.times[0], ...times), Math.max(this.times[1], ...times)]);
  }

  /** The least and greatest coordinate. */
  rangeOf(axis: number, { fields }: RecordLayout): number[] {
    const { scale = 1, offset = 0 } = fields[axis];
    const ends = [this.min[axis], this.max[axis]].map((stored) => (this.count > 0 ? stored * scale + offset : 0));
    return ends.sort((a, b) => a - b);
  }
}

function widenToIntegers(view: DataView, step: number, axis: number, min: Int32Array, max: Int32Array): void {
  for (let at = 4 * axis, end = view.byteLength; at < end; at += step) {
    const value = view.getInt32(at, true);
    if (value < min[axis]) min[axis] = value;
    if (value > max[axis]) max[axis] = value;
  }
}

function countReturns(records: Uint8Array, step: number, mask: number, counts: Float64Array): void {
  for (let at = RETURN_BYTE; at < records.length; at += step) counts[records[at] & mask]++;
}

function widenToTimes(view: DataView, step: number, first: number, range: Float64Array): void {
  for (let at = first, end = view.byteLength; at < end; at += step) {
    const time = view.getFloat64(at, true);
    if (time < range[0]) range[0] = time;
    if (time > range[1]) range[1] = time;
  }
}
