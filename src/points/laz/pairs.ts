// Joins the parts of a LAZ file in pairs, whose chunks the codec decodes in step.
import type { DecodeRequest, Part } from '../source.ts';
import { loopTakesPairs } from './chunk-decoder.ts';
import { type LazPart, wantedBy } from './decode.ts';
import { fieldsOf } from './items.ts';

/** About how many copies of a part's columns and records a thread has, in its buffers and in its queued results. */
const COPIES = 6;

/** `room` is the memory that each thread may spend on a part. Parts of other formats pass as they are. */
export async function* inPairs(parts: AsyncIterable<Part>, request: DecodeRequest, room: number): AsyncGenerator<Part> {
  const isSmall = ({ count, layout }: LazPart): boolean =>
    2 * COPIES * count * (8 * request.dimensions.length + (request.records ? layout.recordLength : 0)) <= room;
  const gains = (part: LazPart): boolean =>
    loopTakesPairs(part.compression, fieldsOf(part.compression.items).filter(wantedBy(request, part)));
  let first: LazPart | undefined;
  try {
    for await (const part of parts) {
      const laz = part.decoder === 'laz' ? (part as LazPart) : undefined;
      // A part is skipped as a whole, and a damaged chunk must not take a sound one with it.
      const second = laz && !laz.ignoreBroken && isSmall(laz) ? laz : undefined;
      const waiting = first;
      first = undefined;
      // The tiles of an EPT set are files of their own.
      if (waiting && second?.layout === waiting.layout) {
        yield {
          ...second,
          count: waiting.count + second.count,
          chunks: [...waiting.chunks, ...second.chunks],
        } as LazPart;
        continue;
      }
      if (waiting) yield waiting;
      if (second && gains(second)) first = second;
      else yield part;
    }
  } catch (error) {
    if (first) yield first;
    throw error;
  }
  if (first) yield first;
}
