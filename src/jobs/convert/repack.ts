// Records of an input that become the output's without a trip through columns, and so keep every byte.
import { bytesOf } from '../../base/io.ts';
import type { Workspace } from '../../base/workspace.ts';
import { AXES } from '../../points/dimensions.ts';
import { isOnLattice, type Quantum } from '../../points/las/write/quantise.ts';
import { FIELD_SIZES, type Field, type RecordLayout } from '../../points/records/layout.ts';
import { type PlainTotals, shiftRecords } from '../../points/records/loops.ts';
import { absentValue, isSameButForAxes, unfitCoordinate } from '../../points/records/pack.ts';
import { type ByteMove, isStoredAlike, joinedMoves, moveRecords } from '../../points/records/recast.ts';

export interface Repack {
  readonly recordLength: number;
  /** Bytes of the output that none of them reaches are zero. */
  readonly moves: readonly ByteMove[];
  /** What to add to the integers of x, y and z, which start a LAS record. */
  readonly shifts: readonly number[];
  /** The axes whose lattices differ by more than that, and which must be written from their values. */
  readonly rescaled: readonly string[];
}

/** Undefined unless all that is left to write is the `changed` dimensions and the rescaled axes. */
export function planRepack(from: RecordLayout, to: RecordLayout, changed: readonly string[]): Repack | undefined {
  const moves = movesBetween(from, to, changed);
  if (!moves) return undefined;
  const steps = AXES.map((axis) => (changed.includes(axis) ? 0 : stepsBetween(from, to, axis)));
  const rescaled = AXES.filter((_, axis) => steps[axis] === undefined);
  return { recordLength: from.recordLength, moves, shifts: steps.map((shift) => shift ?? 0), rescaled };
}

function movesBetween(from: RecordLayout, to: RecordLayout, changed: readonly string[]): ByteMove[] | undefined {
  if (isSameButForAxes(from, to)) return [{ from: 0, to: 0, size: to.recordLength }];
  const places = new Map(to.fields.map((field) => [field.name, field]));
  const moves = new Map<number, ByteMove>();
  for (const source of from.fields) {
    const field = places.get(source.name);
    places.delete(source.name);
    if (!field || `${source.bits}` !== `${field.bits}`) return undefined;
    const isAlike = AXES.includes(field.name) ? source.type === field.type : isStoredAlike(source, field);
    if (isAlike) moves.set(source.at, { from: source.at, to: field.at, size: FIELD_SIZES[field.type] });
    else if (!changed.includes(field.name)) return undefined;
  }
  const isFilled = (field: Field): boolean => changed.includes(field.name) || absentValue(field, to) === undefined;
  return [...places.values()].every(isFilled)
    ? joinedMoves([...moves.values()].sort((a, b) => a.to - b.to))
    : undefined;
}

/** By how many steps the stored values of an axis are more in `to`, if that is all that differs. */
function stepsBetween(from: RecordLayout, to: RecordLayout, axis: string): number | undefined {
  const [old, made] = [from, to].map(({ fields }) => fields.find(({ name }) => name === axis) as Field & Quantum);
  if (old.scale !== made.scale) return undefined;
  if (old.offset === made.offset) return 0;
  return made.type === 'int32' && isOnLattice(old, made)
    ? Math.round((old.offset - made.offset) / made.scale)
    : undefined;
}

/** Fills `records`, which are of `layout`. `copy` gives the input's. */
export function repackRecords(
  { recordLength, moves, shifts }: Repack,
  copy: (into: Uint8Array) => void,
  records: Uint8Array,
  layout: RecordLayout,
  work: Workspace,
): void {
  const step = layout.recordLength;
  if (recordLength === step && moves[0].size === step) copy(records);
  else {
    const old = work.array('old', Uint8Array, (records.length / step) * recordLength);
    copy(old);
    moveRecords(old, recordLength, records.fill(0), step, moves);
  }
  shiftToFit(records, step, shifts, layout);
}

/** The totals of the output's records, from those of the input's. */
export function shiftedTotals(totals: PlainTotals, { shifts }: Repack, layout: RecordLayout): PlainTotals {
  const [min, max] = [totals.min.slice(), totals.max.slice()];
  for (const corner of [min, max]) shiftToFit(bytesOf(corner), corner.byteLength, shifts, layout);
  return { ...totals, min, max };
}

function shiftToFit(records: Uint8Array, step: number, shifts: readonly number[], layout: RecordLayout): void {
  const unfit = shiftRecords(records, step, shifts);
  if (!unfit) return;
  const field = layout.fields[unfit.axis] as Field & Quantum;
  throw unfitCoordinate(field, unfit.value * field.scale + field.offset);
}
