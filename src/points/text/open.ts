import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { PointbinError } from '../../base/errors.ts';
import { inStandardOrder } from '../dimensions.ts';
import type { PointSource, SourceContext, TextOptions } from '../source.ts';
import { detectLayout } from './detect.ts';
import { textParts } from './parts.ts';
import { type Line, readSample } from './sample.ts';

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

export async function openText(bytes: ByteSource, { options, warn, signal }: SourceContext): Promise<PointSource> {
  checkOptions(options);
  const { name, size } = bytes;
  const { layout, lines } = detectLayout(await readSample(bytes, options.skip ?? 0, signal), options, name, warn);
  const dimensions = inStandardOrder([...layout.fields.keys()]);
  const first = lines.at(0);
  return {
    name,
    header: { format: 'text', version: null, count: null, bounds: null, crs: null, dimensions },
    size,
    estimatedCount: estimateCount(size, lines),
    rereadable: bytes.seekable,
    async *parts() {
      if (first) yield* textParts(bytes, layout, first, warn);
    },
    close: () => bytes.close(),
  };
}
