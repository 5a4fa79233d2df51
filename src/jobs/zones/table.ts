// The table of results, and the two formats that it is written in.
import { csvField, csvHeader } from '../../base/csv.ts';
import { badOption, type Warn } from '../../base/errors.ts';
import type { Crs } from '../../crs/crs.ts';
import { attributeNames, type Layer } from '../../region/features/layer.ts';
import { geoJsonText } from '../../region/features/write.ts';
import type { ZoneRow } from './options.ts';

export interface ZoneTable {
  readonly columns: readonly string[];
  readonly rows: readonly ZoneRow[];
}

/** Stands in for the attributes of features that have none. */
const NUMBER_COLUMN = 'feature';

export function tableOf(
  layer: Layer,
  names: readonly string[],
  values: readonly Float64Array[],
  warn: Warn,
): ZoneTable {
  const attributes = attributeNames(layer);
  const titles = attributes.map((attribute) => {
    let title = attribute;
    while (names.includes(title) || (title !== attribute && attributes.includes(title))) title += '_old';
    if (title !== attribute)
      warn(`${layer.name}: its attribute ${attribute} is named ${title}, as a method has its name`);
    return title;
  });
  const columns = [...(attributes.length > 0 ? titles : [NUMBER_COLUMN]), ...names];
  const rows = layer.features.map(({ properties }, zone) => {
    const own = attributes.map((name) => (Object.hasOwn(properties, name) ? (properties[name] ?? null) : null));
    const statistics = values.map((band) => (Number.isFinite(band[zone]) ? band[zone] : null));
    const cells = [...(attributes.length > 0 ? own : [zone + 1]), ...statistics];
    return Object.fromEntries(columns.map((column, at) => [column, cells[at]]));
  });
  return { columns, rows };
}

/** `crs` is that of the features. */
type Format = (table: ZoneTable, layer: Layer, crs: Crs | null) => Iterable<string>;

export function tableFormatOf(path: string): Format {
  if (/\.csv$/i.test(path)) return csvText;
  if (/\.(geo)?json$/i.test(path)) return featureText;
  throw badOption(`${path}: a table of zones ends in .csv or .geojson`);
}

function* csvText({ columns, rows }: ZoneTable): Generator<string> {
  yield csvHeader(columns);
  for (const row of rows) yield `${columns.map((column) => csvValue(row[column])).join(',')}\n`;
}

function csvValue(value: unknown): string {
  if (value === null) return '';
  const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
  // A CSV of centres gives its numbers as text, and a minus sign alone makes no formula.
  return typeof value === 'number' || /^-\d+(\.\d+)?$/.test(text) ? text : csvField(text);
}

function featureText({ rows }: ZoneTable, { features }: Layer, crs: Crs | null): Iterable<string> {
  return geoJsonText(
    features.map(({ geometry }, zone) => ({ properties: rows[zone], geometry })),
    crs,
  );
}
