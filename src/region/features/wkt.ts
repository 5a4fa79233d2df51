// Well-known text, read into GeoJSON geometries.
import { Tokens } from '../../base/expression/tokens.ts';

const TYPES = ['Point', 'LineString', 'Polygon', 'MultiPoint', 'MultiLineString', 'MultiPolygon', 'GeometryCollection'];

export interface WktGeometries {
  readonly geometries: object[];
  /** From PostGIS's prefix, "SRID=4326;". */
  readonly srid?: string;
}

export function isWktGeometry(text: string): boolean {
  return /^\s*(?:srid=|[a-z][a-z\s]{0,40}(?:\(|\sempty))/i.test(text);
}

/** One geometry, or several one after another. */
export function parseWktGeometries(text: string, name: string): WktGeometries {
  const tokens = new Tokens(text, /[\w.+-]+|\S/g, name, 'BAD_DATA');
  const geometries: object[] = [];
  let srid: string | undefined;
  do {
    if (tokens.accept('srid')) {
      tokens.expect('=');
      srid ??= tokens.current;
      if (tokens.current !== srid) throw tokens.error(`expected the SRID of the other geometries, ${srid}`);
      tokens.take();
      tokens.expect(';');
    }
    geometries.push(geometry(tokens));
  } while (tokens.current);
  return { geometries, srid: srid === '0' ? undefined : srid };
}

function geometry(tokens: Tokens): object {
  const word = tokens.current.toLowerCase().replace(/z?m?$/, '');
  const type = TYPES.find((known) => known.toLowerCase() === word);
  if (!type) throw tokens.error('expected POLYGON, MULTIPOLYGON, a point, a line or GeoJSON');
  tokens.take();
  tokens.accept('z', 'm', 'zm');
  const listOf = <T>(item: () => T): T[] => (tokens.accept('empty') ? [] : tokens.list(item));
  const line = (): number[][] => listOf(() => vertex(tokens));
  const point = (): number[] => line()[0] ?? [];
  const lines = (): number[][][] => listOf(line);
  if (type === 'GeometryCollection') return { type, geometries: listOf(() => geometry(tokens)) };
  const readers: Record<string, () => unknown> = {
    Point: point,
    LineString: line,
    Polygon: lines,
    // Each of its points may or may not have brackets.
    MultiPoint: () => listOf(() => (/^(\(|empty)$/i.test(tokens.current) ? point() : vertex(tokens))),
    MultiLineString: lines,
    MultiPolygon: () => listOf(lines),
  };
  return { type, coordinates: readers[type]() };
}

function vertex(tokens: Tokens): number[] {
  const isNumber = (): boolean => tokens.current !== '' && Number.isFinite(Number(tokens.current));
  const numbers = [];
  while (numbers.length < 4 && isNumber()) numbers.push(Number(tokens.take()));
  if (numbers.length < 2) throw tokens.error('expected a vertex as "x y"');
  return numbers.slice(0, 2);
}
