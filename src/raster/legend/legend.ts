// What a band's values are called and how they are coloured.
import { badOption } from '../../base/errors.ts';
import { isObject } from '../../base/text-file.ts';

/** By value, such as "2", or by a range that includes its ends, such as "0.5:2". */
export type Labels = Readonly<Record<string, string>>;

/** Between two rules the colour blends. As in GRASS, "nv" is for null, and "default" for values beyond the rules. */
export interface ColorRule {
  readonly value: number | 'nv' | 'default';
  /** As "#rrggbb". */
  readonly color: string;
}

export interface Legend {
  /** Of the values, such as "metre". */
  readonly unit?: string;
  readonly labels?: Labels;
  readonly colors?: readonly ColorRule[];
}

export interface LabelRange {
  readonly low: number;
  readonly high: number;
  readonly label: string;
}

/** Red, green and blue, from 0 to 255. */
export type Channels = readonly number[];

export function hexColor(channels: Channels): string {
  return `#${channels.map((channel) => (channel & 255).toString(16).padStart(2, '0')).join('')}`;
}

export function channelsOf(color: string): Channels {
  return [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
}

/** Only the members of a legend, and only those that say something. */
export function legendIn({ unit, labels, colors }: Legend): Legend {
  return {
    ...(unit && { unit }),
    ...(labels && Object.keys(labels).length > 0 && { labels }),
    ...(colors && colors.length > 0 && { colors }),
  };
}

function endsOf(key: string): number[] {
  return key.split(':').map((end) => (end.trim() === '' ? Number.NaN : Number(end)));
}

/** From the lowest. */
export function labelRanges(labels: Labels = {}): LabelRange[] {
  const ranges = Object.entries(labels).map(([key, label]) => {
    const ends = endsOf(key);
    return { low: Math.min(...ends), high: Math.max(...ends), label };
  });
  return ranges.sort((a, b) => a.low - b.low || a.high - b.high);
}

/** Where ranges overlap or touch, the higher has the value. */
export function labelAt(ranges: readonly LabelRange[], value: number): string | undefined {
  return ranges.findLast(({ low, high }) => low <= value && value <= high)?.label;
}

/** What is wrong with a legend that a program or a file gives, if anything is. */
export function legendFault({ unit, labels, colors }: { [Key in keyof Legend]?: unknown }): string | undefined {
  const isLabel = ([key, label]: [string, unknown]): boolean =>
    typeof label === 'string' && endsOf(key).length <= 2 && endsOf(key).every(Number.isFinite);
  const isRule = (rule: unknown): boolean =>
    isObject(rule) &&
    (Number.isFinite(rule.value) || rule.value === 'nv' || rule.value === 'default') &&
    typeof rule.color === 'string' &&
    /^#[\da-f]{6}$/i.test(rule.color);
  if (unit !== undefined && typeof unit !== 'string') return 'its unit must be text';
  if (labels !== undefined && !(isObject(labels) && Object.entries(labels).every(isLabel)))
    return `its labels must be like { 2: 'Ground', '3:5': 'Vegetation' }`;
  if (colors !== undefined && !(Array.isArray(colors) && colors.every(isRule)))
    return `its colors must be like [{ value: 0, color: '#2f7fd6' }]`;
  return undefined;
}

export function checkLegend(legend: Legend, band: string): Legend {
  const fault = legendFault(legend);
  if (fault) throw badOption(`band "${band}": ${fault}`);
  return legendIn(legend);
}
