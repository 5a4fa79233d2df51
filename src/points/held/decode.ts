import { type Spilled, type SpillHandle, SpillReader, unspill } from '../../base/spill/store.ts';
import { Workspace } from '../../base/workspace.ts';
import { AXES } from '../dimensions.ts';
import { mapStoredBytes } from '../laz/copying.ts';
import { PartBuffers } from '../part-buffers.ts';
import { copyRecordsAt } from '../records/loops.ts';
import { moveToFront } from '../select/filters.ts';
import type { Decoder, Part } from '../source.ts';
import { PLACE } from './leaves.ts';
import { classOf, IS_DROPPED, IS_RECLASSED } from './marks.ts';
import { type HeldPart, layAnswers, marksOf, numbersIn, readHeldColumn } from './part.ts';

/** A held part on its way to being read like any other. */
export interface HeldOrder extends Part {
  readonly decoder: 'held';
  readonly held: HeldPart;
  readonly store: SpillHandle;
}

export function createHeldDecoder(): Decoder<HeldOrder> {
  const buffers = new PartBuffers();
  const work = new Workspace();
  let reader: SpillReader | undefined;
  return ({ held, store }, { dimensions, records: wantsRecords }) => {
    const { count, origin } = held;
    // A job reads one cloud, and so one store.
    reader ??= new SpillReader(store);
    const from = reader;
    const [x, y, z, ...others] = buffers.columns(3 + dimensions.length, count);
    if (dimensions.some((name) => AXES.includes(name))) unsort(numbersIn(from.bytes(held.places)), x, y, z);
    const marks = marksOf(store, held);
    const columns = dimensions.map((name, at) => {
      const column = [x, y, z][AXES.indexOf(name)] ?? others[at];
      (AXES.includes(name) ? layAnswers : readHeldColumn)(from, held, name, column);
      if (name === 'classification') layClasses(marks, column, held.columns.has(name));
      return column;
    });
    const records = wantsRecords && held.records ? from.bytes(held.records) : undefined;
    const positions = work.array('positions', Uint32Array, count);
    const kept = findKept(marks, positions);
    const copyOf = ({ position, length }: Spilled): Uint8Array => unspill(store, position, new Uint8Array(length));
    const stored = records && held.stored && mapStoredBytes(held.stored, copyOf);
    if (kept === count) return { count, columns, records, stored, origin };
    for (const column of columns) moveToFront(column, positions, kept);
    if (!records) return { count: kept, columns, origin };
    const step = records.length / count;
    const chosen = new Uint8Array(kept * step);
    copyRecordsAt(records, step, positions, kept, chosen);
    return { count: kept, columns, records: chosen, origin };
  };
}

function unsort(places: Float64Array, x: Float64Array, y: Float64Array, z: Float64Array): void {
  for (let at = 0; at < places.length; at += PLACE) {
    const position = places[at + 3] | 0;
    x[position] = places[at];
    y[position] = places[at + 1];
    z[position] = places[at + 2];
  }
}

function layClasses(marks: Uint16Array, classes: Float64Array, hasOwn: boolean): void {
  for (let i = 0; i < marks.length; i++) if (!hasOwn || marks[i] & IS_RECLASSED) classes[i] = classOf(marks[i]);
}

function findKept(marks: Uint16Array, positions: Uint32Array): number {
  let kept = 0;
  for (let i = 0; i < marks.length; i++) if (!(marks[i] & IS_DROPPED)) positions[kept++] = i;
  return kept;
}
