// Which format points are written in, and whether they may go where they are sent.

import { existsSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { badOption } from '../../base/errors.ts';
import { checkOutput } from '../../base/output-file.ts';
import { requireDimension } from '../../points/dimensions.ts';
import { POINT_ENDINGS, POINT_FORMATS, type PointFormat } from '../../points/write/options.ts';
import type { Writer, WriterRequest } from '../../points/write/writer.ts';
import type { ConvertSettings } from './options.ts';

const WRITERS: Readonly<Record<PointFormat, (request: WriterRequest) => Promise<Writer>>> = {
  las: async (request) => (await import('../../points/las/write/writer.ts')).lasWriter(request),
  laz: async (request) => (await import('../../points/las/write/writer.ts')).lazWriter(request),
  copc: async (request) => (await import('../../points/copc/write/writer.ts')).copcWriter(request),
  ept: async (request) => (await import('../../points/ept/write/writer.ts')).eptWriter(request),
  spoc: async (request) => (await import('../../points/spoc/write.ts')).spocWriter(request, false),
  zpoc: async (request) => (await import('../../points/spoc/write.ts')).spocWriter(request, true),
  csv: async (request) => (await import('../../points/text/write.ts')).csvWriter(request),
  xyz: async (request) => (await import('../../points/text/write.ts')).xyzWriter(request),
  geojson: async (request) => (await import('../../points/text/write.ts')).geoJsonWriter(request),
  npy: async (request) => (await import('../../points/npy/write.ts')).npyWriter(request),
  ply: async (request) => (await import('../../points/ply/write.ts')).plyWriter(request),
  parquet: async (request) => (await import('../../points/parquet/write.ts')).parquetWriter(request),
};

type Appender = (request: WriterRequest, path: string) => Promise<Writer>;

const toLas: Appender = async (...given) => (await import('../../points/las/write/append.ts')).lasAppender(...given);
const toSpoc: Appender = async (...given) => (await import('../../points/spoc/append.ts')).spocAppender(...given);
const APPENDERS: Readonly<Partial<Record<PointFormat, Appender>>> = {
  las: toLas,
  laz: toLas,
  spoc: toSpoc,
  zpoc: toSpoc,
  ept: WRITERS.ept,
};

const OTHER_EXTENSIONS: Readonly<Record<string, PointFormat>> = { txt: 'xyz', json: 'geojson' };
export const LAS_FORMATS: readonly PointFormat[] = ['las', 'laz', 'copc', 'ept'];

export type OctreeFormat = 'copc' | 'ept';

export function octreeFormatOf(path: string): OctreeFormat | undefined {
  if (/\.copc\.laz$/i.test(path)) return 'copc';
  return basename(path) === 'ept.json' ? 'ept' : undefined;
}

export function formatFor({ output, format }: Pick<ConvertSettings, 'output' | 'format'>): PointFormat {
  if (format !== undefined) return format;
  if (typeof output !== 'string') return 'csv';
  const extension = extname(output).slice(1).toLowerCase();
  const found =
    octreeFormatOf(output) ?? POINT_FORMATS.find((name) => name === extension || name === OTHER_EXTENSIONS[extension]);
  if (found) return found;
  throw badOption(`${output}: the extension picks the format, one of ${POINT_ENDINGS}; or give \`format\``);
}

export function isPerInput({ output }: ConvertSettings): boolean {
  return typeof output === 'string' && output.includes('{name}');
}

/** Whether the output is a pattern, which names many files. */
export function isCollection(options: ConvertSettings): boolean {
  return options.tile !== undefined || isPerInput(options);
}

function checkFormat(format: PointFormat, options: ConvertSettings): void {
  const { output, tile, append, subset } = options;
  if ((options.lasVersion ?? options.pointFormat ?? options.scale) !== undefined && !LAS_FORMATS.includes(format))
    throw badOption('`lasVersion`, `pointFormat` and `scale` are only for LAS, LAZ, COPC and EPT');
  if (options.extraScale && !LAS_FORMATS.includes(format))
    throw badOption('`extraScale` is only for LAS, LAZ, COPC and EPT');
  if (options.fixedChunks && format !== 'laz') throw badOption('`fixedChunks` is only for LAZ that is not COPC or EPT');
  if (options.eptType !== undefined && format !== 'ept') throw badOption('`eptType` needs an output FOLDER/ept.json');
  if (options.plyFormat && format !== 'ply') throw badOption('`plyFormat` is only for PLY');
  if (tile !== undefined && format === 'ept') throw badOption('an EPT has tiles of its own; drop `tile`');
  if (tile !== undefined && (typeof output !== 'string' || !output.includes('{x}') || !output.includes('{y}')))
    throw badOption("`tile` needs an output such as 'tiles/{x}_{y}.laz'");
  if (append && (typeof output !== 'string' || isCollection(options) || subset !== undefined))
    throw badOption('`append` adds to one named file, so not to a pipe, to tiles, to {name} or to a share');
  if (append && !APPENDERS[format]) throw badOption(`${output}: \`append\` adds only to LAS, LAZ, SPOC and EPT`);
  if (subset !== undefined && !isCollection(options) && format !== 'copc' && format !== 'ept')
    throw badOption("a job in shares needs `tile`, or an output such as 'clean/{name}.laz', a COPC or an EPT");
}

/** Refuses, before the work, what can be refused. An EPT is many files, which its writer checks. */
export function checkPointOutput(options: ConvertSettings, inputs: readonly string[] = []): void {
  const { output, overwrite, append } = options;
  if (!output) throw badOption('no output was given; add -o out.laz, or -o - for standard output');
  const format = formatFor(options);
  checkFormat(format, options);
  if (typeof output === 'string' && !isCollection(options) && format !== 'ept')
    checkOutput(output, { overwrite: overwrite || append }, inputs);
}

/** `name` is that of the input, for messages. */
export function openWriter(given: WriterRequest & { options: ConvertSettings }, name: string): Promise<Writer> {
  const { schema, options, path } = given;
  const fields = options.fields && [
    ...new Set(options.fields.map((field) => requireDimension(field, schema.dimensions, name))),
  ];
  const [request, format] = [{ ...given, fields }, formatFor(options)];
  const appender = options.append && path !== undefined && existsSync(path) ? APPENDERS[format] : undefined;
  return appender ? appender(request, path as string) : WRITERS[format](request);
}
