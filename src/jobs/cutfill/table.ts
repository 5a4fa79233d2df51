import { csvField, csvHeader } from '../../base/csv.ts';
import { formatNumber } from '../../base/format.ts';
import { attributeNames } from '../../region/features/layer.ts';
import type { CutFillSummary } from './options.ts';

const COLUMNS = {
  cut: 'cut',
  fill: 'fill',
  net: 'net',
  cutArea: 'cut_area',
  fillArea: 'fill_area',
  unchangedArea: 'unchanged_area',
  noDataArea: 'no_data_area',
} as const;

function fieldOf(value: unknown): string {
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  return csvField(typeof value === 'object' && value ? JSON.stringify(value) : String(value ?? ''));
}

/** A line for each feature. An attribute that has the name of a figure gets "_attribute" after it. */
export function earthworkCsv(features: CutFillSummary['features']): string {
  const names = attributeNames({ features: features.map(({ properties }) => ({ properties, geometry: null })) });
  const figures: string[] = Object.values(COLUMNS);
  const lines = features.map((feature) => [
    ...names.map((name) => fieldOf(Object.hasOwn(feature.properties, name) ? feature.properties[name] : null)),
    ...(Object.keys(COLUMNS) as (keyof typeof COLUMNS)[]).map((key) => formatNumber(feature[key])),
  ]);
  const header = csvHeader([...names.map((name) => (figures.includes(name) ? `${name}_attribute` : name)), ...figures]);
  return header + lines.map((fields) => `${fields.join(',')}\n`).join('');
}
