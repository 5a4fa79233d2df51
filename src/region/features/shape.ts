// A geometry seen from above, as flat lists of numbers.
import { PointbinError } from '../../base/errors.ts';
import { type Box, flatBox } from '../box.ts';

/** x0, y0, x1, y1, ...; in a ring, the last vertex joins the first. */
export type Outline = number[];

/** One part of a polygon: an outline and its holes. */
export type Rings = Outline[];

export interface Shape {
  readonly polygons: Rings[];
  /** A point is a line of one vertex. */
  readonly lines: Outline[];
}

export const DEEPEST_COLLECTION = 64;

/** Checks and flattens a GeoJSON geometry, feature or collection. */
export function shapeOf(value: unknown, name: string): Shape {
  const shape: Shape = { polygons: [], lines: [] };
  const fail = (problem: string): never => {
    throw new PointbinError('BAD_DATA', `${name}: ${problem}`);
  };
  const listOf = (list: unknown, what: string): unknown[] =>
    Array.isArray(list) ? list : fail(`is not valid GeoJSON: expected a list of ${what}`);
  const addLine = (list: unknown, to = shape.lines): void => {
    const outline: Outline = [];
    for (const position of listOf(list, 'vertices')) {
      const [x, y] = listOf(position, 'coordinates, as [x, y]') as number[];
      if (!Number.isFinite(x) || !Number.isFinite(y)) fail('has a vertex that is not [x, y]');
      outline.push(x, y);
    }
    if (outline.length > 0) to.push(outline);
  };
  const addPoint = (position: unknown): void => addLine(listOf(position, 'coordinates').length > 0 ? [position] : []);
  const addPolygon = (list: unknown): void => {
    const rings: Rings = [];
    for (const ring of listOf(list, 'rings')) addLine(ring, rings);
    if (rings.length > 0) shape.polygons.push(rings);
  };
  const add = (item: unknown, depth: number): void => {
    if (item === null) return;
    if (depth > DEEPEST_COLLECTION) fail(`nests more than ${DEEPEST_COLLECTION} deep`);
    const { type, coordinates, geometry, geometries, features } = (item ?? {}) as Record<string, unknown>;
    if (type === 'Polygon') addPolygon(coordinates);
    else if (type === 'MultiPolygon') listOf(coordinates, 'polygons').forEach(addPolygon);
    else if (type === 'Point') addPoint(coordinates);
    else if (type === 'MultiPoint') listOf(coordinates, 'points').forEach(addPoint);
    else if (type === 'LineString') addLine(coordinates);
    else if (type === 'MultiLineString') for (const line of listOf(coordinates, 'lines')) addLine(line);
    else if (type === 'Feature') add(geometry, depth + 1);
    else if (type === 'FeatureCollection') for (const one of listOf(features, 'features')) add(one, depth + 1);
    else if (type === 'GeometryCollection') for (const one of listOf(geometries, 'geometries')) add(one, depth + 1);
    else fail('is not valid GeoJSON: expected a "type" such as Polygon, MultiPolygon, Feature or FeatureCollection');
  };
  add(value, 0);
  return shape;
}

export function joinShapes(shapes: readonly Shape[]): Shape {
  return { polygons: shapes.flatMap(({ polygons }) => polygons), lines: shapes.flatMap(({ lines }) => lines) };
}

/** Empty for a shape without vertices. */
export function shapeBox({ polygons, lines }: Shape): Box {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const outline of polygons.flat().concat(lines)) {
    for (let at = 0; at < outline.length; at += 2) {
      west = Math.min(west, outline[at]);
      east = Math.max(east, outline[at]);
      south = Math.min(south, outline[at + 1]);
      north = Math.max(north, outline[at + 1]);
    }
  }
  return flatBox(west, south, east, north);
}
