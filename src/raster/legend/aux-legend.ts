// A legend as the parts of an .aux.xml file that GDAL, QGIS and ArcGIS show. A GeoTIFF has no place for them.
import type { Band, Raster } from '../raster.ts';
import { escapeXml, xmlElements } from '../xml.ts';
import { type Legend, labelRanges } from './legend.ts';
import { Palette, type Stop } from './palette.ts';
import { categoryNames, colorTable, LONGEST_TABLE } from './tables.ts';

/** A volume repeats its tables for each level. */
const MOST_ENTRIES = 2 ** 18;

/** GDAL's codes for the type and the use of a column. */
type Column = readonly [name: string, type: number, usage: number];
const [INTEGER, REAL, STRING] = [0, 1, 2];
const VALUE: Column[] = [['Value', INTEGER, 5]];
const RANGE: Column[] = [
  ['Min', REAL, 3],
  ['Max', REAL, 4],
];
const LABEL: Column = ['Label', STRING, 2];
const colourColumns = (ending: string, usage: number): Column[] =>
  ['Red', 'Green', 'Blue'].map((name, at) => [name + ending, INTEGER, usage + at]);

function attributeTable(kind: string, columns: readonly Column[], rows: readonly (string | number)[][]): string[] {
  const fields = columns.map(
    ([name, type, usage], at) =>
      `  <FieldDefn index="${at}"><Name>${name}</Name><Type>${type}</Type><Usage>${usage}</Usage></FieldDefn>`,
  );
  const lines = rows.map(
    (row, at) => `  <Row index="${at}">${row.map((cell) => `<F>${escapeXml(String(cell))}</F>`).join('')}</Row>`,
  );
  return [`<GDALRasterAttributeTable tableType="${kind}">`, ...fields, ...lines, '</GDALRasterAttributeTable>'];
}

/** Whether an attribute table has no columns but ours. */
export function isOwnTable(xml: string): boolean {
  return xmlElements(xml, 'Name').every(({ body }) => /^(Value|Label|(Red|Green|Blue)?(Min|Max)?)$/.test(body));
}

function labelTable({ labels, colors = [] }: Legend): string[] {
  const ranges = labelRanges(labels);
  const palette = new Palette(colors);
  const areCodes = ranges.every(({ low, high }) => low === high && low === (low | 0));
  const colours = ranges.map(({ low, high }) => palette.at(low / 2 + high / 2));
  const hasColours = !colours.includes(undefined);
  const rows = ranges.map(({ low, high, label }, at) => [
    ...(areCodes ? [low] : [low, high]),
    label,
    ...((hasColours && colours[at]) || []),
  ]);
  const columns = [...(areCodes ? VALUE : RANGE), LABEL, ...(hasColours ? colourColumns('', 6) : [])];
  return attributeTable(areCodes ? 'thematic' : 'athematic', columns, rows);
}

/** Each stretch between two stops; a lone stop is a stretch of its own. */
export function blendsOf(stops: readonly Stop[]): [from: Stop, to: Stop][] {
  if (stops.length === 1) return [[stops[0], stops[0]]];
  return stops.slice(1).flatMap((to, at): [Stop, Stop][] => (to.value > stops[at].value ? [[stops[at], to]] : []));
}

function blendTable({ colors = [] }: Legend): string[] {
  const rows = blendsOf(new Palette(colors).stops).map(([a, b]) => [a.value, b.value, ...a.channels, ...b.channels]);
  return attributeTable('athematic', [...RANGE, ...colourColumns('Min', 10), ...colourColumns('Max', 14)], rows);
}

/** A GIS draws nothing between the entries of a colour table, so only whole numbers get one. */
export function tableOfColours(band: Band, longest?: number): ReturnType<typeof colorTable> {
  const ranges = labelRanges(band.labels);
  const areCodes = ranges.length > 0 && ranges.every(({ low, high }) => low === high && Number.isInteger(low));
  return band.type === 'int32' || areCodes ? colorTable(band, longest) : undefined;
}

/** The lines for one sample of a file that has `samples`. */
export function legendElements(band: Band, samples: number, withAttributes = true): string[] {
  const longest = Math.min(LONGEST_TABLE, MOST_ENTRIES / samples);
  const names = categoryNames(band, longest)?.map((name) => `  <Category>${escapeXml(name)}</Category>`);
  const entries = tableOfColours(band, longest)?.map((colour) => {
    const channels = colour ? [...colour, 255] : [0, 0, 0, 0];
    return `  <Entry ${channels.map((channel, at) => `c${at + 1}="${channel}"`).join(' ')} />`;
  });
  return [
    ...(names ? ['<CategoryNames>', ...names, '</CategoryNames>'] : []),
    ...(entries ? ['<ColorInterp>Palette</ColorInterp>', '<ColorTable>', ...entries, '</ColorTable>'] : []),
    ...(withAttributes && band.labels ? labelTable(band) : []),
    ...(withAttributes && band.colors && !band.labels && !entries ? blendTable(band) : []),
  ];
}

export function auxBand(sample: number, lines: readonly string[]): string {
  return `  <PAMRasterBand band="${sample + 1}">\n${lines.map((line) => `    ${line}\n`).join('')}  </PAMRasterBand>\n`;
}

/** The whole file for a raster, unless no band has labels or colours. */
export function auxXmlOf({ bands, region }: Pick<Raster, 'bands' | 'region'>): string | undefined {
  const { levels } = region;
  const parts = bands.flatMap((band, at) => {
    const lines = legendElements(band, bands.length * levels);
    return lines.length > 0 ? Array.from({ length: levels }, (_, level) => auxBand(at * levels + level, lines)) : [];
  });
  return parts.length > 0 ? `<PAMDataset>\n${parts.join('')}</PAMDataset>\n` : undefined;
}
