// How a LAZ file is cut into chunks so that those of its inputs can be copied.
import { type Compression, type RecordShape, usualCompression } from './compression.ts';
import { canCopy } from './copying.ts';
import { fitsPart } from './parts.ts';

/** What the header of a LAS or LAZ input says. */
export interface Chunking {
  readonly count: number;
  /** Absent for LAS. */
  readonly compression?: Compression;
}

/** Whether its chunks reach the writer as they are. */
function offersChunks({ compression }: Chunking): boolean {
  if (!compression || compression.chunkSize === 'none' || !canCopy(compression.items)) return false;
  const { chunkSize, recordLength } = compression;
  return chunkSize === 'variable' || fitsPart({ count: chunkSize, size: 0 }, recordLength);
}

/** The size that all chunks but the last have when those of `inputs` follow each other, if there is one. */
function commonSize(inputs: readonly Chunking[]): number | undefined {
  const size = inputs[0].compression?.chunkSize;
  if (typeof size !== 'number' || inputs.some(({ compression }) => compression?.chunkSize !== size)) return undefined;
  return inputs.slice(0, -1).every(({ count }) => count % size === 0) ? size : undefined;
}

/** The compression of a new file; undefined if no chunks can be copied into it. With `isFixed`, they have one size. */
export function compressionForCopy(
  all: readonly Chunking[],
  shape: RecordShape,
  isFixed: boolean,
): Compression | undefined {
  const inputs = all.filter(({ count }) => count > 0);
  const offering = inputs.filter(offersChunks);
  if (offering.length === 0) return undefined;
  const size = offering.length === inputs.length ? commonSize(inputs) : undefined;
  return size === undefined && isFixed ? undefined : usualCompression(shape, size ?? 'variable');
}

/** Whether chunks of `all` can follow those of a file, which keeps its compression. */
export function canAppendChunks(file: Required<Chunking>, all: readonly Chunking[]): boolean {
  const inputs = all.filter(({ count }) => count > 0);
  const offering = inputs.filter(offersChunks);
  if (file.compression.chunkSize === 'variable') return offering.length > 0;
  return offering.length === inputs.length && commonSize([file, ...inputs]) !== undefined;
}
