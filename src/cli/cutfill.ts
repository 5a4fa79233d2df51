import { badOption } from '../base/errors.ts';
import { formatCount, formatNumber, plural } from '../base/format.ts';
import { describeCrs } from '../crs/resolve.ts';
import { cutFill } from '../jobs/cutfill/cut-fill.ts';
import { CUT_FILL_OPTIONS, type CutFillOptions, type CutFillSummary } from '../jobs/cutfill/options.ts';
import { printJson } from '../terminal/summary.ts';
import { printable } from '../terminal/terminal.ts';
import { defineCommand } from './command.ts';
import { JSON_OPTIONS } from './shared-options.ts';

const SYMBOLS: Readonly<Record<string, string>> = { metre: 'm', foot: 'ft', 'US survey foot': 'ftUS' };
const LONGEST_LABEL = 40;

/** Two decimals, or three digits of a smaller amount. */
function amount(value: number): string {
  const size = Math.abs(value);
  if (size > 0 && size < 1) return formatNumber(Number(value.toPrecision(3)));
  const [whole, decimals] = size.toFixed(2).split('.');
  return `${value < 0 ? '-' : ''}${formatCount(Number(whole))}.${decimals}`;
}

/** The first column is set left, and the others right. */
function aligned(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, col) => rows.reduce((most, row) => Math.max(most, row[col].length), 0));
  const cells = rows.map((row) => row.map((cell, col) => (col ? cell.padStart(widths[col]) : cell.padEnd(widths[0]))));
  return cells.map((row) => `${row.join('  ').trimEnd()}\n`).join('');
}

function report(summary: CutFillSummary): string {
  const symbol = SYMBOLS[summary.unit ?? ''] ?? summary.unit ?? 'units';
  const [square, cube] = [`${symbol}²`, `${symbol}³`];
  const totals = aligned([
    ['', `volume (${cube})`, `area (${square})`],
    ['cut', amount(summary.cut), amount(summary.cutArea)],
    ['fill', amount(summary.fill), amount(summary.fillArea)],
    ['net', amount(summary.net), ''],
    ['unchanged', '', amount(summary.unchangedArea)],
    ['no data', '', amount(summary.noDataArea)],
  ]);
  if (summary.features.length < 2) return totals;
  const rows = summary.features.map(({ properties, cut, fill, net, noDataArea }, at) => {
    const name = Object.values(properties).find((value) => typeof value === 'string') ?? '';
    return [`${at + 1} ${printable(name).slice(0, LONGEST_LABEL)}`, ...[cut, fill, net, noDataArea].map(amount)];
  });
  const heading = ['feature', ...['cut', 'fill', 'net'].map((name) => `${name} (${cube})`), `no data (${square})`];
  return `${aligned([heading, ...rows])}\n${totals}`;
}

export const command = defineCommand<CutFillOptions & { json?: boolean }>({
  name: 'cutfill',
  description: 'Measures cut and fill: between two surfaces, or between one and a level or the rim of a polygon.',
  inputs: 'BEFORE and AFTER, or one surface: each a raster, a cloud, a folder or a quoted glob',
  options: { ...CUT_FILL_OPTIONS, ...JSON_OPTIONS },
  examples: [
    'pointbin cutfill march.tif june.tif --threshold 0.05 -o change.tif -o change.png',
    'pointbin cutfill yard.laz --polygon piles.gpkg --table piles.csv',
    'pointbin cutfill site.laz --class-filter 2 --level 212.5',
  ],
  async run(inputs, { json, ...options }, terminal) {
    if (inputs.length > 2)
      throw badOption(
        `${plural(inputs.length, 'input')} were given for two surfaces; name tiles by a folder or a quoted glob`,
      );
    const summary = await cutFill(inputs[0], inputs[1] ?? null, options);
    const { region, crs, outputs, notes } = summary;
    const base = options.level === undefined ? 'the rim' : `the level ${options.level}`;
    const size = [...new Set([region.xresolution, region.yresolution])].map(formatNumber).join(' x ');
    terminal.say(
      ...notes,
      `${inputs.length > 1 ? 'cut is where the second surface is lower' : `cut is what lies above ${base}`}, on cells of ${size}, ${describeCrs(crs)}`,
      ...(outputs.length > 0 ? [`wrote ${outputs.join(', ')}`] : []),
    );
    await (json ? printJson(summary, terminal) : terminal.print(report(summary)));
  },
});
