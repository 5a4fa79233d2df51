// Records from one layout into another. What both store alike is copied as bytes, and so stays exact beyond a double.
import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { FIELD_SIZES, type Field, type RecordLayout } from './layout.ts';
import { absentValue, columnsOf, type Misfits, writeFields } from './pack.ts';

/** Bytes that go from one place in the old record to another in the new. */
export interface ByteMove {
  readonly from: number;
  readonly to: number;
  readonly size: number;
}

export interface Recast {
  readonly from: RecordLayout;
  readonly to: RecordLayout;
  /** For the new fields that take their values from a field of another name: that name. */
  readonly sources?: Readonly<Record<string, string>>;
  /** The dimensions whose missing values stand for an input that lacks them, and so are no misfits. */
  readonly partial?: readonly string[];
  /** Bytes that no field describes. */
  readonly undescribed?: ByteMove;
}

const bitsOf = ({ bits }: Field): readonly [number, number] => bits ?? [0, 8];

export function isStoredAlike(a: Field, b: Field): boolean {
  const meaning = (field: Field): string =>
    JSON.stringify(
      Object.entries(field)
        .filter(([key, value]) => value !== undefined && !['name', 'at', 'bits'].includes(key))
        .sort(),
    );
  return meaning(a) === meaning(b) && bitsOf(a)[1] <= bitsOf(b)[1];
}

/** Joins each move to the one before it, where both their places follow on. */
export function joinedMoves(moves: readonly ByteMove[]): ByteMove[] {
  const runs: ByteMove[] = [];
  for (const move of moves) {
    const last = runs.at(-1);
    if (last && last.from + last.size === move.from && last.to + last.size === move.to)
      runs[runs.length - 1] = { ...last, size: last.size + move.size };
    else runs.push(move);
  }
  return runs;
}

function moveBytes(old: DataView, oldStep: number, made: DataView, step: number, { from, to, size }: ByteMove): void {
  for (const end = made.byteLength; to < end; from += oldStep, to += step) {
    let at = 0;
    for (; at + 4 <= size; at += 4) made.setInt32(to + at, old.getInt32(from + at, true), true);
    for (; at < size; at++) made.setUint8(to + at, old.getUint8(from + at));
  }
}

export function moveRecords(
  old: Uint8Array,
  oldStep: number,
  made: Uint8Array,
  step: number,
  moves: readonly ByteMove[],
): void {
  for (const move of moves) moveBytes(dataViewOf(old), oldStep, dataViewOf(made), step, move);
}

function moveBits(old: Uint8Array, oldStep: number, source: Field, made: Uint8Array, step: number, field: Field): void {
  const [[first, width], [place]] = [bitsOf(source), bitsOf(field)];
  const mask = (1 << width) - 1;
  for (let from = source.at, to = field.at; to < made.length; from += oldStep, to += step)
    made[to] |= ((old[from] >> first) & mask) << place;
}

/** Fills `made`, which has room for as many records as `old` holds. */
export function recastRecords(old: Uint8Array, made: Uint8Array, recast: Recast): Misfits {
  const { from, to, sources = {}, partial = [], undescribed } = recast;
  const moves: ByteMove[] = [];
  const converted = new Map<string, () => Float64Array | undefined>();
  made.fill(0);
  for (const field of to.fields) {
    const name = Object.hasOwn(sources, field.name) ? sources[field.name] : field.name;
    const source = from.fields.find((any) => any.name === name);
    const absent = absentValue(field, to);
    const fillsGaps = partial.includes(name) && !Number.isNaN(absent);
    if (!source) {
      if (absent !== undefined)
        converted.set(field.name, () => new Float64Array(made.length / to.recordLength).fill(absent));
    } else if (fillsGaps || !isStoredAlike(source, field)) {
      converted.set(field.name, () => {
        const [values] = columnsOf(old, from, [name]);
        return fillsGaps ? values.map((value) => (Number.isNaN(value) ? (absent ?? 0) : value)) : values;
      });
    } else if (source.bits || field.bits) moveBits(old, from.recordLength, source, made, to.recordLength, field);
    else moves.push({ from: source.at, to: field.at, size: FIELD_SIZES[field.type] });
  }
  moveRecords(
    old,
    from.recordLength,
    made,
    to.recordLength,
    joinedMoves(undescribed ? [...moves, undescribed] : moves),
  );
  return writeFields(made, to, (name) => converted.get(name)?.());
}
