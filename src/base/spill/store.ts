// The one place where data waits that may not fit in memory. It fills an arena and then a temporary file; threads
// share both, so any of them can put what any other gets.

import { readFully, writeFully } from '../io.ts';
import { onTempFile, TempFile } from './temp-file.ts';

/** Some bytes in a store. */
export interface Spilled {
  readonly position: number;
  readonly length: number;
}

/** A store as plain data, for the setup of a task. Positions past the arena are in the file. */
export interface SpillHandle {
  readonly arena: SharedArrayBuffer;
  /** The bytes taken of the arena and of the file. */
  readonly taken: BigInt64Array;
  readonly fd: number;
  readonly folder: string;
}

export class SpillStore {
  readonly handle: SpillHandle;
  readonly #file: TempFile;

  /** The system provides the `memory` only as it is first written. */
  constructor(memory: number, folder: string) {
    this.#file = new TempFile(folder);
    const arena = new SharedArrayBuffer(8 * Math.floor(Math.min(memory, LARGEST_ARENA) / 8));
    this.handle = { arena, taken: new BigInt64Array(new SharedArrayBuffer(16)), fd: this.#file.fd, folder };
  }

  close(): void {
    this.#file.close();
  }
}

const LARGEST_ARENA = 2 ** 31;

/** Keeps a copy of `data`, at a position that is a multiple of 8. */
export function spill({ arena, taken, fd, folder }: SpillHandle, data: ArrayBufferView): Spilled {
  const length = data.byteLength;
  const room = BigInt(8 * Math.ceil(length / 8));
  const position = Number(Atomics.add(taken, 0, room));
  if (position + length <= arena.byteLength) {
    new Uint8Array(arena, position, length).set(new Uint8Array(data.buffer, data.byteOffset, length));
    return { position, length };
  }
  const inFile = Number(Atomics.add(taken, 1, room));
  onTempFile(folder, () => writeFully(fd, data, inFile));
  return { position: arena.byteLength + inFile, length };
}

/** Fills `into` with the bytes from `position`, which may be anywhere within something spilled. */
export function unspill<T extends ArrayBufferView>({ arena, fd, folder }: SpillHandle, position: number, into: T): T {
  const length = into.byteLength;
  if (length === 0) return into;
  if (position >= arena.byteLength) onTempFile(folder, () => readFully(fd, into, position - arena.byteLength));
  else new Uint8Array(into.buffer, into.byteOffset, length).set(new Uint8Array(arena, position, length));
  return into;
}

/** Reads from a store without copying what is in the arena. */
export class SpillReader {
  readonly #handle: SpillHandle;
  #buffer = new ArrayBuffer(0);

  constructor(handle: SpillHandle) {
    this.#handle = handle;
  }

  /** The bytes must not be changed, and last until the next call. */
  bytes({ position, length }: Spilled): Uint8Array {
    if (position < this.#handle.arena.byteLength) return new Uint8Array(this.#handle.arena, position, length);
    if (this.#buffer.byteLength < length) this.#buffer = new ArrayBuffer(length + (length >>> 3));
    return unspill(this.#handle, position, new Uint8Array(this.#buffer, 0, length));
  }
}
