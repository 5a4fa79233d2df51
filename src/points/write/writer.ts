import type { Run } from '../../base/run.ts';
import type { RecordLayout } from '../records/layout.ts';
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

/** How one job writes a format. */
export interface Writer {
  /** What the points are packed into. */
  readonly layout: RecordLayout;
  /** Whether the file only grows at its end, and so can go straight into a pipe. */
  readonly streams?: boolean;
  /** Calls `use` with the points as the file will have them. */
  prepare<T>(stream: RecordStream, use: (stream: RecordStream, write: WriteFile) => Promise<T>): Promise<T>;
}

export interface WriterRequest {
  readonly schema: Schema;
  /** The dimensions asked for, if any were. */
  readonly fields?: readonly string[];
  readonly options: FormatOptions;
  readonly run: Run;
}

/** A writer whose layout is known from the start. */
export function plainWriter(layout: RecordLayout, write: WriteFile, streams = false): Writer {
  return { layout, streams, prepare: (stream, use) => use(stream, write) };
}
