// What the writers of features share.
import type { Crs } from '../../crs/crs.ts';
import { geoJsonCrs } from '../../crs/resolve.ts';
import type { Outline, Rings } from './shape.ts';

/** Polygons with typed attributes. */
export interface FeatureTable {
  readonly title: string;
  readonly crs: Crs | null;
  readonly columns: readonly { readonly name: string; readonly type: 'text' | 'integer' | 'real' }[];
  readonly features: readonly { readonly values: readonly (string | number | null)[]; readonly polygons: Rings[] }[];
}

const [WKB_POLYGON, WKB_MULTIPOLYGON] = [3, 6];

/** A collection with a feature on each line. */
export function* geoJsonText(features: Iterable<object>, crs: Crs | null): Generator<string> {
  yield `{"type":"FeatureCollection",${geoJsonCrs(crs)}"features":[`;
  let separator = '';
  for (const feature of features) {
    yield `${separator}\n${JSON.stringify({ type: 'Feature', ...feature })}`;
    separator = ',';
  }
  yield '\n]}\n';
}

function closed(ring: Outline): number[][] {
  const vertices = Array.from({ length: ring.length / 2 }, (_, at) => ring.slice(2 * at, 2 * at + 2));
  return [...vertices, vertices[0]];
}

/** `polygons` have rings whose ends are not repeated. */
export function geometryOfPolygons(polygons: readonly Rings[]): object | null {
  const parts = polygons.map((rings) => rings.map(closed));
  if (parts.length === 0) return null;
  return parts.length === 1 ? { type: 'Polygon', coordinates: parts[0] } : { type: 'MultiPolygon', coordinates: parts };
}

/** Always a multipolygon, so that a layer has one type. */
export function wkbOfPolygons(polygons: readonly Rings[]): Uint8Array {
  const word = (value: number): Buffer => Buffer.from(Uint32Array.of(value).buffer);
  const head = (type: number, count: number): Buffer[] => [Buffer.of(1), word(type), word(count)];
  const ring = (vertices: number[][]): Buffer[] => [
    word(vertices.length),
    Buffer.from(Float64Array.from(vertices.flat()).buffer),
  ];
  const parts = polygons.flatMap((rings) => [...head(WKB_POLYGON, rings.length), ...rings.map(closed).flatMap(ring)]);
  return Buffer.concat([...head(WKB_MULTIPOLYGON, polygons.length), ...parts]);
}
