import { dataViewOf } from '../../base/bytes/byte-source.ts';

/** Copies the records with these numbers, in this order, to the start of `into`. A record has at least 4 bytes. */
export function gatherRecords(records: Uint8Array, step: number, numbers: Uint32Array, into: Uint8Array): void {
  const [source, target] = [dataViewOf(records), dataViewOf(into)];
  const last = step - 4;
  for (let i = 0, to = 0; i < numbers.length; i++, to += step) {
    const from = numbers[i] * step;
    for (let at = 0; at < last; at += 4) target.setInt32(to + at, source.getInt32(from + at, true), true);
    target.setInt32(to + last, source.getInt32(from + last, true), true);
  }
}
