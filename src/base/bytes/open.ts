import type { PointColumns, PointInput, SourceContext } from '../../points/source.ts';
import type { ByteSource } from './byte-source.ts';
import { fileSource, memorySource } from './local.ts';
import { resolveLocation, urlName } from './location.ts';
import { streamSource } from './stream.ts';

export function isColumns(input: PointInput): input is PointColumns {
  if (typeof input !== 'object' || input === null) return false;
  return !(input instanceof URL || input instanceof Uint8Array || Symbol.asyncIterator in input);
}

/** What to call an input in messages and outputs. */
export function inputName(input: PointInput): string {
  if (isColumns(input)) return 'the columns';
  if (input instanceof Uint8Array) return 'the bytes';
  if (typeof input !== 'string' && !(input instanceof URL)) return 'the stream';
  const location = resolveLocation(input);
  if (location instanceof URL) return urlName(location);
  return location === '-' ? 'standard input' : location;
}

export async function openBytes(input: Exclude<PointInput, PointColumns>, context: SourceContext): Promise<ByteSource> {
  const name = inputName(input);
  if (input instanceof Uint8Array) return memorySource(name, input);
  if (typeof input !== 'string' && !(input instanceof URL)) return streamSource(name, input, context.signal);
  const location = resolveLocation(input);
  if (location instanceof URL) return (await import('./http/source.ts')).httpSource(location, context);
  return location === '-' ? streamSource(name, process.stdin, context.signal) : fileSource(location, context.signal);
}
