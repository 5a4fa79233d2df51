// Runs the loops of assembly/index.ts over packed records, a stretch at a time.
import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { copyBytes } from '../../base/io.ts';
import { instantiate, type WasmMemory } from '../../base/wasm.ts';

interface Loops {
  readonly memory: WasmMemory;
  room(size: number): number;
  gather(at: number, length: number, step: number, first: number, list: number, count: number, into: number): number;
  shift(first: number, length: number, step: number, by: number): number;
  addTotals(at: number, length: number, step: number, returnMask: number, timeAt: number, totals: number): void;
}

/** A stretch stays in the processor's cache. With smaller ones V8 optimises this file, which costs more than it saves. */
const STRETCH_BYTES = 256 * 1024;
/** See BLOCK in assembly/index.ts. */
const SLACK = 16;

/** The loops keep nothing between calls, so one instance serves a thread. */
let loops: Loops | undefined;

function stretchLength(step: number): number {
  return Math.ceil(STRETCH_BYTES / step);
}

/** Returns the loops, and a piece of their memory for each size. Only the first is aligned for any type. */
function prepare(...sizes: number[]): [Loops, ...Uint8Array[]] {
  loops ??= instantiate<Loops>('records');
  let at = loops.room(sizes.reduce((sum, size) => sum + size + SLACK, 0));
  const { buffer } = loops.memory;
  const pieces = sizes.map((size) => {
    const piece = new Uint8Array(buffer, at, size);
    at += size + SLACK;
    return piece;
  });
  return [loops, ...pieces];
}

/** Copies the records at `positions`, which ascend, to the front of `into`. That may be `records` itself. */
export function copyRecordsAt(
  records: Uint8Array,
  step: number,
  positions: Uint32Array,
  count: number,
  into: Uint8Array,
): void {
  const length = stretchLength(step);
  const [{ gather }, list, from, to] = prepare(4 * length, length * step, length * step);
  const listed = new Uint32Array(list.buffer, list.byteOffset, length);
  for (let done = 0; done < count; ) {
    const [first, most] = [positions[done], Math.min(length, count - done)];
    listed.set(positions.subarray(done, done + most));
    copyBytes(records.subarray(first * step, (first + length) * step), from);
    const copied = gather(from.byteOffset, length, step, first, list.byteOffset, most, to.byteOffset);
    copyBytes(to.subarray(0, copied * step), into, done * step);
    done += copied;
  }
}

/** Adds `shifts` to the integers of x, y and z that start LAS records. Stops at a sum beyond 32 bits, and returns it. */
export function shiftRecords(
  records: Uint8Array,
  step: number,
  shifts: readonly number[],
): { axis: number; value: number } | undefined {
  if (!shifts.some(Boolean)) return undefined;
  const [{ shift }, stretch] = prepare(stretchLength(step) * step);
  for (let at = 0; at < records.length; at += stretch.length) {
    const some = records.subarray(at, at + stretch.length);
    const length = some.length / step;
    copyBytes(some, stretch);
    for (const [axis, by] of shifts.entries()) {
      const done = by === 0 ? length : shift(stretch.byteOffset + 4 * axis, length, step, by);
      if (done < length) return { axis, value: dataViewOf(some).getInt32(done * step + 4 * axis, true) + by };
    }
    copyBytes(stretch.subarray(0, some.length), some);
  }
  return undefined;
}

/** What a LAS header says of some points, as plain data. */
export interface PlainTotals {
  readonly count: number;
  /** Of the stored integers. */
  readonly min: Int32Array;
  readonly max: Int32Array;
  readonly byReturn: ArrayLike<number>;
  /** The least and greatest GPS time. */
  readonly times: Float64Array;
}

/** See Totals in assembly/index.ts. */
const TOTALS = { min: 0, max: 16, times: 32, byReturn: 48, size: 112 };

/** Of LAS records. `timeAt` is -1 if they have no GPS time. */
export function totalsOf(records: Uint8Array, step: number, returnMask: number, timeAt: number): PlainTotals {
  const [{ addTotals }, { buffer, byteOffset }, stretch] = prepare(TOTALS.size, stretchLength(step) * step);
  const min = new Int32Array(buffer, byteOffset + TOTALS.min, 3).fill(2 ** 31 - 1);
  const max = new Int32Array(buffer, byteOffset + TOTALS.max, 3).fill(-(2 ** 31));
  const times = new Float64Array(buffer, byteOffset + TOTALS.times, 2);
  const byReturn = new Uint32Array(buffer, byteOffset + TOTALS.byReturn, 16).fill(0);
  times.set([Infinity, -Infinity]);
  for (let at = 0; at < records.length; at += stretch.length) {
    const some = records.subarray(at, at + stretch.length);
    copyBytes(some, stretch);
    addTotals(stretch.byteOffset, some.length / step, step, returnMask, timeAt, byteOffset);
  }
  const count = records.length / step;
  return { count, min: min.slice(), max: max.slice(), byReturn: byReturn.slice(), times: times.slice() };
}
