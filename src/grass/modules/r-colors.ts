import { badOption, PointbinError } from '../../base/errors.ts';
import { number } from '../../base/options/text.ts';
import { redescribe } from '../../raster/legend/edit.ts';
import type { ColorRule } from '../../raster/legend/legend.ts';
import type { Raster } from '../../raster/raster.ts';
import { univar } from '../../raster/univar/univar.ts';
import {
  COLOUR_TABLES,
  equalized,
  inverted,
  logarithmic,
  logarithmicOfSize,
  parseColourRules,
} from '../legend/colour-rules.ts';
import { readRuleText, ruleLinesOf } from '../legend/rule-lines.ts';
import { type MapReader, withMaps } from '../maps/read-maps.ts';
import { defineGrassCommand, type GrassCall } from '../syntax/command.ts';
import { type GrassOptions, names } from '../syntax/syntax.ts';

const TABLE_NAMES = [...Object.keys(COLOUR_TABLES), 'grey.eq', 'grey.log'].sort();
const PERCENTILES = Array.from({ length: 101 }, (_, percent) => percent);

const FLAGS = {
  r: 'remove the colours',
  w: 'leave a map that has colours as it is',
  l: 'list the tables of color=',
  n: 'reverse the colours',
  g: 'scale them logarithmically',
  a: 'scale them logarithmically, by the size of a value',
  e: 'give each colour as many cells',
} as const;

const OPTIONS = {
  map: { description: 'the rasters, which share one range', parse: names },
  file: { description: 'a file of their names, one a line' },
  color: { description: `a table: ${TABLE_NAMES.join(', ')}` },
  raster: { description: 'copy the colours of this raster' },
  raster_3d: { description: 'copy the colours of this volume' },
  rules: { description: 'a file of lines of a value, a percentage, nv or default, and a colour; - for stdin' },
  offset: { description: 'add this to the values of the rules', parse: number, default: '0' },
  scale: { description: 'then multiply them by this', parse: number, default: '1' },
} as const satisfies GrassOptions;

type Call = GrassCall<typeof OPTIONS, keyof typeof FLAGS>;

async function ruleText({ options: { color = '', rules }, run }: Call): Promise<[text: string, name: string]> {
  if (rules !== undefined) return readRuleText(rules, run);
  if (TABLE_NAMES.includes(color)) return [COLOUR_TABLES[color.replace(/\.(eq|log)$/, '')], color];
  const remedy = `for another of GRASS's, give its file as in rules=$GISBASE/etc/colors/${color}`;
  throw badOption(`color= takes one of ${TABLE_NAMES.join(', ')}; ${remedy}`);
}

async function copiedRules({ options }: Call, maps: MapReader): Promise<readonly ColorRule[] | undefined> {
  const name = options.raster ?? options.raster_3d;
  if (name === undefined) return undefined;
  const { colors } = (await maps.stored(name, options.raster === undefined)).raster.bands[0];
  if (colors) return colors;
  throw new PointbinError('NOT_FOUND', `${name}: has no colours to copy; give it some with r-colors`);
}

async function newRules(call: Call, rasters: readonly Raster[], maps: MapReader): Promise<readonly ColorRule[]> {
  const { options, flags, run } = call;
  const equalizes = flags.e || options.color === 'grey.eq';
  let rules = await copiedRules(call, maps);
  const lines = rules ? [] : ruleLinesOf(...(await ruleText(call)));
  const needsValues = equalizes || lines.some(({ text }) => text.includes('%'));
  const [found] = needsValues ? await univar({ rasters }, run, equalizes ? PERCENTILES : undefined) : [];
  const { min = 0, max = 0 } = found?.summary ?? {};
  if (!Number.isFinite(max - min))
    throw new PointbinError('BAD_DATA', 'the map has no finite range to fit the colours to; give rules= with values');
  rules ??= parseColourRules(lines, [min, max], (value) => (value + options.offset) * options.scale);
  if (!rules.some(({ value }) => typeof value === 'number'))
    throw badOption('the rules give no value a colour; write lines such as "0 blue"');
  if (flags.n) rules = inverted(rules);
  if (found?.quantiles)
    rules = equalized(
      rules,
      found.quantiles.percentiles.map(({ value }) => value),
    );
  if (flags.g || options.color === 'grey.log') rules = logarithmic(rules);
  return flags.a ? logarithmicOfSize(rules) : rules;
}

async function setColours(call: Call, maps: MapReader): Promise<void> {
  const { options, flags, run, terminal } = call;
  if (flags.l) return terminal.print(`${TABLE_NAMES.join('\n')}\n`);
  const listed = options.file === undefined ? [] : ruleLinesOf(...(await readRuleText(options.file, run)));
  const wanted = [...(options.map ?? []), ...listed.map(({ text }) => text.trim())];
  if (wanted.length === 0) throw badOption('give map= or file=');
  const sources = [flags.r || undefined, options.color, options.rules, options.raster, options.raster_3d];
  if (sources.filter((source) => source !== undefined).length !== 1)
    throw badOption('give one of color=, rules=, raster=, raster_3d= and -r');
  if (flags.g && flags.a) throw badOption('give -g or -a, not both');
  const stored = [];
  for (const name of wanted) stored.push(await maps.stored(name, false));
  const colors = flags.r
    ? []
    : await newRules(
        call,
        stored.map(({ raster }) => raster),
        maps,
      );
  for (const { path, band, raster } of stored) {
    if (flags.w && raster.bands[0].colors) terminal.say(`${path} keeps its colours.`);
    else await redescribe(path, band, { colors }, run.warn);
  }
}

export const command = defineGrassCommand({
  name: 'r-colors',
  description: 'Sets the colours of rasters, for GDAL, QGIS and pictures.',
  flags: FLAGS,
  options: OPTIONS,
  examples: ['r-colors dem color=elevation', "printf '0 white\\n100%% 0:100:0\\n' | r-colors canopy rules=-"],
  run: (call) => withMaps(call.run, (maps) => setColours(call, maps)),
});
