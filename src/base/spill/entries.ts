/** Located points: for each, its cell within a block and its value in every channel. */
export interface Entries {
  readonly cells: Uint16Array;
  readonly channels: readonly Float64Array[];
}

/** Calls `visit` with each stretch of some entries, in input order. */
export type EachStretch = (visit: (entries: Entries, start: number, end: number) => void) => void;

export function entryBytes(channels: number): number {
  return 8 * channels + 2;
}

/** `count` entries laid out in `buffer` from `offset`: channel after channel, then the cells. */
export function entriesIn(buffer: ArrayBufferLike, offset: number, channels: number, count: number): Entries {
  return {
    channels: Array.from({ length: channels }, (_, at) => new Float64Array(buffer, offset + 8 * count * at, count)),
    cells: new Uint16Array(buffer, offset + 8 * count * channels, count),
  };
}

/** Entries that every thread can reach. The system provides the memory only as it is first written. */
export function sharedEntries(channels: number, count: number): Entries {
  return entriesIn(new SharedArrayBuffer(count * entryBytes(channels)), 0, channels, count);
}

/** Below this, a loop beats the set-up of a native copy. */
const LEAST_NATIVE_COPY = 48;

export function copyEntries(from: Entries, start: number, end: number, to: Entries, at: number): void {
  const isLong = end - start >= LEAST_NATIVE_COPY;
  for (let channel = 0; channel < from.channels.length; channel++) {
    const source = from.channels[channel];
    const target = to.channels[channel];
    if (isLong) target.set(source.subarray(start, end), at);
    else for (let i = start; i < end; i++) target[at + i - start] = source[i];
  }
  if (isLong) to.cells.set(from.cells.subarray(start, end), at);
  else for (let i = start; i < end; i++) to.cells[at + i - start] = from.cells[i];
}

/** Copies each run of `from` to its place in `to`; one whose place is negative is left out. */
export function copyRuns<T extends Float64Array | Uint16Array>(
  from: T,
  starts: Int32Array,
  places: Int32Array,
  to: T,
): void {
  for (let run = 0; run < places.length; run++) {
    const end = starts[run + 1];
    let at = places[run];
    if (at < 0) continue;
    if (end - starts[run] >= LEAST_NATIVE_COPY) to.set(from.subarray(starts[run], end), at);
    else for (let i = starts[run]; i < end; i++) to[at++] = from[i];
  }
}
