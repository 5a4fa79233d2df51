// Features as the areas that they stand for, in a few flat arrays that are cheap to hand to a thread.
import { badOption, PointbinError } from '../../base/errors.ts';
import { type Box, flatBox, NOWHERE, unionOf } from '../../region/box.ts';
import type { Shape } from '../../region/features/shape.ts';
import type { Polygon } from '../../region/polygon/edges.ts';
import { boxArea, flattened } from '../../region/polygon/polygon.ts';
import { areaOf, centreOf } from './measures.ts';
import type { ZonesSettings } from './options.ts';

export interface Zones {
  readonly count: number;
  /** All of them, with the largest buffer. Zone `z` has its edges from `firsts[z]` to `firsts[z + 1]`. */
  readonly outline: Polygon;
  readonly firsts: Uint32Array;
  /** West, south, east and north of each; an empty box for one that encloses nothing. */
  readonly boxes: Float64Array;
  readonly buffers: Float64Array;
  /** x and y of each. */
  readonly centres: Float64Array;
  /** NaN where it is not known exactly. */
  readonly areas: Float64Array;
}

const NOTHING = flattened({ polygons: [], lines: [] }, 0);

export function zonesOf(shapes: readonly Shape[], name: string, options: ZonesSettings): Zones {
  const { radius = 0, polygonBuffer = 0 } = options;
  const isThin = ({ polygons, lines }: Shape): boolean => polygons.length === 0 && lines.length > 0;
  if (radius === 0 && polygonBuffer <= 0 && shapes.some(isThin))
    throw badOption(`${name}: has points or lines, which enclose nothing; give their \`radius\``);
  if (radius > 0 && !shapes.some(isThin))
    throw badOption(`${name}: has no points or lines for \`radius\`; \`polygonBuffer\` grows polygons`);

  const buffers = Float64Array.from(shapes, (shape) => polygonBuffer + (isThin(shape) ? radius : 0));
  const polygons = shapes.map((shape, zone) => {
    const polygon = flattened(shape, buffers[zone]);
    if (polygon.parts.length === 0 || boxArea(polygon.box) === 0) return NOTHING;
    if (Number.isFinite(boxArea(polygon.box))) return polygon;
    throw new PointbinError('BAD_DATA', `${name}: the coordinates of feature ${zone + 1} are absurdly large`);
  });
  if (polygons.every((polygon) => polygon === NOTHING))
    throw new PointbinError('BAD_DATA', `${name}: has no feature that encloses an area`);
  const firsts = new Uint32Array(shapes.length + 1);
  for (const [zone, { parts }] of polygons.entries()) firsts[zone + 1] = firsts[zone] + parts.length;
  return {
    count: shapes.length,
    outline: joined(polygons, firsts),
    firsts,
    boxes: Float64Array.from(polygons.flatMap(({ box: { min, max } }) => [min[0], min[1], max[0], max[1]])),
    buffers,
    centres: Float64Array.from(shapes.flatMap(centreOf)),
    areas: Float64Array.from(shapes, (shape, zone) => (polygons[zone] === NOTHING ? 0 : areaOf(shape, buffers[zone]))),
  };
}

function joined(polygons: readonly Polygon[], firsts: Uint32Array): Polygon {
  const parts = new Uint32Array(firsts[polygons.length]);
  const edges = new Float64Array(4 * parts.length);
  let [box, buffer] = [NOWHERE, 0];
  for (const [zone, polygon] of polygons.entries()) {
    const first = firsts[zone];
    edges.set(polygon.edges, 4 * first);
    // A zone has no more parts than edges, so these numbers are its own.
    for (let edge = 0; edge < polygon.parts.length; edge++) parts[first + edge] = first + polygon.parts[edge];
    box = unionOf(box, polygon.box);
    buffer = Math.max(buffer, polygon.buffer ?? 0);
  }
  return { box, edges, parts, buffer };
}

export function boxOfZone({ boxes }: Zones, zone: number): Box {
  return flatBox(boxes[4 * zone], boxes[4 * zone + 1], boxes[4 * zone + 2], boxes[4 * zone + 3]);
}

export function polygonOfZone(zones: Zones, zone: number): Polygon {
  const { outline, firsts, buffers } = zones;
  return {
    box: boxOfZone(zones, zone),
    edges: outline.edges.subarray(4 * firsts[zone], 4 * firsts[zone + 1]),
    parts: outline.parts.subarray(firsts[zone], firsts[zone + 1]),
    buffer: buffers[zone],
  };
}
