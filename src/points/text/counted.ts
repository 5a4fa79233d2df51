// PTS and its like: each block of points comes after a line with its count.
import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { formatCount, plural } from '../../base/format.ts';
import { usableCount } from '../records/count.ts';
import type { SourceContext } from '../source.ts';
import type { Layout } from './layout.ts';
import { type TextPart, textParts } from './parts.ts';
import { RowCursor } from './rows.ts';
import type { Line } from './sample.ts';

/** The points from `first` on, of which the line before it counts `count`. */
export async function* countedParts(
  source: ByteSource,
  layout: Layout,
  first: Line,
  count: number,
  context: SourceContext,
): AsyncGenerator<TextPart> {
  const { name } = source;
  const cursor = new RowCursor(source, layout.encoding, first);
  let [claimed, found] = [0, 0];
  for (let block = count; ; ) {
    claimed += block;
    found += yield* cursor.parts(block, layout);
    const place = { offset: cursor.offset, number: cursor.line };
    const row = await cursor.next();
    if (!row) break;
    if (!/^\d+$/.test(row.text)) return yield* textParts(source, layout, place, context.warn);
    block = Number(row.text);
  }
  if (/\.pts(\.gz)?$/i.test(name)) usableCount(name, claimed, found, context);
  // In another file, the lone number may be no count at all.
  else if (found < claimed) {
    const problem = `a line seems to count ${plural(claimed, 'point')}, but the file ends after ${formatCount(found)}`;
    context.warn(`${name}: ${problem}; check that it is whole`);
  }
}
