// Which format points are written in.

import { extname } from 'node:path';
import { badOption } from '../../base/errors.ts';
import { checkOutput } from '../../base/output-file.ts';
import type { Run } from '../../base/run.ts';
import { requireDimension } from '../../points/dimensions.ts';
import { POINT_FORMATS, type PointFormat } from '../../points/write/options.ts';
import type { Schema } from '../../points/write/schema.ts';
import type { Writer, WriterRequest } from '../../points/write/writer.ts';
import type { ConvertSettings } from './options.ts';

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

const OTHER_EXTENSIONS: Readonly<Record<string, PointFormat>> = { txt: 'xyz', json: 'geojson' };

function formatFor({ output, format }: ConvertSettings): PointFormat {
  if (format !== undefined) return format;
  if (typeof output !== 'string') return 'csv';
  if (/\.copc\.laz$/i.test(output)) throw badOption(`${output}: COPC is not written; name it .laz`);
  const extension = extname(output).slice(1).toLowerCase();
  const found = POINT_FORMATS.find((name) => name === extension || name === OTHER_EXTENSIONS[extension]);
  if (found) return found;
  throw badOption(
    `${output}: the extension picks the format, one of .${POINT_FORMATS.join(', .')}; or give \`format\``,
  );
}

export function isPerInput({ output }: ConvertSettings): boolean {
  return typeof output === 'string' && output.includes('{name}');
}

/** Refuses, before the work, what can be refused. */
export function checkPointOutput(options: ConvertSettings, inputs: readonly string[] = []): void {
  const { output, tile } = options;
  if (!output) throw badOption('no output was given; add -o out.laz, or -o - for standard output');
  const format = formatFor(options);
  if (
    (options.lasVersion ?? options.pointFormat ?? options.scale) !== undefined &&
    format !== 'las' &&
    format !== 'laz'
  ) {
    throw badOption('`lasVersion`, `pointFormat` and `scale` are only for LAS and LAZ');
  }
  if (tile !== undefined && (typeof output !== 'string' || !output.includes('{x}') || !output.includes('{y}'))) {
    throw badOption("`tile` needs an output such as 'tiles/{x}_{y}.laz'");
  }
  if (tile !== undefined || isPerInput(options)) return;
  if (options.subset !== undefined) throw badOption("`subset` needs `tile`, or an output such as 'clean/{name}.laz'");
  if (typeof output === 'string') checkOutput(output, options, inputs);
}

export function openWriter(schema: Schema, name: string, options: ConvertSettings, run: Run): Promise<Writer> {
  const fields = options.fields && [
    ...new Set(options.fields.map((field) => requireDimension(field, schema.dimensions, name))),
  ];
  return WRITERS[formatFor(options)]({ schema, fields, options, run });
}
