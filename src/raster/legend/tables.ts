// A legend as GDAL's tables, which have an entry for each whole number from 0.
import { type Channels, hexColor, type Legend, labelRanges, legendIn } from './legend.ts';
import { Palette } from './palette.ts';

/** GDAL's own limit. */
export const LONGEST_TABLE = 2 ** 16;

/** Undefined for labels that such a table cannot hold. */
export function categoryNames({ labels }: Legend, longest = LONGEST_TABLE): string[] | undefined {
  const ranges = labelRanges(labels);
  const fits = ranges.every(({ low, high }) => [low, high].every(Number.isInteger) && low >= 0 && high < longest);
  if (!fits || ranges.length === 0) return undefined;
  const names = new Array<string>(ranges.reduce((length, { high }) => Math.max(length, high + 1), 0)).fill('');
  for (const { low, high, label } of ranges) names.fill(label, low, high + 1);
  return names;
}

/** Undefined for rules that such a table cannot hold. An entry without a colour is transparent. */
export function colorTable({ colors = [] }: Legend, longest = LONGEST_TABLE): (Channels | undefined)[] | undefined {
  const palette = new Palette(colors);
  const [first, last] = [palette.stops[0]?.value, palette.stops.at(-1)?.value as number];
  if (!(first >= 0 && last < longest)) return undefined;
  return Array.from({ length: Math.floor(last) + 1 }, (_, value) => palette.at(value));
}

/** A sidecar's tables replace a file's legend, unless they are only that legend in the form that GDAL reads. */
export function laterLegend(own: Legend, { unit, labels, colors }: Legend = {}): Legend {
  const isSameLabels = labels && `${categoryNames({ labels })}` === `${categoryNames(own)}`;
  const table = colors && colorTable(own);
  const isSameColors = table && colors.every(({ value, color }) => hexColor(table[value as number] ?? []) === color);
  return { ...own, ...legendIn({ unit, labels: isSameLabels ? {} : labels, colors: isSameColors ? [] : colors }) };
}
