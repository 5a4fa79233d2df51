// The colours of r.colors: its rules, its named tables, and the ways to stretch them.
import { NAMED_RAMPS } from '../../picture/look/ramps.ts';
import { parseValue } from '../../raster/ascii/words.ts';
import { COLOUR_FORMS, findColour } from '../../raster/legend/colour-text.ts';
import { type ColorRule, hexColor } from '../../raster/legend/legend.ts';
import { Palette, type Stop } from '../../raster/legend/palette.ts';
import type { RuleLine } from './rule-lines.ts';

/** The least and the greatest value of the maps, which percentages refer to. */
export type ValueRange = readonly [number, number];

const INITIALS: Readonly<Record<string, string>> = { b: 'blue', c: 'cyan', g: 'green', r: 'red', y: 'yellow' };
const SAMPLES = 100;

function evenly(colours: readonly string[]): string {
  return colours.map((colour, at) => `${(100 * at) / (colours.length - 1)}% ${colour}`).join('\n');
}

/** By name, as the text of their rules. */
export const COLOUR_TABLES: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    Object.entries(NAMED_RAMPS)
      .filter(([name]) => name !== 'diverging')
      .map(([name, anchors]) => [name, evenly(anchors.map((colour) => hexColor([colour >> 16, colour >> 8, colour])))]),
  ),
  ...Object.fromEntries(
    ['bcyr', 'bgyr', 'byg', 'byr', 'gyr', 'ryb', 'ryg'].map((name) => [
      name,
      evenly([...name].map((letter) => INITIALS[letter])),
    ]),
  ),
  aspect: evenly(['black', 'white', 'black']),
  differences: '0% blue\n0 white\n100% red',
  elevation: evenly(['0:191:191', 'green', 'yellow', '255:127:0', '191:127:63', '200:200:200']),
  'grey1.0': '0 black\n1 white',
  grey255: '0 black\n255 white',
  rainbow: evenly(['yellow', 'green', 'cyan', 'blue', 'magenta', 'red']),
};

function rulesOf(stops: readonly Stop[]): ColorRule[] {
  const rules = stops.map(({ value, channels }) => ({ value, color: hexColor(channels) }));
  return rules.filter((rule, at) => rule.value !== rules[at - 1]?.value || rule.color !== rules[at - 1].color);
}

/** GRASS blends from each rule to the next as they were typed, and a later blend covers an earlier. */
function inOrderOfValue(typed: readonly Stop[]): Stop[] {
  if (typed.every((stop, at) => at === 0 || stop.value >= typed[at - 1].value)) return [...typed];
  const blends = typed.slice(1).map((stop, at) => new Palette(rulesOf([typed[at], stop])));
  const values = [...new Set(typed.map(({ value }) => value))].sort((a, b) => a - b);
  return values.slice(1).flatMap((high, at) => {
    const low = values[at];
    const blend = blends.findLast(({ stops }) => stops[0].value <= low && stops[stops.length - 1].value >= high);
    return [low, high].map((value) => ({ value, channels: blend?.at(value) ?? [] }));
  });
}

/** Each line is a value, a percentage, "nv" or "default", and then a colour. `move` applies to the values. */
export function parseColourRules(
  lines: readonly RuleLine[],
  [min, max]: ValueRange,
  move: (value: number) => number,
): ColorRule[] {
  const stops: Stop[] = [];
  const special: ColorRule[] = [];
  for (const { text, refuse } of lines) {
    const [, word = '', colour = ''] = text.match(/^(\S+)\s+(.*)$/s) ?? [];
    const channels =
      findColour(colour) ?? refuse(`"${text.slice(0, 40)}" is not a value and a colour, which is ${COLOUR_FORMS}`);
    const key = word.toLowerCase();
    if (key === 'nv' || key === 'default') {
      special.push({ value: key, color: hexColor(channels) });
      continue;
    }
    const isShare = word.endsWith('%');
    const number = word === '%' ? Number.NaN : (parseValue(isShare ? word.slice(0, -1) : word) ?? Number.NaN);
    if (isShare && !(number >= 0 && number <= 100)) refuse(`"${word.slice(0, 40)}" is not a percentage from 0 to 100`);
    const value = isShare ? (number === 100 ? max : min + ((max - min) * number) / 100) : move(number);
    if (!Number.isFinite(value)) refuse(`"${word.slice(0, 40)}" is not a value, a percentage, nv or default`);
    stops.push({ value, channels });
  }
  return [...rulesOf(inOrderOfValue(stops)), ...special];
}

/** The same colours at other values. `places` gives, for the old range, each new value and the share of it to take. */
function moved(
  rules: readonly ColorRule[],
  places: (range: ValueRange) => [value: number, share: number][],
): ColorRule[] {
  const palette = new Palette(rules);
  const [low, high] = [palette.stops[0].value, palette.stops[palette.stops.length - 1].value];
  const stops = places([low, high]).map(([value, share]) => ({
    value,
    channels: palette.at(Math.min(high, low + share * (high - low))) ?? [],
  }));
  return [
    ...rulesOf(stops.sort((a, b) => a.value - b.value)),
    ...rules.filter(({ value }) => typeof value === 'string'),
  ];
}

export function inverted(rules: readonly ColorRule[]): ColorRule[] {
  const { stops } = new Palette(rules);
  const [low, high] = [stops[0].value, stops[stops.length - 1].value];
  const mirrored = stops.map(({ value, channels }) => ({
    value: value === low ? high : low + (high - value),
    channels,
  }));
  return [...rulesOf(mirrored.reverse()), ...rules.filter(({ value }) => typeof value === 'string')];
}

function logarithmicPlaces([low, high]: ValueRange): [number, number][] {
  const shift = low > 0 ? 0 : 1 - low;
  return Array.from({ length: SAMPLES + 1 }, (_, at) => {
    const value = (low + shift) * ((high + shift) / (low + shift)) ** (at / SAMPLES) - shift;
    return [at === 0 ? low : at === SAMPLES ? high : value, at / SAMPLES];
  });
}

export function logarithmic(rules: readonly ColorRule[]): ColorRule[] {
  return moved(rules, logarithmicPlaces);
}

/** The same for the size of a value, whatever its sign. */
export function logarithmicOfSize(rules: readonly ColorRule[]): ColorRule[] {
  return moved(rules, ([low, high]) => {
    const sizes = [Math.abs(low), Math.abs(high)];
    const places = logarithmicPlaces([low * high <= 0 ? 0 : Math.min(...sizes), Math.max(...sizes)]);
    return places.flatMap(([value, share]): [number, number][] => [
      [value, share],
      [0 - value, share],
    ]);
  });
}

/** Each colour covers as many cells. `quantiles` are evenly spaced, from the least value to the greatest. */
export function equalized(rules: readonly ColorRule[], quantiles: readonly number[]): ColorRule[] {
  const shareOf = (value: number): number =>
    (quantiles.indexOf(value) + quantiles.lastIndexOf(value)) / 2 / (quantiles.length - 1);
  return moved(rules, () => [...new Set(quantiles)].map((value) => [value, shareOf(value)]));
}
