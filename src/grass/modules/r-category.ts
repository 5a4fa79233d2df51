import { badOption, PointbinError } from '../../base/errors.ts';
import { formatCount } from '../../base/format.ts';
import { number, numbers, type ParseValue } from '../../base/options/text.ts';
import type { Run } from '../../base/run.ts';
import { redescribe } from '../../raster/legend/edit.ts';
import { type Labels, labelAt, labelRanges } from '../../raster/legend/legend.ts';
import type { Raster } from '../../raster/raster.ts';
import { scanBands } from '../../raster/scan.ts';
import { printable } from '../../terminal/terminal.ts';
import { formatLabel, parseLabelRules } from '../legend/label-rules.ts';
import { readRuleText, ruleLinesOf } from '../legend/rule-lines.ts';
import { type MapReader, withMaps } from '../maps/read-maps.ts';
import { defineGrassCommand, type GrassCall } from '../syntax/command.ts';
import { type GrassOptions, several } from '../syntax/syntax.ts';

const MOST_CATEGORIES = 2 ** 20;
const SEPARATORS = new Map(
  Object.entries({ tab: '\t', '\\t': '\t', comma: ',', space: ' ', pipe: '|', newline: '\n', semicolon: ';' }),
);

const categories: ParseValue<number[]> = (text, option) => {
  const [, low, high = low] = text.match(/^(-?\d+)(?:-(-?\d+))?$/) ?? [];
  const length = Number(high) - Number(low) + 1;
  if (length >= 1 && length <= MOST_CATEGORIES) return Array.from({ length }, (_, at) => Number(low) + at);
  throw badOption(`${option} takes whole numbers and rising ranges of them, such as 1,3-5; not "${text}"`);
};

const OPTIONS = {
  map: { description: 'the raster', required: true },
  cats: { description: 'print these categories, such as 1,3-5; by default all that occur', parse: several(categories) },
  values: { description: 'print the labels of these values', parse: several(number) },
  separator: {
    description: 'between a value and its label: a character, or tab, comma, space or pipe',
    default: 'tab',
    oldName: 'fs',
  },
  raster: { description: 'copy the labels of this raster' },
  rules: { description: 'a file of lines of a value, or the two ends of a range, and a label; - for stdin' },
  format: { description: 'label each category by this text, in which $1 and $2 stand for its scaled values' },
  coefficients: { description: 'for $1 and $2', parse: numbers('mult1', 'offset1', 'mult2', 'offset2') },
} as const satisfies GrassOptions;

type Call = GrassCall<typeof OPTIONS>;

async function categoriesIn(raster: Raster, name: string, run: Run): Promise<number[]> {
  if (raster.bands[0].type !== 'int32')
    throw badOption(`${name}: is not of whole numbers; give values=, or ranges in rules=`);
  const found = new Set<number>();
  for await (const { cells } of scanBands([[raster, 0]], run)) {
    const [values] = cells;
    for (let i = 0; i < values.length; i++)
      if (values[i] !== values[i - 1] && !Number.isNaN(values[i])) found.add(values[i]);
    if (found.size <= MOST_CATEGORIES) continue;
    throw new PointbinError(
      'LIMIT',
      `${name}: has over ${formatCount(MOST_CATEGORIES)} categories; name some in cats=`,
    );
  }
  return [...found].sort((a, b) => a - b);
}

async function newLabels(
  { options, run }: Call,
  raster: Raster,
  separator: string,
  maps: MapReader,
): Promise<Labels | undefined> {
  const { map, rules, format, coefficients } = options;
  if (options.raster !== undefined) return (await maps.raster(options.raster)).bands[0].labels ?? {};
  if (rules !== undefined) return parseLabelRules(ruleLinesOf(...(await readRuleText(rules, run))), separator);
  if (format === undefined) return undefined;
  const own = raster.bands[0].labels;
  const ranges = labelRanges(own);
  const bare = (await categoriesIn(raster, map, run)).filter((value) => labelAt(ranges, value) === undefined);
  return {
    ...own,
    ...Object.fromEntries(bare.map((value) => [value, formatLabel(format, value, coefficients ?? [1, 0, 1, 0])])),
  };
}

async function runCategory(call: Call, maps: MapReader): Promise<void> {
  const { options, run, terminal } = call;
  const sources = (['raster', 'rules', 'format'] as const).filter((key) => options[key] !== undefined);
  if (sources.length > 1) throw badOption(`give ${sources[0]}= or ${sources[1]}=, not both`);
  if (options.coefficients && options.format === undefined) throw badOption('coefficients= needs format=');
  const separator = SEPARATORS.get(options.separator) ?? options.separator;
  const { path, band, raster } = await maps.stored(options.map, false);
  const labels = await newLabels(call, raster, separator, maps);
  if (labels) return redescribe(path, band, { labels }, run.warn);
  const values = options.values ?? options.cats?.flat() ?? (await categoriesIn(raster, options.map, run));
  const ranges = labelRanges(raster.bands[0].labels);
  await terminal.print(
    values.map((value) => `${value}${separator}${printable(labelAt(ranges, value) ?? '')}\n`).join(''),
  );
}

export const command = defineGrassCommand({
  name: 'r-category',
  description: "Prints or sets the labels of a raster's values.",
  flags: {},
  options: OPTIONS,
  examples: ['r-category cover', "printf '1:Forest\\n2:Open\\n' | r-category cover rules=- separator=:"],
  run: (call) => withMaps(call.run, (maps) => runCategory(call, maps)),
});
