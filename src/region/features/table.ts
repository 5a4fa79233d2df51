// Delimited text with a feature on each row: a column of WKT, or the coordinates of a point.
import { PointbinError, type Warn } from '../../base/errors.ts';
import { crsOfFile } from '../../crs/parse.ts';
import type { Feature, Layer } from './layer.ts';
import { isWktGeometry, parseWktGeometries } from './wkt.ts';

const SEPARATORS = [',', ';', '\t', '|', ' '];
/** A title may come before the names of the columns. */
const MOST_TITLE_LINES = 20;
const GEOMETRY = /^(wkt|wktgeom|geom|geometry|thegeom|shape)$/;
/** The names of x and of y, the likeliest first. The last pair is in degrees. */
const POSITIONS: readonly (readonly [RegExp, RegExp])[] = [
  [/^x$/, /^y$/],
  [/^(utm)?east(ing)?$/, /^(utm)?north(ing)?$/],
  [
    /^((point|plot|cent(er|re)|coord|utm)x|x(coord(inate)?|cent(er|re)))$/,
    /^((point|plot|cent(er|re)|coord|utm)y|y(coord(inate)?|cent(er|re)))$/,
  ],
  [/^(lon|long|lng|longitude)$/, /^(lat|latitude)$/],
];

interface Row {
  readonly line: number;
  readonly fields: string[];
}

interface Header {
  readonly separator: string;
  readonly names: string[];
  /** One for WKT, or x and y. */
  readonly columns: number[];
  readonly isInDegrees: boolean;
  readonly line: number;
}

/** Undefined if the text is no such table. */
export function tableLayer(text: string, name: string, warn: Warn): Layer | undefined {
  const header = findHeader(text);
  if (!header) return undefined;
  const { separator, names, columns, isInDegrees } = header;
  const features: Feature[] = [];
  const srids = new Set<string | undefined>();
  for (const { line, fields } of rowsIn(text, separator)) {
    if (line <= header.line || fields.every((field) => field === '') || fields.join() === names.join()) continue;
    const place = `${name}: line ${line}`;
    const fail = (problem: string): never => {
      throw new PointbinError('BAD_DATA', `${place}: ${problem}`);
    };
    if (fields.slice(names.length).some((field) => field !== '')) {
      fail(`has ${fields.length} fields under ${names.length} names; put quotes around text that holds "${separator}"`);
    }
    const [first, second] = columns.map((column) => fields[column] ?? '');
    if (fields[0].startsWith('#') && fields.length < names.length) continue;
    const coordinate = (field: string): number => {
      const value = Number(field.replace('\u2212', '-').replace(separator === ',' ? /,(?!\d{3}$)/ : ',', '.'));
      return field !== '' && Number.isFinite(value) ? value : fail(`"${field.slice(0, 40)}" is not a coordinate`);
    };
    let geometry: object | null = null;
    if (second !== undefined) {
      if (first || second) geometry = { type: 'Point', coordinates: [first, second].map(coordinate) };
    } else if (first !== '') {
      if (!isWktGeometry(first)) fail(`"${first.slice(0, 40)}" is not WKT`);
      const { geometries, srid } = parseWktGeometries(first, place);
      if (srids.add(srid).size > 1) fail('its SRID is not that of the lines before it');
      geometry = geometries.length === 1 ? geometries[0] : { type: 'GeometryCollection', geometries };
    }
    const pairs = names.map((key, column) => [key, fields[column] || null] as const);
    const kept = pairs.filter(([key], column) => key !== '' && (second !== undefined || column !== columns[0]));
    features.push({ properties: Object.fromEntries(kept), geometry });
  }
  return { name, features, crs: crsOfFile(name, [...srids], warn), presumesDegrees: isInDegrees };
}

function findHeader(text: string): Header | undefined {
  for (const [at, line] of text
    .slice(0, 2 ** 16)
    .split('\n', MOST_TITLE_LINES)
    .entries()) {
    for (const separator of SEPARATORS) {
      const [{ fields: names } = { fields: [] }] = rowsIn(line, separator);
      // A unit in brackets is no part of a name.
      const folded = names.map((any) => any.toLowerCase().replace(/[([].*|[^a-z\d]/g, ''));
      const columnOf = (pattern: RegExp): number => folded.findIndex((any) => pattern.test(any));
      const choices = [[GEOMETRY], ...POSITIONS].map((patterns) => patterns.map(columnOf));
      const columns = choices.find((choice) => !choice.includes(-1));
      if (columns) return { separator, names, columns, isInDegrees: columns === choices.at(-1), line: at + 1 };
    }
  }
  return undefined;
}

/** As RFC 4180 has it, but spaces around a field are dropped, and a run of them is one separator. */
function* rowsIn(text: string, separator: string): Generator<Row> {
  const sign = separator === '|' ? '\\|' : separator;
  const field = new RegExp(
    ` *(?:"([^"]*(?:""[^"]*)*)"${separator === ' ' ? '' : ' *'}|([^${sign}\\n]*))(${sign}|\\n|$)`,
    'y',
  );
  for (let line = 1; field.lastIndex < text.length; line++) {
    const row: Row = { line, fields: [] };
    for (let end = separator; end === separator; ) {
      const [, quoted, bare, after] = field.exec(text) as RegExpExecArray;
      row.fields.push(quoted?.replaceAll('""', '"') ?? bare.trim());
      if (quoted?.includes('\n')) line += quoted.split('\n').length - 1;
      end = after;
    }
    yield row;
  }
}
