// Files and pipes as targets.

import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { onFile } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/format.ts';
import { type CreateOutput, checkOutput, type OutputOptions } from '../../base/output-file.ts';
import type { Run } from '../../base/run.ts';
import { TempFile } from '../../base/spill/temp-file.ts';
import type { RecordLayout } from '../../points/records/layout.ts';
import type { RecordStream } from '../../points/records/pack.ts';
import type { Copier, OutputPiece, Target, Writer } from '../../points/write/writer.ts';
import type { Destination } from './destinations.ts';
import type { PointOutput } from './options.ts';
import { eachOutputTile, type OutputTiling, tileName } from './tiles.ts';

type Pipe = Exclude<PointOutput, string>;

const NO_TARGET: Target = { size: 0, write: () => undefined };

const bytesOf = (data: Uint8Array | string): Uint8Array => (typeof data === 'string' ? Buffer.from(data) : data);

/** Writes one file, whose points it has been given. */
type Write = (target: Target) => Promise<void>;

/** A format whose header depends on its points is made whole in a temporary file first. */
async function writeToPipe(write: Write, streams: boolean, pipe: Pipe, run: Run): Promise<void> {
  if (streams) return write({ size: Number.NaN, write: (data) => (data.length > 0 ? pipe(bytesOf(data)) : undefined) });
  const file = new TempFile(run.tmp);
  const target: Target = {
    get size() {
      return file.size;
    },
    write: (data, position) => file.write(bytesOf(data), position),
  };
  try {
    await write(target);
    for (let position = 0; position < file.size; position += MEGABYTE) {
      const bytes = new Uint8Array(Math.min(MEGABYTE, file.size - position));
      file.read(bytes, position);
      await pipe(bytes);
    }
  } finally {
    file.close();
  }
}

export interface Whereto extends Destination {
  readonly tiling?: OutputTiling;
  readonly create: CreateOutput;
  /** The local files that no output may replace. */
  readonly inputs: readonly string[];
}

export interface Written {
  readonly paths: string[];
  count: number;
}

async function writeFile(path: string, write: Write, whereto: Whereto, options: OutputOptions): Promise<void> {
  const { member, tiling, create, inputs } = whereto;
  if (tiling || member !== undefined) onFile(path, () => mkdirSync(dirname(path), { recursive: true }));
  checkOutput(path, options, inputs);
  const file = create(path);
  await write(file);
  file.rest();
}

/** Writes all points to one pipe or file. */
async function writeWhole<P extends OutputPiece>(
  { layout, pieces }: { readonly layout: RecordLayout; readonly pieces: AsyncIterable<P> },
  writePieces: (pieces: AsyncIterable<P>, target: Target) => Promise<void>,
  { streams = false, ownsOutput }: Writer,
  whereto: Whereto,
  options: OutputOptions,
  run: Run,
): Promise<Written> {
  const { output } = whereto;
  const written = { paths: typeof output === 'string' ? [output] : [], count: 0 };
  async function* counted(): AsyncGenerator<P> {
    for await (const piece of pieces) {
      written.count += piece instanceof Uint8Array ? piece.length / layout.recordLength : piece.totals.count;
      yield piece;
    }
  }
  const write: Write = (target) => writePieces(counted(), target);
  if (typeof output !== 'string') await writeToPipe(write, streams, output, run);
  else if (ownsOutput) await write(NO_TARGET);
  else await writeFile(output, write, whereto, options);
  return written;
}

/** Writes to a pipe, a file or a file for each tile. `stream` has the writer's layout. */
export function writeStream(
  stream: RecordStream,
  writer: Writer,
  whereto: Whereto,
  options: OutputOptions,
  run: Run,
): Promise<Written> {
  return writer.prepare(stream, async ({ layout, chunks }, write) => {
    const { output, tiling } = whereto;
    if (!tiling) {
      const writePieces = (counted: AsyncIterable<Uint8Array>, target: Target): Promise<void> =>
        write({ layout, chunks: counted }, target);
      return writeWhole({ layout, pieces: chunks }, writePieces, writer, whereto, options, run);
    }
    const paths: string[] = [];
    const count = await eachOutputTile({ layout, chunks }, tiling, run, async (tile, points) => {
      const path = tileName(output as string, tile);
      await writeFile(path, (target) => write(points, target), whereto, options);
      paths.push(path);
    });
    return { paths, count };
  });
}

/** The same through a writer's copier, which makes no tiles. */
export function writeCopy(
  pieces: AsyncIterable<OutputPiece>,
  writer: Writer,
  whereto: Whereto,
  options: OutputOptions,
  run: Run,
): Promise<Written> {
  return writeWhole({ layout: writer.layout, pieces }, (writer.copier as Copier).write, writer, whereto, options, run);
}
