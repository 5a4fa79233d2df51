import { dirname, join } from 'node:path';
import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { fileSource, memorySource } from '../../base/bytes/local.ts';
import { urlBeside, urlName } from '../../base/bytes/location.ts';
import { PointbinError } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/format.ts';
import { decodeText, isObject, parseJson } from '../../base/text-file.ts';
import type { SourceContext } from '../source.ts';

export const LARGEST_TILE = 256 * MEGABYTE;
const LARGEST_JSON = 32 * MEGABYTE;

/** Opens a file of an EPT cloud, given its path from ept.json. The result needs no closing. */
export type OpenFile = (path: string) => Promise<ByteSource>;

export function filesBeside({ name, location }: ByteSource, context: SourceContext): OpenFile {
  if (typeof location === 'string') return async (relative) => fileSource(join(dirname(location), relative));
  if (!location) throw new PointbinError('UNSUPPORTED', `${name}: EPT is a folder of files; give its path or URL`);
  return async (relative) => {
    const { fetchBytes } = await import('../../base/bytes/http/source.ts');
    const file = urlBeside(location, relative);
    return memorySource(urlName(file), await fetchBytes(file, LARGEST_TILE, context));
  };
}

/** A JSON object, which may be gzipped. */
export async function readJsonObject(source: ByteSource): Promise<Record<string, unknown>> {
  const refuse = (problem: string): PointbinError =>
    new PointbinError('BAD_DATA', `${source.name}: ${problem}; is it the right file?`);
  let bytes = await source.read(0, LARGEST_JSON + 1);
  if (bytes.length > LARGEST_JSON) throw refuse(`is over ${LARGEST_JSON / MEGABYTE} MB of JSON`);
  if (bytes[0] === 0x1f) bytes = (await import('../../base/bytes/gzip.ts')).unpacked(bytes, source.name, LARGEST_JSON);
  const value = parseJson(decodeText(bytes), source.name);
  if (!isObject(value)) throw refuse('is not a JSON object');
  return value;
}
