import { createReadStream, statSync } from 'node:fs';
import { onFile } from '../errors.ts';
import { type ByteSource, loadBytes, sizedSource } from './byte-source.ts';
import { streamSource } from './stream.ts';

/** A file, or a pipe or device that has a path. A file is open only during a read, so any number can be in use. */
export function fileSource(path: string, signal?: AbortSignal): ByteSource {
  const stats = onFile(path, () => statSync(path));
  if (!stats.isFile()) return streamSource(path, createReadStream(path), signal);
  const read = (offset: number, length: number): Uint8Array => {
    const bytes = new Uint8Array(length);
    loadBytes({ path, offset, length }, bytes);
    return bytes;
  };
  return { ...sizedSource(path, stats.size, read), path, location: path };
}

export function memorySource(name: string, bytes: Uint8Array): ByteSource {
  // A copy, because sending a view to a worker would copy the whole buffer behind it.
  return sizedSource(name, bytes.length, (offset, length) => new Uint8Array(bytes.subarray(offset, offset + length)));
}
