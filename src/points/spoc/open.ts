import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { crsOfFile } from '../../crs/parse.ts';
import { usableCount } from '../records/count.ts';
import { recordParts } from '../records/parts.ts';
import type { PointSource, SourceContext } from '../source.ts';
import { readSpocHeader, SPOC_VERSION, type SpocHeader } from './header.ts';

type Contents = Pick<PointSource, 'parts'> & { readonly count: number; readonly dimensions: string[] };

function plainContents(bytes: ByteSource, spoc: SpocHeader, context: SourceContext): Contents {
  const { layout, dataOffset } = spoc;
  const room = Math.floor(((bytes.size as number) - dataOffset) / layout.recordLength);
  const count = usableCount(bytes.name, spoc.count, room, context);
  const dimensions = layout.fields.map(({ name }) => name);
  return { count, dimensions, parts: () => recordParts(bytes, dataOffset, count, layout) };
}

async function compressedContents(bytes: ByteSource, spoc: SpocHeader, context: SourceContext): Promise<Contents> {
  const { findColumns, compressedParts } = await import('./compressed.ts');
  const columns = await findColumns(bytes, spoc, context);
  const dimensions = columns.map(({ field }) => field.name);
  return { count: spoc.count, dimensions, parts: () => compressedParts(bytes, spoc, columns, context) };
}

export async function openSpoc(bytes: ByteSource, context: SourceContext): Promise<PointSource> {
  const { name, size } = bytes;
  const spoc = await readSpocHeader(bytes);
  const contents = spoc.isCompressed ? compressedContents : plainContents;
  const { count, dimensions, parts } = await contents(bytes, spoc, context);
  const crs = crsOfFile(name, [spoc.wkt], context.warn);
  return {
    name,
    header: { format: 'spoc', version: SPOC_VERSION, count, bounds: null, crs, dimensions },
    layout: dimensions.length === spoc.layout.fields.length ? spoc.layout : undefined,
    size,
    estimatedCount: count,
    rereadable: true,
    parts,
    close: () => bytes.close(),
  };
}
