import type { PartBytes } from '../../base/bytes/byte-source.ts';
import { type ByteSource, partBytes } from '../../base/bytes/byte-source.ts';
import { afterLastLine, unitSize } from '../../base/encoding.ts';
import type { Part } from '../source.ts';
import type { Layout } from './layout.ts';
import { LineCounter } from './line-counter.ts';
import { type Line, LONGEST_LINE, lineTooLong } from './sample.ts';

/** Some whole lines. */
export interface TextPart extends Part {
  readonly layout: Layout;
  readonly bytes: PartBytes;
  /** The number of its first line. In a local file, lines are counted only when a message needs one. */
  readonly line?: number;
}

/** How much of the end of a part is read to find its last line end. */
const PROBE = 1024;

/** The whole lines that fit in a part. Of a local file, little more than the place of the cut is read here. */
async function cut(source: ByteSource, offset: number, { encoding }: Layout): Promise<PartBytes | null> {
  const size = LONGEST_LINE * unitSize(encoding);
  if (source.path !== undefined && source.size !== null) {
    if (offset + size >= source.size) return partBytes(source, offset, source.size - offset);
    const inProbe = afterLastLine(await source.read(offset + size - PROBE, PROBE), encoding);
    if (inProbe > 0) return partBytes(source, offset, size - PROBE + inProbe);
  }
  const chunk = await source.read(offset, size);
  const length = chunk.length < size ? chunk.length : afterLastLine(chunk, encoding);
  if (length === 0 && chunk.length > 0) return null;
  return source.path === undefined ? chunk.subarray(0, length) : partBytes(source, offset, length);
}

export async function* textParts(source: ByteSource, layout: Layout, first: Line): AsyncGenerator<TextPart> {
  const { name, path, size } = source;
  const counter = new LineCounter();
  let { offset, number: line } = first;
  let previous: PartBytes | undefined;
  for (;;) {
    const bytes = await cut(source, offset, layout);
    if (bytes?.length === 0) return;
    if (previous instanceof Uint8Array) line += counter.count(previous, layout.encoding);
    if (bytes === null) throw lineTooLong(name, path ? counter.lineAt(path, offset, layout.encoding) : line);
    offset += bytes.length;
    source.release(offset);
    yield {
      decoder: 'text',
      name,
      layout,
      bytes,
      line: path ? undefined : line,
      done: size ? offset / size : undefined,
    };
    previous = bytes;
  }
}
