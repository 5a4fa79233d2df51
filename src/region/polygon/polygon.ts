// Like a cell, a polygon owns its north and west edges, so that two that adjoin share no point.

import { existsSync } from 'node:fs';
import { PointbinError } from '../../base/errors.ts';
import { parseJson, readTextFile } from '../../base/text-file.ts';
import { type Box, grownBox, intersectionOf, isEmptyBox } from '../box.ts';
import { type Outline, type Shape, shapeBox, shapeOf } from '../features/shape.ts';
import { isWktGeometry, parseWktGeometries } from '../features/wkt.ts';
import { encloses, type Polygon, squaredDistance } from './edges.ts';

export type { Polygon } from './edges.ts';
export { compilePolygon } from './filter.ts';

/** Reads WKT or GeoJSON text, a GeoJSON object, or the path of a file of either, whatever its CRS. */
export function readPolygon(given: string | object): Polygon {
  const option = '`polygon`';
  if (typeof given !== 'string') return polygonOf(shapeOf(given, option), option);
  const isShape = (/^\s*\{/.test(given) || isWktGeometry(given)) && !existsSync(given);
  const [text, name] = isShape ? [given, option] : [readTextFile(given), given];
  const value = /^\s*\{/.test(text)
    ? parseJson(text, name)
    : { type: 'GeometryCollection', ...parseWktGeometries(text, name) };
  return polygonOf(shapeOf(value, name), name);
}

/** Points and lines count only with a buffer, which makes them circles and corridors. */
export function polygonOf({ polygons, lines }: Shape, name: string, buffer = 0): Polygon {
  const shapes = buffer > 0 ? polygons.concat(lines.map((line) => [thereAndBack(line)])) : polygons;
  const count = shapes.flat().reduce((sum, ring) => sum + ring.length / 2, 0);
  if (count === 0) {
    const remedy = lines.length > 0 ? '; points and lines enclose nothing without `polygonBuffer`' : '';
    throw new PointbinError('BAD_DATA', `${name}: holds no polygon${remedy}`);
  }
  const edges = new Float64Array(4 * count);
  const parts = new Uint32Array(count);
  let edge = 0;
  for (const [part, rings] of shapes.entries()) {
    for (const ring of rings) {
      for (let at = 0; at < ring.length; at += 2) {
        const next = (at + 2) % ring.length;
        const [low, high] = ring[at + 1] <= ring[next + 1] ? [at, next] : [next, at];
        edges.set([ring[low], ring[low + 1], ring[high], ring[high + 1]], 4 * edge);
        parts[edge++] = part;
      }
    }
  }
  const box = grownBox(shapeBox({ polygons: shapes, lines: [] }), Math.max(buffer, 0));
  const area = (box.max[0] - box.min[0]) * (box.max[1] - box.min[1]);
  if ((count < 3 && buffer <= 0) || area === 0)
    throw new PointbinError('BAD_DATA', `${name}: the polygon encloses no area`);
  if (!Number.isFinite(area)) throw new PointbinError('BAD_DATA', `${name}: the coordinates are absurdly large`);
  return { box, edges, parts, ...(buffer !== 0 && { buffer }) };
}

/** A ring that runs along a line in both directions, and so encloses nothing. */
function thereAndBack(line: Outline): Outline {
  const ring = line.slice();
  for (let at = line.length - 4; at > 0; at -= 2) ring.push(line[at], line[at + 1]);
  return ring;
}

/** False only when no point of `box` can be inside. */
export function touchesPolygon(polygon: Polygon, box: Box): boolean {
  const common = intersectionOf(polygon.box, box);
  if (isEmptyBox(common)) return false;
  const [west, south] = common.min;
  const [east, north] = common.max;
  const { edges, parts } = polygon;
  const reach = Math.max(polygon.buffer ?? 0, 0);
  const isNearBox = (x: number, y: number): boolean =>
    Math.hypot(Math.max(west - x, x - east, 0), Math.max(south - y, y - north, 0)) <= reach;
  for (let edge = 0; edge < parts.length; edge++) {
    const x0 = edges[4 * edge];
    const y0 = edges[4 * edge + 1];
    const x1 = edges[4 * edge + 2];
    const y1 = edges[4 * edge + 3];
    const gap = Math.max(south - y1, y0 - north, west - Math.max(x0, x1), Math.min(x0, x1) - east);
    if (gap > reach) continue;
    // The edge misses the box only if all four corners lie on one side of it.
    const atSouth = (x1 - x0) * (south - y0);
    const atNorth = (x1 - x0) * (north - y0);
    const allEast = (west - x0) * (y1 - y0) > Math.max(atSouth, atNorth);
    const allWest = (east - x0) * (y1 - y0) < Math.min(atSouth, atNorth);
    if (gap <= 0 && !allEast && !allWest) return true;
    if (reach === 0) continue;
    const isNearCorner = [west, east].some((x) =>
      [south, north].some((y) => squaredDistance(edges, edge, x, y) <= reach ** 2),
    );
    if (isNearCorner || isNearBox(x0, y0) || isNearBox(x1, y1)) return true;
  }
  const everyEdge = parts.map((_, edge) => edge);
  return encloses(polygon, everyEdge, 0, everyEdge.length, west, south);
}
