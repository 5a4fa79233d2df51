// WKT and GeoJSON, read into the same nested lists.
import { PointbinError } from '../../base/errors.ts';
import { Tokens } from '../../base/expression/tokens.ts';

/** x0, y0, x1, y1, ...; the last vertex joins the first. */
export type Outline = number[];

/** One part of a polygon: an outline and its holes. */
export type Rings = Outline[];

const DEEPEST_COLLECTION = 64;

export function parseWktPolygon(text: string, name: string): Rings[] {
  const tokens = new Tokens(text, /[\w.+-]+|\S/g, name, 'BAD_DATA');
  if (tokens.accept('srid')) {
    tokens.expect('=');
    tokens.take();
    tokens.expect(';');
  }
  // A file may hold a geometry on each line.
  const geometries = [wktGeometry(tokens)];
  while (tokens.current) geometries.push(wktGeometry(tokens));
  return geometries.flat();
}

function wktGeometry(tokens: Tokens): Rings[] {
  const type = tokens.current.toLowerCase().match(/^(polygon|multipolygon|geometrycollection)z?m?$/)?.[1];
  if (!type) throw tokens.error('expected POLYGON, MULTIPOLYGON or GeoJSON');
  tokens.take();
  tokens.accept('z', 'm', 'zm');
  const listOf = <T>(item: () => T): T[] => (tokens.accept('empty') ? [] : tokens.list(item));
  const rings = (): Rings => listOf(() => listOf(() => wktVertex(tokens)).flat());
  if (type === 'polygon') return [rings()];
  return type === 'multipolygon' ? listOf(rings) : listOf(() => wktGeometry(tokens)).flat();
}

function wktVertex(tokens: Tokens): number[] {
  const isNumber = (): boolean => tokens.current !== '' && Number.isFinite(Number(tokens.current));
  const vertex = [];
  while (vertex.length < 4 && isNumber()) vertex.push(Number(tokens.take()));
  if (vertex.length < 2) throw tokens.error('expected a vertex as "x y"');
  return vertex.slice(0, 2);
}

/** The polygons of a geometry, a feature or a collection. Points and lines enclose nothing and are passed over. */
export function parseGeoJson(value: unknown, name: string, depth = 0): Rings[] {
  const fail = (problem: string): never => {
    throw new PointbinError('BAD_DATA', `${name}: ${problem}`);
  };
  const listOf = (list: unknown, what: string): unknown[] =>
    Array.isArray(list) ? list : fail(`is not valid GeoJSON: expected a list of ${what}`);
  const vertex = (position: unknown): number[] => {
    const [x, y] = listOf(position, 'coordinates, as [x, y]');
    return Number.isFinite(x) && Number.isFinite(y) ? [Number(x), Number(y)] : fail('has a vertex that is not [x, y]');
  };
  const rings = (list: unknown): Rings => listOf(list, 'rings').map((ring) => listOf(ring, 'vertices').flatMap(vertex));
  const inner = (member: unknown): Rings[] => (member === null ? [] : parseGeoJson(member, name, depth + 1));

  if (depth > DEEPEST_COLLECTION) fail(`nests more than ${DEEPEST_COLLECTION} deep`);
  const { type, coordinates, geometry, geometries, features } = (value ?? {}) as Record<string, unknown>;
  if (type === 'Polygon') return [rings(coordinates)];
  if (type === 'MultiPolygon') return listOf(coordinates, 'polygons').map(rings);
  if (type === 'Feature') return inner(geometry);
  if (type === 'FeatureCollection') return listOf(features, 'features').flatMap(inner);
  if (type === 'GeometryCollection') return listOf(geometries, 'geometries').flatMap(inner);
  if (typeof type === 'string' && /^(?:Multi)?(?:Point|LineString)$/.test(type)) return [];
  return fail('is not valid GeoJSON: expected a "type" such as Polygon, MultiPolygon, Feature or FeatureCollection');
}
