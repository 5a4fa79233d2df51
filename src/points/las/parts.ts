import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { recordParts } from '../records/parts.ts';
import type { Part, SourceContext } from '../source.ts';
import { warnOfUncounted } from './claims.ts';
import type { LasHeader } from './header.ts';

/** All the points of a LAS or LAZ file, in file order. */
export async function* lasParts(bytes: ByteSource, las: LasHeader, context: SourceContext): AsyncGenerator<Part> {
  if (!las.compressed) return yield* recordParts(bytes, las.pointOffset, las.count, las.layout);
  yield* (await import('../laz/parts.ts')).lazParts(bytes, las, context);
  await warnOfUncounted(bytes, las, context);
}
