// From the polygon options to shapes in the CRS of the points.
import type { ByteContext } from '../../base/bytes/options.ts';
import { badOption, PointbinError } from '../../base/errors.ts';
import { plural } from '../../base/format.ts';
import type { Crs } from '../../crs/crs.ts';
import { toCrs } from '../../crs/parse.ts';
import { describeCrs, isGeographic, isPlaced, sameCrs } from '../../crs/resolve.ts';
import { type Box, describeBox, isEmptyBox, overlaps } from '../box.ts';
import { attributeTest } from '../features/condition.ts';
import { attributeNames, type Feature, type Layer } from '../features/layer.ts';
import { givenFeatures } from '../features/read.ts';
import { joinShapes, type Shape, shapeBox, shapeOf } from '../features/shape.ts';
import type { Polygon } from './edges.ts';
import type { PolygonOptions } from './options.ts';
import { polygonOf, touchesPolygon } from './polygon.ts';

/** Where the points are. A `Cloud` is one. */
export interface Whereabouts {
  readonly crs: Crs | null;
  readonly bounds: Box | null;
}

export interface PlacedFeatures {
  /** With only the chosen features. Its CRS is the one that they were taken to be in, if that is known. */
  readonly layer: Layer;
  /** One for each feature, in the CRS of the points. */
  readonly shapes: readonly Shape[];
  /** What to check if they select nothing. */
  readonly advice: string;
}

/** The union of the chosen features. It warns if that misses the points. */
export async function loadPolygon(
  options: PolygonOptions,
  points: Whereabouts,
  context: ByteContext,
): Promise<Polygon | undefined> {
  if (options.polygon === undefined) return undefined;
  const { layer, shapes, advice } = await placeFeatures(options, points, context);
  const { polygonBuffer = 0 } = options;
  requireLength(polygonBuffer, 'polygonBuffer', points.crs);
  const polygon = { ...polygonOf(joinShapes(shapes), layer.name, polygonBuffer), advice };
  const { bounds } = points;
  if (bounds && !isEmptyBox(bounds) && !touchesPolygon(polygon, bounds)) context.warn(whyMissed(polygon, bounds));
  return polygon;
}

export function whyMissed({ box, advice }: Pick<Polygon, 'box' | 'advice'>, bounds: Box): string {
  return `the polygon (${describeBox(box)}) misses the points (${describeBox(bounds)}); ${advice}`;
}

/** Refuses a distance that is metres meant and degrees used. */
export function requireLength(distance: number, option: string, crs: Crs | null): void {
  if (Math.abs(distance) < 1 || !isGeographic(crs)) return;
  throw badOption(`\`${option}\` is in the units of the points, which are degrees; reproject them with \`crs: 'utm'\``);
}

export async function placeFeatures(
  options: PolygonOptions,
  points: Whereabouts,
  context: ByteContext,
): Promise<PlacedFeatures> {
  const whole = await givenFeatures(options.polygon as string | object, '`polygon`', context);
  const { name } = whole;
  const features = options.polygonWhere === undefined ? whole.features : chosen(whole, options.polygonWhere);
  const shapes = features.map(({ geometry }) => shapeOf(geometry, name));
  const box = shapeBox(joinShapes(shapes));
  const stated = options.polygonCrs === undefined ? whole.crs : toCrs(options.polygonCrs);
  const crs = stated ?? (whole.presumesDegrees && meansDegrees(box, points) ? toCrs('EPSG:4326') : null);
  const placed = { layer: { ...whole, features, crs }, shapes, advice: adviceFor(name, crs, box, points.crs) };
  if (!crs || !points.crs || !isPlaced(crs) || !isPlaced(points.crs) || sameCrs(crs, points.crs)) return placed;
  const { shapeMover } = await import('../features/reproject.ts');
  return { ...placed, shapes: shapes.map(await shapeMover(crs, points.crs, name, context.warn)) };
}

function chosen(layer: Layer, where: string): Feature[] {
  const columns = attributeNames(layer);
  if (columns.length === 0) throw badOption(`${layer.name}: has no attributes for \`polygonWhere\` to test`);
  const passes = attributeTest(where, columns, '`polygonWhere`');
  const features = layer.features.filter(({ properties }) => passes(properties));
  if (features.length > 0) return features;
  const column = columns.find((any) => where.toLowerCase().includes(any.toLowerCase())) ?? columns[0];
  const values = [...new Set(layer.features.map(({ properties }) => JSON.stringify(properties[column] ?? null)))];
  const problem = `none of its ${plural(layer.features.length, 'feature')} passes \`polygonWhere\``;
  const examples = values.slice(0, 5).map((value) => value.slice(0, 40));
  throw new PointbinError(
    'NOT_FOUND',
    `${layer.name}: ${problem}; ${column} has values such as ${examples.join(', ')}`,
  );
}

function fitsDegrees({ min, max }: Box): boolean {
  return min[0] >= -180 && max[0] <= 360 && min[1] >= -90 && max[1] <= 90;
}

/** Small numbers are degrees, unless the points have such coordinates themselves. */
function meansDegrees(box: Box, { crs, bounds }: Whereabouts): boolean {
  return fitsDegrees(box) && isPlaced(crs) && !isGeographic(crs) && !(bounds && overlaps(box, bounds));
}

function adviceFor(name: string, crs: Crs | null, box: Box, target: Crs | null): string {
  if (!isPlaced(target) && (isPlaced(crs) || fitsDegrees(box))) {
    const where = crs ? `is in ${describeCrs(crs)}` : 'may be in degrees';
    return `${name} ${where}, and the points have no CRS to reproject it to; give theirs with \`inputCrs\``;
  }
  if (crs) {
    const order = isGeographic(crs) ? ', longitude first' : '';
    return `${name} was read as ${describeCrs(crs)}${order}; if that is wrong, give \`polygonCrs\``;
  }
  const example = fitsDegrees(box) && !isGeographic(target) ? "`polygonCrs: 'EPSG:4326'` for degrees" : '`polygonCrs`';
  return `${name} names no CRS, and was taken to be in that of the points; if it is not, give ${example}`;
}
