import { type ByteSource, partBytes, readsAhead } from '../../base/bytes/byte-source.ts';
import { mapInOrder } from '../../base/threads/ordered.ts';
import { inStandardOrder } from '../dimensions.ts';
import { usableCount } from '../records/count.ts';
import { type PartRange, partRanges } from '../records/parts.ts';
import type { PointSource, SourceContext } from '../source.ts';
import { type Arrangement, arrange } from './arrangement.ts';
import type { NpyPart } from './decode.ts';
import { readNpyHeader } from './header.ts';

function npyParts(source: ByteSource, { count: total, planes, indices }: Arrangement): AsyncIterable<NpyPart> {
  const load = async ({ first, count }: PartRange): Promise<NpyPart> => {
    const blocks = planes.map(async ({ offset, ...layout }) => ({
      layout,
      bytes: await partBytes(source, offset + first * layout.recordLength, count * layout.recordLength),
    }));
    const done = (first + count) / total;
    return { decoder: 'npy', name: source.name, count, done, first, indices, blocks: await Promise.all(blocks) };
  };
  const pointLength = planes.reduce((sum, plane) => sum + plane.recordLength, 0);
  return mapInOrder(partRanges(total, pointLength), load, () => readsAhead(source));
}

export async function openNpy(bytes: ByteSource, context: SourceContext): Promise<PointSource> {
  const { name, size } = bytes;
  const npy = await readNpyHeader(bytes);
  const { count: claimed, planes, indices } = arrange(npy, name, context);
  const rooms = planes.map(({ offset, recordLength }) => Math.floor(((size as number) - offset) / recordLength));
  const count = usableCount(name, claimed, Math.max(0, Math.min(...rooms)), context);
  const dimensions = inStandardOrder([...indices, ...planes.flatMap(({ fields }) => fields)].map((any) => any.name));
  return {
    name,
    header: { format: 'npy', version: npy.version, count, bounds: null, crs: null, dimensions },
    size,
    estimatedCount: count,
    rereadable: true,
    parts: () => npyParts(bytes, { count, planes, indices }),
    close: () => bytes.close(),
  };
}
