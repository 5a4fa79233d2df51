import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { usableCount } from '../records/count.ts';
import { recordParts } from '../records/parts.ts';
import type { Part, SourceContext } from '../source.ts';
import type { LasHeader } from './header.ts';
import { EVLR_HEADER_BYTES } from './vlrs.ts';

/** All the points of a LAS or LAZ file, in file order. */
export async function* lasParts(bytes: ByteSource, las: LasHeader, context: SourceContext): AsyncGenerator<Part> {
  if (las.compressed) yield* (await import('../laz/parts.ts')).lazParts(bytes, las, context);
  else yield* recordParts(bytes, las.pointOffset, las.count, las.layout);
}

/** The points of an uncompressed file: those that the header counts, if they are all there. */
export function countPresent({ name, size }: ByteSource, las: LasHeader, context: SourceContext): number {
  const end = las.evlrs.length > 0 ? las.evlrs[0].offset - EVLR_HEADER_BYTES : (size as number);
  const room = Math.max(0, Math.floor((end - las.pointOffset) / las.recordLength));
  const hasWaveforms = (las.globalEncoding & 2) !== 0;
  return usableCount(name, las.count, hasWaveforms ? Math.min(room, las.count) : room, context);
}
