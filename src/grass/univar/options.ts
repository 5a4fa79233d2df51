// What r-univar and r3-univar share.
import { PointbinError } from '../../base/errors.ts';
import { checkOutput } from '../../base/output-file.ts';
import type { Population } from '../../raster/univar/cell-runs.ts';
import { univar } from '../../raster/univar/univar.ts';
import { writeText } from '../maps/text-output.ts';
import { type GrassCall, warnUnused } from '../syntax/command.ts';
import { between, choice, type GrassOptions, several } from '../syntax/syntax.ts';
import { formatUnivar, UNIVAR_FORMATS } from './report.ts';

const SEPARATORS = new Map(
  Object.entries({ pipe: '|', comma: ',', space: ' ', tab: '\t', '\\t': '\t', newline: '\n' }),
);

export const UNIVAR_FLAGS = {
  g: 'print key=value lines, for a shell',
  e: 'also the quartiles, the median and the percentiles',
  t: 'print a table',
} as const;

export const UNIVAR_OPTIONS = {
  output: { description: 'write to this file, not to stdout' },
  percentile: { description: 'the percentiles of -e', parse: several(between(0, 100)), default: '90' },
  separator: {
    description: 'between the columns of -t: a character, pipe (default), comma, space or tab',
    oldName: 'fs',
  },
  format: {
    description: 'how to print; shell is -g, and csv is -t with commas',
    parse: choice(UNIVAR_FORMATS),
    added: true,
  },
} as const satisfies GrassOptions;

export async function printUnivar(
  call: GrassCall<typeof UNIVAR_OPTIONS, keyof typeof UNIVAR_FLAGS>,
  population: Population,
  inputs: readonly string[],
): Promise<void> {
  const { options, flags } = call;
  if (options.output !== undefined && options.output !== '-') checkOutput(options.output, call, inputs);
  if (population.zones && population.zones.bands[0].type !== 'int32' && !population.zones.isVolume) {
    throw new PointbinError('BAD_OPTION', 'zones= takes a map of whole numbers (type CELL)');
  }
  if (!flags.e) warnUnused(call, ['percentile'], 'without -e');
  const zones = await univar(population, call.run, flags.e ? options.percentile : undefined);
  const format = options.format ?? (flags.t ? 'csv' : flags.g ? 'shell' : 'plain');
  const separator = options.separator ?? (options.format === 'csv' ? 'comma' : 'pipe');
  await writeText(call, options.output, formatUnivar(zones, format, SEPARATORS.get(separator) ?? separator));
}
