// Statistics in the words and number formats of r.univar.
import { formatG } from '../../base/printf.ts';
import type { Quantiles, Summary, ZoneStatistics } from '../../raster/univar/univar.ts';

export const UNIVAR_FORMATS = ['plain', 'shell', 'csv', 'json'] as const;
export type UnivarFormat = (typeof UNIVAR_FORMATS)[number];

/** One statistic, as each format names it. A format that has no name for it leaves it out. */
interface Field {
  readonly plain?: string;
  readonly shell?: string;
  readonly csv?: string;
  /** Its text in the shell and CSV formats. */
  readonly text: string;
  readonly plainText: string;
}

const PLAIN_NAMES: Readonly<Partial<Record<keyof Summary, string>>> = {
  n: 'n',
  min: 'minimum',
  max: 'maximum',
  range: 'range',
  mean: 'mean',
  mean_of_abs: 'mean of absolute values',
  stddev: 'standard deviation',
  variance: 'variance',
  coeff_var: 'variation coefficient',
  sum: 'sum',
};

function spell(value: number, digits?: number): string {
  return Number.isNaN(value) ? '-nan' : formatG(value, digits);
}

function ordinal(percentile: number): string {
  if (!Number.isInteger(percentile)) return spell(percentile, 15);
  const isTeen = percentile > 10 && percentile < 14;
  return `${percentile}${(!isTeen && ['th', 'st', 'nd', 'rd'][percentile % 10]) || 'th'}`;
}

function summaryFields(summary: Summary): Field[] {
  return (Object.keys(summary) as (keyof Summary)[]).map((key) => {
    const text = spell(summary[key], 15);
    const short = key === 'n' || key === 'sum' ? text : spell(summary[key]);
    return {
      plain: PLAIN_NAMES[key],
      shell: key === 'sum_abs' ? undefined : key,
      csv: key === 'cells' ? undefined : key.replace(/^n$/, 'non_null_cells'),
      text,
      plainText: key === 'coeff_var' ? `${short} %` : short,
    };
  });
}

function quantileFields(quantiles: Quantiles, n: number): Field[] {
  const field = (plain: string, shell: string, csv: string, value: number): Field => {
    return { plain, shell, csv, text: spell(value), plainText: spell(value) };
  };
  return [
    field('1st quartile', 'first_quartile', 'first_quart', quantiles.first_quartile),
    field(`median (${n % 2 ? 'odd' : 'even'} number of cells)`, 'median', 'median', quantiles.median),
    field('3rd quartile', 'third_quartile', 'third_quart', quantiles.third_quartile),
    ...quantiles.percentiles.map(({ percentile, value }) => {
      const key = spell(percentile, 15).replace('.', '_');
      return field(`${ordinal(percentile)} percentile`, `percentile_${key}`, `perc_${key}`, value);
    }),
  ];
}

function fieldsOf({ summary, quantiles }: ZoneStatistics, format: 'plain' | 'shell' | 'csv'): Field[] {
  const fields = [...summaryFields(summary), ...(quantiles ? quantileFields(quantiles, summary.n) : [])];
  return fields.filter((field) => field[format] !== undefined);
}

function plainLines(statistics: ZoneStatistics): string[] {
  const { zone, summary } = statistics;
  return [
    ...(zone === undefined ? [] : ['', `zone ${zone} `, '']),
    `total null and non-null cells: ${summary.cells}`,
    `total null cells: ${summary.null_cells}`,
    '',
    'Of the non-null cells:',
    '----------------------',
    ...fieldsOf(statistics, 'plain').map(({ plain, plainText }) => `${plain}: ${plainText}`),
  ];
}

function shellLines(statistics: ZoneStatistics): string[] {
  const lines = fieldsOf(statistics, 'shell').map(({ shell, text }) => `${shell}=${text}`);
  return statistics.zone === undefined ? lines : [`zone=${statistics.zone};`, ...lines];
}

function csvLines(statistics: ZoneStatistics, separator: string, isFirst: boolean): string[] {
  const fields: Pick<Field, 'csv' | 'text'>[] = fieldsOf(statistics, 'csv');
  const { zone } = statistics;
  if (zone !== undefined) fields.unshift({ csv: 'zone', text: String(zone) }, { csv: 'label', text: '' });
  const row = fields.map(({ text }) => text).join(separator);
  return isFirst ? [fields.map(({ csv }) => csv).join(separator), row] : [row];
}

/** The report, a piece for each zone. */
export function* formatUnivar(
  zones: readonly ZoneStatistics[],
  format: UnivarFormat,
  separator: string,
): Generator<string> {
  if (format === 'json') {
    const objects = zones.map(({ zone, summary, quantiles }) => ({ zone, ...summary, ...quantiles }));
    const isWhole = zones.length === 1 && zones[0].zone === undefined;
    yield `${JSON.stringify(isWhole ? objects[0] : objects, null, 2)}\n`;
    return;
  }
  for (const [index, statistics] of zones.entries()) {
    const linesOf = format === 'plain' ? plainLines : shellLines;
    const lines = format === 'csv' ? csvLines(statistics, separator, index === 0) : linesOf(statistics);
    yield `${lines.join('\n')}\n`;
  }
}
