import { closeSync, openSync } from 'node:fs';
import { onFile, PointbinError } from '../errors.ts';
import { readFully } from '../io.ts';

/** The bytes of an input: a local file, a URL, memory or a stream. */
export interface ByteSource {
  /** Fit to print: a URL has no query string or password. */
  readonly name: string;
  /** Null for a stream. */
  readonly size: number | null;
  /** The path of a local file that any thread can open and read at any offset. */
  readonly path?: string;
  /** The URL of a file on a server. It can hold secrets: print `name` instead. */
  readonly url?: URL;
  /** The path or URL that it comes from, even if it was unpacked on the way. Other files may lie beside it. */
  readonly location?: string | URL;
  /** False for a stream, which keeps what it has read only until `release`. */
  readonly seekable: boolean;
  /** The bytes from `offset`: fewer than `length` only at the end. They stay valid, and must not be changed. */
  read(offset: number, length: number): Promise<Uint8Array>;
  /** Says that nothing before `offset` will be read again. */
  release(offset: number): void;
  close(): Promise<void>;
}

/** The bytes of a part: a range of a local file, which the decoding thread reads, or the bytes themselves. */
export type PartBytes = { readonly path: string; readonly offset: number; readonly length: number } | Uint8Array;

/** A range for a part to carry. A local file is left for the decoding thread to read. */
export async function partBytes(source: ByteSource, offset: number, length: number): Promise<PartBytes> {
  return source.path === undefined ? source.read(offset, length) : { path: source.path, offset, length };
}

/** How many parts to have loading at a time: several, where each read waits on a network. */
export function readsAhead(source: ByteSource): number {
  return source.url || source.location instanceof URL ? 6 : 1;
}

/** A source of known size, from a function that reads a range that lies inside it. */
export function sizedSource(
  name: string,
  size: number,
  readRange: (offset: number, length: number) => Uint8Array | Promise<Uint8Array>,
): ByteSource {
  return {
    name,
    size,
    seekable: true,
    async read(offset, length) {
      const available = Math.min(length, size - offset);
      return available > 0 && offset >= 0 ? readRange(offset, available) : new Uint8Array(0);
    },
    release: () => undefined,
    close: async () => undefined,
  };
}

export function dataViewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Copies a part's bytes to the start of `into`. The file is open only meanwhile, so any number of tiles can queue. */
export function loadBytes(bytes: PartBytes, into: Uint8Array): void {
  if (bytes instanceof Uint8Array) {
    into.set(bytes);
    return;
  }
  const { path, offset, length } = bytes;
  const found = onFile(path, () => {
    const fd = openSync(path, 'r');
    try {
      return readFully(fd, into.subarray(0, length), offset);
    } finally {
      closeSync(fd);
    }
  });
  if (found < length) {
    throw new PointbinError('BAD_DATA', `${path}: ends at byte ${offset + found}, so it shrank while being read`);
  }
}
