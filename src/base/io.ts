import { readSync, writeSync } from 'node:fs';

// Node refuses a single read or write of 2 GiB.
const LONGEST_CALL = 2 ** 30;

export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

/** Like `into.set(bytes, at)`, which V8 does byte by byte where shared memory is not aligned alike. */
export function copyBytes(bytes: Uint8Array, into: Uint8Array, at = 0): void {
  if (bytes.length > 0) Buffer.from(into.buffer, into.byteOffset + at, bytes.length).fill(bytes);
}

/** Fills `into` from `position`, and returns how many bytes there were: fewer only at the end of the file. */
export function readFully(fd: number, into: ArrayBufferView, position: number): number {
  const bytes = bytesOf(into);
  let done = 0;
  while (done < bytes.length) {
    const count = readSync(fd, bytes, done, Math.min(bytes.length - done, LONGEST_CALL), position + done);
    if (count === 0) break;
    done += count;
  }
  return done;
}

export function writeFully(fd: number, data: ArrayBufferView, position: number): void {
  const bytes = bytesOf(data);
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(fd, bytes, done, Math.min(bytes.length - done, LONGEST_CALL), position + done);
  }
}

/** A name that no other process will pick, for a file that is then created exclusively. */
export function uniqueName(): string {
  return `${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
}
