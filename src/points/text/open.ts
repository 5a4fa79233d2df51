import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { inStandardOrder } from '../dimensions.ts';
import type { PointSource, SourceContext, TextOptions } from '../source.ts';
import { detectLayout } from './detect.ts';
import { textParts } from './parts.ts';
import { type Line, readSample, type TextSample } from './sample.ts';

function checkOptions({ skip = 0, decimal = '.' }: TextOptions): void {
  if (!Number.isInteger(skip) || skip < 0) {
    throw new PointbinError('BAD_OPTION', `skip must be a whole number of lines, not ${skip}`);
  }
  if (decimal !== '.' && decimal !== ',') {
    throw new PointbinError('BAD_OPTION', `the decimal mark must be "." or ",", not ${JSON.stringify(decimal)}`);
  }
}

function estimateCount(size: number | null, lines: readonly Line[]): number | null {
  if (lines.length === 0) return 0;
  const [first, last] = [lines[0], lines[lines.length - 1]];
  return size === null ? null : Math.round(((size - first.offset) / (last.end - first.offset)) * lines.length);
}

/** The count on the line above the first point. With quotes about, lines and points may not be as many. */
function countAbove(first: Line, { lines }: TextSample): number | undefined {
  const above = lines.findLast(({ number }) => number < first.number)?.text.trim() ?? '';
  return /^\d{1,15}$/.test(above) && !lines.some(({ text }) => text.includes('"')) ? Number(above) : undefined;
}

export async function openText(bytes: ByteSource, context: SourceContext): Promise<PointSource> {
  const { options, warn, signal } = context;
  checkOptions(options);
  const { name, size } = bytes;
  const sample = await readSample(bytes, options.skip ?? 0, signal);
  const { layout, lines } = detectLayout(sample, options, name, warn);
  const dimensions = inStandardOrder([...layout.fields.keys()]);
  const first = lines.at(0);
  const count = first && layout.hasCounts ? countAbove(first, sample) : undefined;
  return {
    name,
    header: { format: 'text', version: null, count: null, bounds: null, crs: null, dimensions },
    size,
    estimatedCount: estimateCount(size, lines),
    rereadable: bytes.seekable,
    async *parts() {
      if (!first) return;
      if (count === undefined) yield* textParts(bytes, layout, first, warn);
      else yield* (await import('./counted.ts')).countedParts(bytes, layout, first, count, context);
    },
    close: () => bytes.close(),
  };
}
