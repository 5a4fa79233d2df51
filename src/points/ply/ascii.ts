import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { usableCount } from '../records/count.ts';
import type { SourceContext } from '../source.ts';
import { BLANKS } from '../text/fields.ts';
import type { Layout } from '../text/layout.ts';
import type { TextPart } from '../text/parts.ts';
import { RowCursor } from '../text/rows.ts';
import { refuseShortMesh } from './binary.ts';
import type { PlyElement, PlyHeader } from './header.ts';

function rowsOf(elements: readonly PlyElement[]): number {
  return elements.reduce((sum, { count, properties }) => sum + (properties.length > 0 ? count : 0), 0);
}

/** `dimensions` are those of the properties that are not lists. */
export async function* asciiVertices(
  bytes: ByteSource,
  header: PlyHeader,
  vertex: PlyElement,
  dimensions: readonly string[],
  context: SourceContext,
): AsyncGenerator<TextPart> {
  const { properties } = vertex;
  const lastScalar = properties.findLastIndex(({ lengthType }) => !lengthType);
  const lists = properties.slice(0, lastScalar).flatMap(({ lengthType }, at) => (lengthType ? [at] : []));
  const layout: Layout = {
    encoding: 'utf-8',
    separators: BLANKS,
    decimal: undefined,
    grouped: false,
    fields: new Map(dimensions.map((name, at) => [name, at])),
    leastFields: dimensions.length,
    hasCounts: false,
    lists,
    isIrregular: lists.length > 0,
    ignoreBroken: context.options.ignoreBroken ?? false,
    isGrass: false,
  };
  const place = header.elements.indexOf(vertex);
  const cursor = new RowCursor(bytes, 'utf-8', header);
  await cursor.skip(rowsOf(header.elements.slice(0, place)));
  const found = yield* cursor.parts(vertex.count, layout);
  const later = rowsOf(header.elements.slice(place + 1));
  const beyond = (await cursor.skip(Infinity)) - later;
  if (found === vertex.count && beyond < 0) refuseShortMesh(bytes.name, context);
  usableCount(bytes.name, vertex.count, found + (later === 0 ? beyond : 0), context);
}
