import { dataViewOf } from '../../../base/bytes/byte-source.ts';
import type { RecordShape } from '../../laz/compression.ts';
import type { RecordLayout } from '../../records/layout.ts';
import { type PlainTotals, totalsOf } from '../../records/loops.ts';
import type { LasHeader } from '../header.ts';
import { FIRST_EXTENDED_FORMAT, standardFields } from '../point-formats.ts';
import { readUint64 } from '../vlrs.ts';

export const RETURN_BYTE = 14;

/** Where the GPS time is in a record; -1 if it has none. */
export function timeOffset(pointFormat: number): number {
  return standardFields(pointFormat, [], []).find(({ name }) => name === 'gps_time')?.at ?? -1;
}

export function totalsOfLas(records: Uint8Array, { recordLength, pointFormat }: RecordShape): PlainTotals {
  return totalsOf(records, recordLength, pointFormat >= FIRST_EXTENDED_FORMAT ? 15 : 7, timeOffset(pointFormat));
}

/** What a LAS header says of its points. */
export class Totals implements PlainTotals {
  count = 0;
  /** Of the stored integers. */
  readonly min = Int32Array.of(2 ** 31 - 1, 2 ** 31 - 1, 2 ** 31 - 1);
  readonly max = Int32Array.of(-(2 ** 31), -(2 ** 31), -(2 ** 31));
  readonly byReturn = new Float64Array(16);
  /** The least and greatest GPS time. */
  readonly times = Float64Array.of(Infinity, -Infinity);

  add(records: Uint8Array, shape: RecordShape): void {
    this.#merge(totalsOfLas(records, shape));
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
