// What is kept in the spill store of each part of a cloud.
import { type Spilled, type SpillHandle, type SpillReader, spill, unspill } from '../../base/spill/store.ts';
import type { Box } from '../../region/box.ts';
import type { StoredChunks } from '../laz/copying.ts';

/** Values in input order. Most dimensions of LAS fit one or two bytes. */
export interface HeldColumn extends Spilled {
  readonly bytes: 1 | 2 | 8;
}

/** What a stage has found for some of a part's points: rows of a position and a value for each name. */
export interface Answers {
  readonly names: readonly string[];
  readonly pieces: readonly Spilled[];
}

export interface HeldPart {
  /** An index into the cloud's members. */
  readonly member: number;
  readonly count: number;
  /** The number and the extent of the points that these were selected from. */
  readonly origin: { readonly read: number; readonly extent?: Box };
  /** Of these. */
  readonly box: Box;
  /** See leaves.ts. */
  readonly places: Spilled;
  readonly leaves: Spilled;
  /** See marks.ts. */
  readonly marks: Spilled;
  /** Under the input's own names. */
  readonly columns: ReadonlyMap<string, HeldColumn>;
  readonly records?: Spilled;
  /** Only in a job that drops no held points. */
  readonly stored?: StoredChunks<Spilled>;
  /** They are laid over the columns, each over those before. */
  readonly answers: readonly Answers[];
}

const ARRAYS = { 1: Uint8Array, 2: Uint16Array, 8: Float64Array };

export function holdColumn(store: SpillHandle, values: Float64Array, count: number): HeldColumn {
  const bytes = bytesNeeded(values, count);
  const all = values.subarray(0, count);
  return { ...spill(store, bytes === 8 ? all : new ARRAYS[bytes](all)), bytes };
}

function bytesNeeded(values: Float64Array, count: number): HeldColumn['bytes'] {
  let bits = 0;
  for (let i = 0; i < count; i++) {
    if ((values[i] & 0xffff) !== values[i]) return 8;
    bits |= values[i];
  }
  return bits < 256 ? 1 : 2;
}

export function numbersIn({ buffer, byteOffset, length }: Uint8Array): Float64Array {
  return new Float64Array(buffer, byteOffset, length / 8);
}

export function marksOf(store: SpillHandle, { marks, count }: Pick<HeldPart, 'marks' | 'count'>): Uint16Array {
  return unspill(store, marks.position, new Uint16Array(count));
}

/** Fills `into` with a dimension other than x, y and z; NaN where a point has none. */
export function readHeldColumn(reader: SpillReader, part: HeldPart, name: string, into: Float64Array): void {
  const column = part.columns.get(name);
  if (!column) into.fill(Number.NaN, 0, part.count);
  else {
    const { buffer, byteOffset } = reader.bytes(column);
    into.set(new ARRAYS[column.bytes](buffer as ArrayBuffer, byteOffset, part.count));
  }
  layAnswers(reader, part, name, into);
}

export function layAnswers(reader: SpillReader, { answers }: HeldPart, name: string, over: Float64Array): void {
  for (const { names, pieces } of answers) {
    const [offset, step] = [names.indexOf(name) + 1, names.length + 1];
    for (const piece of offset > 0 ? pieces : []) {
      const rows = numbersIn(reader.bytes(piece));
      for (let at = 0; at < rows.length; at += step) over[rows[at]] = rows[at + offset];
    }
  }
}
