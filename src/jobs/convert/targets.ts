// Files and pipes as targets.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { onFile } from '../../base/errors.ts';
import { MEGABYTE } from '../../base/format.ts';
import { checkOutput, type OutputOptions, writeOutputs } from '../../base/output-file.ts';
import type { Run } from '../../base/run.ts';
import { TempFile } from '../../base/spill/temp-file.ts';
import type { RecordStream } from '../../points/records/pack.ts';
import type { Target, WriteFile } from '../../points/write/writer.ts';
import type { PointOutput } from './options.ts';
import { eachTile, tileName } from './tiles.ts';

type Pipe = Exclude<PointOutput, string>;

const bytesOf = (data: Uint8Array | string): Uint8Array => (typeof data === 'string' ? Buffer.from(data) : data);

/** A format whose header depends on its points is made whole in a temporary file first. */
export async function writeToPipe(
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

/** Writes one file, or with `tile` one for each tile: all or none. Returns their names. */
export function writeToFiles(
  stream: RecordStream,
  write: WriteFile,
  output: string,
  options: OutputOptions & { tile?: number; inputs: readonly string[] },
  run: Run,
): Promise<string[]> {
  return writeOutputs(options, async (create) => {
    if (options.tile === undefined) return write(stream, create(output)).then(() => [output]);
    const paths: string[] = [];
    await eachTile(stream, options.tile, run, async (tile, points) => {
      const path = tileName(output, tile);
      onFile(path, () => mkdirSync(dirname(path), { recursive: true }));
      checkOutput(path, options, options.inputs);
      const file = create(path);
      await write(points, file);
      file.rest();
      paths.push(path);
    });
    return paths;
  });
}
