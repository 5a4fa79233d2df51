// The writing half of a job: the format, then the sieves, then the files.
import { extname } from 'node:path';
import { PointbinError } from '../../base/errors.ts';
import { checkChoice, checkPositive, listOf } from '../../base/options/checks.ts';
import { checkOutput } from '../../base/output-file.ts';
import type { Run } from '../../base/run.ts';
import { planSieves } from '../../neighbours/thin/plan.ts';
import { requireDimension } from '../../points/dimensions.ts';
import type { RecordStream } from '../../points/records/pack.ts';
import type { Schema } from '../../points/write/schema.ts';
import type { Writer, WriterRequest } from '../../points/write/writer.ts';
import type { PointFormat, PointOutput, WritePointsOptions } from './options.ts';
import { writeToFiles, writeToPipe } from './targets.ts';

const WRITERS: Readonly<Record<PointFormat, (request: WriterRequest) => Promise<Writer>>> = {
  las: async (request) => (await import('../../points/las/write/writer.ts')).lasWriter(request, false),
  laz: async (request) => (await import('../../points/las/write/writer.ts')).lasWriter(request, true),
  spoc: async (request) => (await import('../../points/spoc/write.ts')).spocWriter(request, false),
  zpoc: async (request) => (await import('../../points/spoc/write.ts')).spocWriter(request, true),
  csv: async (request) => (await import('../../points/text/write.ts')).csvWriter(request),
  xyz: async (request) => (await import('../../points/text/write.ts')).xyzWriter(request),
  geojson: async (request) => (await import('../../points/text/write.ts')).geoJsonWriter(request),
  npy: async (request) => (await import('../../points/npy/write.ts')).npyWriter(request),
};
const FORMATS = Object.keys(WRITERS) as PointFormat[];
const OTHER_EXTENSIONS: Readonly<Record<string, PointFormat>> = { txt: 'xyz', json: 'geojson' };

function refuse(problem: string): never {
  throw new PointbinError('BAD_OPTION', problem);
}

function formatFor(output: PointOutput, { format }: WritePointsOptions): PointFormat {
  if (format !== undefined) return checkChoice(format, 'format', FORMATS);
  if (typeof output !== 'string') return 'csv';
  if (/\.copc\.laz$/i.test(output)) refuse(`${output}: COPC is not written; name it .laz`);
  const extension = extname(output).slice(1).toLowerCase();
  const found = FORMATS.find((name) => name === extension || name === OTHER_EXTENSIONS[extension]);
  return (
    found ?? refuse(`${output}: the extension picks the format, one of .${FORMATS.join(', .')}; or give \`format\``)
  );
}

/** Refuses, before the work, what can be refused. */
export function checkPointOutput(
  output: PointOutput | undefined,
  options: WritePointsOptions,
  inputs: readonly string[] = [],
): void {
  if (!output) refuse('no output was given; add -o out.laz, or -o - for standard output');
  const format = formatFor(output, options);
  planSieves(options);
  if (
    (options.lasVersion ?? options.pointFormat ?? options.scale) !== undefined &&
    format !== 'las' &&
    format !== 'laz'
  ) {
    refuse('`lasVersion`, `pointFormat` and `scale` are only for LAS and LAZ');
  }
  if (options.tile !== undefined) {
    checkPositive(options.tile, 'tile');
    if (typeof output !== 'string' || !output.includes('{x}') || !output.includes('{y}'))
      refuse("`tile` needs an output such as 'tiles/{x}_{y}.laz'");
  } else if (typeof output === 'string') checkOutput(output, options, inputs);
}

export function openWriter(
  output: PointOutput,
  schema: Schema,
  name: string,
  options: WritePointsOptions,
  run: Run,
): Promise<Writer> {
  const fields =
    options.fields === undefined
      ? undefined
      : [...new Set(listOf(options.fields).map((field) => requireDimension(field, schema.dimensions, name)))];
  if (fields?.length === 0) refuse('`fields` needs at least one dimension');
  return WRITERS[formatFor(output, options)]({ schema, fields, options, run });
}

/** `stream` has the writer's layout. */
export function writeStream(
  stream: RecordStream,
  writer: Writer,
  output: PointOutput,
  options: WritePointsOptions & { inputs: readonly string[] },
  run: Run,
): Promise<{ outputs: string[]; written: number }> {
  return writer.prepare(stream, async (prepared, write) => {
    let { chunks } = prepared;
    const { layout } = prepared;
    for (const sieve of planSieves(options))
      ({ chunks } = (await import('../../neighbours/thin/sieve.ts')).throughSieve({ layout, chunks }, sieve, run));
    let written = 0;
    async function* counted(): AsyncGenerator<Uint8Array> {
      for await (const records of chunks) {
        written += records.length / layout.recordLength;
        yield records;
      }
    }
    const points = { layout, chunks: counted() };
    if (typeof output !== 'string') await writeToPipe(points, write, writer.streams === true, output, run);
    const outputs = typeof output === 'string' ? await writeToFiles(points, write, output, options, run) : [];
    return { outputs, written };
  });
}
