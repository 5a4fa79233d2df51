import type { ByteSource } from './byte-source.ts';
import { fileSource, memorySource } from './local.ts';
import { resolveLocation, urlName } from './location.ts';
import type { ByteContext } from './options.ts';
import { streamSource } from './stream.ts';

/** A path, a URL, "-" for standard input, a stream of bytes, or a whole file's bytes. */
export type ByteInput = string | URL | AsyncIterable<Uint8Array | string> | Uint8Array;

/** What to call an input in messages and outputs. */
export function byteInputName(input: ByteInput): string {
  if (input instanceof Uint8Array) return 'the bytes';
  if (typeof input !== 'string' && !(input instanceof URL)) return 'the stream';
  const location = resolveLocation(input);
  if (location instanceof URL) return urlName(location);
  return location === '-' ? 'standard input' : location;
}

export async function openBytes(input: ByteInput, context: ByteContext): Promise<ByteSource> {
  const name = byteInputName(input);
  if (input instanceof Uint8Array) return memorySource(name, input);
  if (typeof input !== 'string' && !(input instanceof URL)) return streamSource(name, input, context.signal);
  const location = resolveLocation(input);
  if (location instanceof URL) return (await import('./http/source.ts')).httpSource(location, context);
  return location === '-' ? streamSource(name, process.stdin, context.signal) : fileSource(location, context.signal);
}
