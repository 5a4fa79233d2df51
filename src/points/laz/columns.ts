// Turns decoded records into columns. The codec makes those of x, y and z, and finds on the way what spares other loops.
import type { Box } from '../../region/box.ts';
import { AXES } from '../dimensions.ts';
import type { Field, RecordLayout } from '../records/layout.ts';
import { byteTable, readColumns } from '../records/read-columns.ts';
import type { DecodeRequest } from '../source.ts';
import type { Slice } from './chunk-decoder.ts';
import type { Codec } from './codec.ts';

/** See assembly/positions.ts. */
const AT = { min: 48, max: 64, seen: 80, columns: 592 };
const FIRST_SEEN_BYTE = 15;

/** The room that a slice of so many records needs. */
export function columnRoom(count: number): number {
  return AT.columns + 3 * Float64Array.BYTES_PER_ELEMENT * count;
}

/** Fills the columns of one part. */
export class ColumnFiller {
  /** The sought dimensions in which no sought value has been seen. Their columns are not filled. */
  readonly lacking: Set<string>;
  readonly #codec: Codec;
  readonly #layout: RecordLayout;
  readonly #request: DecodeRequest;
  readonly #columns: readonly Float64Array[];
  readonly #min = Int32Array.of(2 ** 31 - 1, 2 ** 31 - 1, 2 ** 31 - 1);
  readonly #max = this.#min.map((most) => ~most);

  constructor(codec: Codec, layout: RecordLayout, request: DecodeRequest, columns: readonly Float64Array[]) {
    this.#codec = codec;
    this.#layout = layout;
    this.#request = request;
    this.#columns = columns;
    const hasAxes = request.dimensions.some((name) => AXES.includes(name));
    this.lacking = new Set(hasAxes ? Object.keys(request.sought ?? {}) : []);
  }

  /** Of the points so far, along the axes that were asked for; undefined if a scale is absurd. */
  get extent(): Box | undefined {
    const ends = this.#layout.fields
      .slice(0, 3)
      .map(({ scale = 1, offset = 0 }, axis) => [this.#min[axis] * scale + offset, this.#max[axis] * scale + offset]);
    if (!ends.flat().every(Number.isFinite)) return undefined;
    const corner = (pick: typeof Math.min): Box['min'] => [pick(...ends[0]), pick(...ends[1]), pick(...ends[2])];
    return { min: corner(Math.min), max: corner(Math.max) };
  }

  /** `first` is the number of the slice's first point in the part. */
  add({ records, room }: Slice, first: number): void {
    const { dimensions } = this.#request;
    const count = records.length / this.#layout.recordLength;
    const isRead = dimensions.map((name) => AXES.includes(name));
    if (isRead.includes(true)) this.#readPositions(records, count, room, first);
    for (const [at, name] of dimensions.entries()) {
      if (this.#request.sought?.[name] === undefined || !this.lacking.has(name)) continue;
      isRead[at] = !this.#hasSought(name, room);
      // The points before these have no sought value.
      if (!isRead[at] && this.lacking.delete(name)) this.#columns[at].fill(Number.NaN);
    }
    const isLeft = (_: unknown, at: number): boolean => !isRead[at];
    const rests = this.#columns.filter(isLeft).map((column) => column.subarray(first));
    if (rests.length > 0) readColumns(records, count, this.#layout, dimensions.filter(isLeft), rests);
  }

  #readPositions(records: Uint8Array, count: number, room: number, first: number): void {
    const { buffer } = this.#codec.memory;
    const [x, y, z] = this.#layout.fields;
    const lattice = [x.scale, y.scale, x.offset, y.offset, z.scale, z.offset] as number[];
    new Float64Array(buffer, room, lattice.length).set(lattice);
    const [min, max] = [AT.min, AT.max].map((at) => new Int32Array(buffer, room + at, 3));
    min.set(this.#min);
    max.set(this.#max);
    new Uint8Array(buffer).fill(0, room + AT.seen, room + AT.columns);
    this.#codec.readPositions(records.byteOffset, count, this.#layout.recordLength, room);
    this.#min.set(min);
    this.#max.set(max);
    for (const [axis, name] of AXES.entries()) {
      const values = new Float64Array(buffer, room + AT.columns + 8 * axis * count, count);
      this.#columns[this.#request.dimensions.indexOf(name)]?.set(values, first);
    }
  }

  /** True unless the latest slice is known to lack the sought values. */
  #hasSought(name: string, room: number): boolean {
    const field = this.#layout.fields.find((any) => any.name === name) as Field;
    const byte = field.at - FIRST_SEEN_BYTE;
    if (field.type !== 'uint8' || byte < 0 || byte > 1) return true;
    const [seen, values] = [
      new Uint8Array(this.#codec.memory.buffer, room + AT.seen + 256 * byte, 256),
      byteTable(field),
    ];
    for (let value = seen.indexOf(1); value >= 0; value = seen.indexOf(1, value + 1))
      if (this.#request.sought?.[name].includes(values[value])) return true;
    return false;
  }
}
