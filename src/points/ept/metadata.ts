// Reads ept.json.
import { PointbinError } from '../../base/errors.ts';
import { isObject } from '../../base/text-file.ts';
import { type Box, overlaps } from '../../region/box.ts';
import { standardName } from '../dimensions.ts';
import { CLOUD_FORMATS } from '../identify.ts';
import type { Octree } from '../octree.ts';
import { FIELD_SIZES, type Field, type FieldType, type RecordLayout, withUniqueNames } from '../records/layout.ts';

export const TILE_ENDINGS = { laszip: 'laz', binary: 'bin', zstandard: 'zst' } as const;

export interface EptMetadata extends Octree {
  readonly version: string | null;
  readonly dataType: keyof typeof TILE_ENDINGS;
  readonly gzipsHierarchy: boolean;
  readonly count: number | null;
  /** Rounded outwards from the true extent. */
  readonly bounds: Box;
  /** The records of binary and zstandard tiles. A laszip tile has its own. */
  readonly layout: RecordLayout;
  readonly epsg: number | undefined;
  /** WKT, or now and then a PROJ string. */
  readonly crsText: string | undefined;
}

const TYPE_PREFIXES = new Map([
  ['signed', 'int'],
  ['unsigned', 'uint'],
  ['float', 'float'],
  ['floating', 'float'],
]);

export function parseMetadata(json: Record<string, unknown>, name: string): EptMetadata {
  const bad = (key: string): PointbinError =>
    new PointbinError(
      'BAD_DATA',
      `${name}: "${key}" is missing or invalid; build the EPT again with Entwine 2 or later`,
    );
  if (!('schema' in json || 'dataType' in json)) {
    const remedy = `give ${CLOUD_FORMATS}, or a local tile index`;
    throw new PointbinError('UNSUPPORTED', `${name}: is JSON, but not the ept.json of an EPT cloud; ${remedy}`);
  }
  const { dataType, points, span = json.ticks, version } = json;
  const cube = boxOf(json.bounds);
  const layout = layoutOf(json.schema);
  if (typeof dataType !== 'string' || !Object.hasOwn(TILE_ENDINGS, dataType)) throw bad('dataType');
  if (!cube) throw bad('bounds');
  if (!layout) throw bad('schema');
  if (typeof span !== 'number' || !(span > 0)) throw bad('span');
  const steps = layout.fields
    .filter((field) => field.name === 'x' || field.name === 'y')
    .map(({ scale }) => scale ?? 0);
  const conforming = boxOf(json.boundsConforming);
  const width = cube.max[0] - cube.min[0];
  const { authority = 'EPSG', horizontal, wkt, wkt2 } = isObject(json.srs) ? json.srs : ({} as Record<string, unknown>);
  const code = typeof horizontal === 'object' ? 0 : Number(horizontal);
  return {
    cube,
    spacing: width / span,
    slack: Math.max(...steps.map(Math.abs), width * 1e-9),
    version: typeof version === 'string' ? version : null,
    dataType: dataType as EptMetadata['dataType'],
    gzipsHierarchy: json.hierarchyType === 'gzip',
    count: Number.isSafeInteger(points) && (points as number) > 0 ? (points as number) : null,
    bounds: conforming && isPossibleIn(conforming, cube) ? conforming : cube,
    layout,
    epsg: authority === 'EPSG' && code > 0 ? code : undefined,
    crsText: [wkt, wkt2].find((text): text is string => typeof text === 'string' && text.trim() !== ''),
  };
}

/** Whether the box can be the extent of points in the cube. Some writers leave it at zero. */
function isPossibleIn(box: Box, cube: Box): boolean {
  return overlaps(box, cube) && [0, 1].some((axis) => box.min[axis] < box.max[axis]);
}

function boxOf(value: unknown): Box | undefined {
  if (!Array.isArray(value) || value.length !== 6 || !value.every(Number.isFinite)) return undefined;
  const [west, south, bottom, east, north, top] = value;
  return west <= east && south <= north ? { min: [west, south, bottom], max: [east, north, top] } : undefined;
}

function layoutOf(schema: unknown): RecordLayout | undefined {
  if (!Array.isArray(schema)) return undefined;
  const fields: Field[] = [];
  let at = 0;
  for (const entry of schema) {
    const field = isObject(entry) ? fieldOf(entry, at) : undefined;
    if (!field) return undefined;
    fields.push(field);
    at += FIELD_SIZES[field.type];
  }
  const hasPosition = ['x', 'y', 'z'].every((axis) => fields.some((field) => field.name === axis));
  return hasPosition ? { recordLength: at, fields: withUniqueNames(fields) } : undefined;
}

function fieldOf({ name, type, size, scale, offset }: Record<string, unknown>, at: number): Field | undefined {
  if (typeof name !== 'string' || typeof type !== 'string' || typeof size !== 'number') return undefined;
  const fieldType = `${TYPE_PREFIXES.get(type)}${size * 8}`;
  const isOptionalNumber = (value: unknown): value is number | undefined =>
    value === undefined || Number.isFinite(value);
  if (!(fieldType in FIELD_SIZES) || !isOptionalNumber(scale) || !isOptionalNumber(offset)) return undefined;
  return { name: standardName(name) ?? name, type: fieldType as FieldType, at, scale, offset };
}
