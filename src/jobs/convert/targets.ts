// Files and pipes as targets.

import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { onFile } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/format.ts';
import { type CreateOutput, checkOutput, type OutputOptions } from '../../base/output-file.ts';
import type { Run } from '../../base/run.ts';
import { TempFile } from '../../base/spill/temp-file.ts';
import type { RecordStream } from '../../points/records/pack.ts';
import type { Target, WriteFile, Writer } from '../../points/write/writer.ts';
import type { Destination } from './destinations.ts';
import type { PointOutput } from './options.ts';
import { eachOutputTile, type OutputTiling, tileName } from './tiles.ts';

type Pipe = Exclude<PointOutput, string>;

const bytesOf = (data: Uint8Array | string): Uint8Array => (typeof data === 'string' ? Buffer.from(data) : data);

/** A format whose header depends on its points is made whole in a temporary file first. */
async function writeToPipe(
  stream: RecordStream,
  write: WriteFile,
  streams: boolean,
  pipe: Pipe,
  run: Run,
): Promise<void> {
  if (streams)
    return write(stream, { size: Number.NaN, write: (data) => (data.length > 0 ? pipe(bytesOf(data)) : undefined) });
  const file = new TempFile(run.tmp);
  const target: Target = {
    get size() {
      return file.size;
    },
    write: (data, position) => file.write(bytesOf(data), position),
  };
  try {
    await write(stream, target);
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

/** Writes to a pipe, a file or a file for each tile. `stream` has the writer's layout. */
export function writeStream(
  stream: RecordStream,
  writer: Writer,
  { output, member, tiling, create, inputs }: Whereto,
  options: OutputOptions,
  run: Run,
): Promise<{ paths: string[]; count: number }> {
  return writer.prepare(stream, async ({ layout, chunks }, write) => {
    const result = { paths: [] as string[], count: 0 };
    async function* counted(): AsyncGenerator<Uint8Array> {
      for await (const records of chunks) {
        result.count += records.length / layout.recordLength;
        yield records;
      }
    }
    async function writeFile(path: string, points: RecordStream): Promise<void> {
      if (tiling || member !== undefined) onFile(path, () => mkdirSync(dirname(path), { recursive: true }));
      checkOutput(path, options, inputs);
      const file = create(path);
      await write(points, file);
      file.rest();
      result.paths.push(path);
    }
    if (typeof output !== 'string')
      await writeToPipe({ layout, chunks: counted() }, write, writer.streams === true, output, run);
    else if (!tiling) await writeFile(output, { layout, chunks: counted() });
    else
      result.count = await eachOutputTile({ layout, chunks }, tiling, run, (tile, points) =>
        writeFile(tileName(output, tile), points),
      );
    return result;
  });
}
