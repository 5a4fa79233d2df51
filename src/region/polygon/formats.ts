import { type Rings, shapeOf } from '../features/shape.ts';

/** The polygons of a geometry, a feature or a collection. Points and lines enclose nothing and are passed over. */
export function parseGeoJson(value: unknown, name: string): Rings[] {
  return shapeOf(value, name).polygons;
}
