import type { Run } from '../../base/run.ts';
import type { Box } from '../../region/box.ts';
import type { Compression, RecordShape } from '../laz/compression.ts';
import type { CompressedChunk } from '../laz/encode.ts';
import type { RecordLayout } from '../records/layout.ts';
import type { PlainTotals } from '../records/loops.ts';
import type { RecordStream } from '../records/pack.ts';
import type { FormatOptions } from './options.ts';
import type { Schema } from './schema.ts';

/** Where a file goes. */
export interface Target {
  readonly size: number;
  /** Appends, or overwrites at `position`. Only appending may have to be waited for. */
  write(data: Uint8Array | string, position?: number): void | Promise<void>;
}

/** Writes one file. It may be called again, for the next tile. */
export type WriteFile = (stream: RecordStream, target: Target) => Promise<void>;

/** Records; or LAZ chunks, and what a header says of their points. */
export type OutputPiece = Uint8Array | { readonly chunks: readonly CompressedChunk[]; readonly totals: PlainTotals };

/** The chunks that a LAZ file takes. */
export interface CopyTarget {
  readonly compression: Compression;
  readonly shape: RecordShape;
}

/** Writes a LAZ file into which chunks of its inputs can be copied. */
export interface Copier extends CopyTarget {
  write(pieces: AsyncIterable<OutputPiece>, target: Target): Promise<void>;
}

/** A first look at some dimensions of all points, which gives the writer to use. */
export interface Measuring {
  readonly dimensions: readonly string[];
  writerFor(batches: AsyncIterable<{ readonly columns: readonly Float64Array[] }>): Promise<Writer>;
}

/** How one job writes a format. */
export interface Writer {
  /** What the points are packed into. */
  readonly layout: RecordLayout;
  /** Whether the file only grows at its end, and so can go straight into a pipe. */
  readonly streams?: boolean;
  /** Whether it puts its own files at the request's `path`, whole or not at all, and so takes no target. */
  readonly ownsOutput?: boolean;
  /** It leaves out the points beyond this box, and its output does not depend on them. */
  readonly area?: Box;
  /** May serve in place of `prepare`. */
  readonly copier?: Copier;
  /** If set, this writer is a draft that tells only what to read. */
  readonly measuring?: Measuring;
  /** Calls `use` with the points as the file will have them. */
  prepare<T>(stream: RecordStream, use: (stream: RecordStream, write: WriteFile) => Promise<T>): Promise<T>;
}

/** Share `index` of `count`, from 1, of a job that writes an octree. */
export interface PointShare {
  readonly index: number;
  readonly count: number;
  /** Whatever decides the job's points, by name. */
  readonly job: Readonly<Record<string, string>>;
  /** About where all its points lie. Every share must be given the same. */
  readonly bounds: Box;
}

export interface WriterRequest {
  readonly schema: Schema;
  /** The dimensions asked for, if any were. */
  readonly fields?: readonly string[];
  readonly options: FormatOptions;
  readonly run: Run;
  /** The output, if it is one file or folder. */
  readonly path?: string;
  readonly share?: PointShare;
}

/** A writer whose layout is known from the start. */
export function plainWriter(layout: RecordLayout, write: WriteFile, streams = false): Writer {
  return { layout, streams, prepare: (stream, use) => use(stream, write) };
}
