// `polygon`. Like a cell, a polygon owns its north and west edges, so that two that adjoin share no point.
import { existsSync } from 'node:fs';
import { PointbinError } from '../../base/errors.ts';
import { parseJson, readTextFile } from '../../base/text-file.ts';
import { type Box, flatBox, intersectionOf, isEmptyBox } from '../box.ts';
import { encloses, type Polygon } from './edges.ts';
import { parseGeoJson, parseWktPolygon, type Rings } from './formats.ts';

export type { Polygon } from './edges.ts';
export { compilePolygon } from './filter.ts';

/** Reads WKT or GeoJSON text, a GeoJSON object, or the path of a file of either. */
export function readPolygon(given: string | object): Polygon {
  const option = '`polygon`';
  if (typeof given !== 'string') return polygonOf(parseGeoJson(given, option), option);
  const isShape = /^\s*(?:\{|srid=|[a-z][a-z\s]*(?:\(|\sempty))/i.test(given) && !existsSync(given);
  const [text, name] = isShape ? [given, option] : [readTextFile(given), given];
  return polygonOf(/^\s*\{/.test(text) ? parseGeoJson(parseJson(text, name), name) : parseWktPolygon(text, name), name);
}

/** False only when no point of `box` can be inside. */
export function touchesPolygon(polygon: Polygon, box: Box): boolean {
  const common = intersectionOf(polygon.box, box);
  if (isEmptyBox(common)) return false;
  const [west, south] = common.min;
  const [east, north] = common.max;
  const { edges } = polygon;
  for (let at = 0; at < edges.length; at += 4) {
    const x0 = edges[at];
    const y0 = edges[at + 1];
    const x1 = edges[at + 2];
    const y1 = edges[at + 3];
    if (y1 < south || y0 > north || Math.max(x0, x1) < west || Math.min(x0, x1) > east) continue;
    // The edge misses the box only if all four corners lie on one side of it.
    const atSouth = (x1 - x0) * (south - y0);
    const atNorth = (x1 - x0) * (north - y0);
    const allEast = (west - x0) * (y1 - y0) > Math.max(atSouth, atNorth);
    const allWest = (east - x0) * (y1 - y0) < Math.min(atSouth, atNorth);
    if (!allEast && !allWest) return true;
  }
  const everyEdge = polygon.parts.map((_, edge) => edge);
  return encloses(polygon, everyEdge, 0, everyEdge.length, west, south);
}

function polygonOf(shapes: readonly Rings[], name: string): Polygon {
  const count = shapes.flat().reduce((sum, ring) => sum + ring.length / 2, 0);
  if (count === 0) throw new PointbinError('BAD_DATA', `${name}: holds no polygon; points and lines enclose nothing`);
  const edges = new Float64Array(4 * count);
  const parts = new Uint32Array(count);
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  let edge = 0;
  shapes.forEach((rings, part) => {
    for (const ring of rings) {
      for (let at = 0; at < ring.length; at += 2) {
        const next = (at + 2) % ring.length;
        const [low, high] = ring[at + 1] <= ring[next + 1] ? [at, next] : [next, at];
        edges.set([ring[low], ring[low + 1], ring[high], ring[high + 1]], 4 * edge);
        parts[edge++] = part;
        west = Math.min(west, ring[at]);
        east = Math.max(east, ring[at]);
        south = Math.min(south, ring[at + 1]);
        north = Math.max(north, ring[at + 1]);
      }
    }
  });
  const area = (east - west) * (north - south);
  if (count < 3 || area === 0) throw new PointbinError('BAD_DATA', `${name}: the polygon encloses no area`);
  if (!Number.isFinite(area)) throw new PointbinError('BAD_DATA', `${name}: the coordinates are absurdly large`);
  return { box: flatBox(west, south, east, north), edges, parts };
}
