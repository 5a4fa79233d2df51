import { dataViewOf } from '../../../base/bytes/byte-source.ts';
import type { RecordShape } from '../../laz/compression.ts';
import type { RecordLayout } from '../../records/layout.ts';
import type { LasHeader } from '../header.ts';
import { FIRST_EXTENDED_FORMAT, standardFields } from '../point-formats.ts';
import { readUint64 } from '../vlrs.ts';

export const RETURN_BYTE = 14;
/** Records that stay in the processor's cache. */
const BLOCK = 1024;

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
    const [view, timeAt] = [dataViewOf(records), timeOffset(pointFormat)];
    const mask = pointFormat >= FIRST_EXTENDED_FORMAT ? 15 : 7;
    const counts = new Int32Array(this.byReturn.length);
    // In blocks, so that V8 compiles the loop once and with all that follows it.
    for (let at = 0, block = BLOCK * step; at < records.length; at += block) {
      const end = Math.min(at + block, records.length);
      addRecords(view, at, end, step, mask, this.min, this.max, counts);
      if (timeAt >= 0) widenToTimes(view, at + timeAt, end, step, this.times);
    }
    for (const [number, count] of counts.entries()) this.byReturn[number] += count;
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

function addRecords(
  view: DataView,
  start: number,
  end: number,
  step: number,
  returnMask: number,
  min: Int32Array,
  max: Int32Array,
  byReturn: Int32Array,
): void {
  let west = min[0];
  let south = min[1];
  let bottom = min[2];
  let east = max[0];
  let north = max[1];
  let top = max[2];
  for (let at = start; at < end; at += step) {
    const x = view.getInt32(at, true);
    const y = view.getInt32(at + 4, true);
    const z = view.getInt32(at + 8, true);
    west = Math.min(west, x);
    south = Math.min(south, y);
    bottom = Math.min(bottom, z);
    east = Math.max(east, x);
    north = Math.max(north, y);
    top = Math.max(top, z);
    byReturn[view.getUint8(at + RETURN_BYTE) & returnMask]++;
  }
  min.set([west, south, bottom]);
  max.set([east, north, top]);
}

function widenToTimes(view: DataView, first: number, end: number, step: number, range: Float64Array): void {
  for (let at = first; at < end; at += step) {
    const time = view.getFloat64(at, true);
    if (time < range[0]) range[0] = time;
    if (time > range[1]) range[1] = time;
  }
}
