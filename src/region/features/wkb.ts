// Well-known binary, ISO or extended, read into GeoJSON geometries. Heights and measures are dropped.
import { dataViewOf } from '../../base/bytes/byte-source.ts';
import { DEEPEST_COLLECTION } from './shape.ts';

type Position = [x: number, y: number];

interface Geometry {
  readonly type: string;
  readonly coordinates?: unknown;
  readonly geometries?: Geometry[];
}

/** By type code. Curves become the straight kinds. */
const COLLECTIONS: Readonly<Record<number, string>> = {
  4: 'MultiPoint',
  5: 'MultiLineString',
  6: 'MultiPolygon',
  10: 'Polygon',
  11: 'MultiLineString',
  12: 'MultiPolygon',
  15: 'MultiPolygon',
  16: 'MultiPolygon',
};
const [HAS_Z, HAS_M, HAS_SRID] = [0x80000000, 0x40000000, 0x20000000];
/** A chord over this angle is within a hundred-thousandth of the radius of its arc. */
const ARC_STEP = Math.PI / 360;

/** Throws a plain error for damage, which the reader of the file names. */
export function parseWkb(bytes: Uint8Array): Geometry {
  const view = dataViewOf(bytes);
  let at = 0;
  const take = (size: number): number => {
    at += size;
    return at - size;
  };
  function geometry(depth: number): Geometry {
    if (depth > DEEPEST_COLLECTION) throw new Error('a geometry nests too deep');
    const isLittle = view.getUint8(take(1)) === 1;
    const word = (): number => view.getUint32(take(4), isLittle);
    const code = word();
    const [kind, thousands] = [(code & 0xffff) % 1000, Math.floor((code & 0xffff) / 1000)];
    const axes = 2 + Math.ceil(thousands / 2) + Number((code & HAS_Z) !== 0) + Number((code & HAS_M) !== 0);
    if (code & HAS_SRID) word();
    const listOf = <T>(item: () => T): T[] => {
      const items = [];
      for (let left = word(); left > 0; left--) items.push(item());
      return items;
    };
    const position = (): Position => {
      const start = take(8 * axes);
      return [view.getFloat64(start, isLittle), view.getFloat64(start + 8, isLittle)];
    };
    const members = (): unknown[] => listOf(() => geometry(depth + 1).coordinates);
    if (kind === 1) return { type: 'Point', coordinates: position().filter((value) => !Number.isNaN(value)) };
    if (kind === 2) return { type: 'LineString', coordinates: listOf(position) };
    if (kind === 3 || kind === 17) return { type: 'Polygon', coordinates: listOf(() => listOf(position)) };
    if (kind === 7) return { type: 'GeometryCollection', geometries: listOf(() => geometry(depth + 1)) };
    if (kind === 8) return { type: 'LineString', coordinates: chordsOf(listOf(position)) };
    if (kind === 9) return { type: 'LineString', coordinates: members().flat() };
    if (kind in COLLECTIONS) return { type: COLLECTIONS[kind], coordinates: members() };
    throw new Error(`geometry type ${code} is unknown`);
  }
  return geometry(0);
}

/** A string of arcs, each given by its ends and a point between them. */
function chordsOf(points: readonly Position[]): Position[] {
  const line = points.slice(0, 1);
  for (let at = 2; at < points.length; at += 2)
    line.push(...alongArc(points[at - 2], points[at - 1], points[at]), points[at]);
  return line;
}

function alongArc([x, y]: Position, middle: Position, end: Position): Position[] {
  const [bx, by, cx, cy] = [middle[0] - x, middle[1] - y, end[0] - x, end[1] - y];
  const [turn, b, c] = [2 * (bx * cy - by * cx), bx * bx + by * by, cx * cx + cy * cy];
  const isCircle = c === 0;
  if (!isCircle && Math.abs(turn) <= 1e-9 * c) return [middle];
  const [ox, oy] = isCircle ? [bx / 2, by / 2] : [(cy * b - by * c) / turn, (bx * c - cx * b) / turn];
  const from = Math.atan2(-oy, -ox);
  const direction = turn < 0 ? -1 : 1;
  const sweep = (direction * (Math.atan2(cy - oy, cx - ox) - from) + 2 * Math.PI) % (2 * Math.PI);
  const angle = isCircle ? 2 * Math.PI : sweep;
  const [radius, steps] = [Math.hypot(ox, oy), Math.ceil(angle / ARC_STEP)];
  return Array.from({ length: steps - 1 }, (_, step) => {
    const towards = from + (direction * angle * (step + 1)) / steps;
    return [x + ox + radius * Math.cos(towards), y + oy + radius * Math.sin(towards)];
  });
}
