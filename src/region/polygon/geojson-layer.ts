// GeoJSON files, which stand in for GRASS's vector maps.
import { PointbinError, type Warn } from '../../base/errors.ts';
import { parseJson, readTextFile } from '../../base/text-file.ts';
import type { Crs } from '../../crs/crs.ts';
import { type Box, NOWHERE, unionOf } from '../box.ts';

export interface Feature {
  /** Its `cat` is its position from 1, unless the file gives one. */
  readonly properties: Readonly<Record<string, unknown>>;
  readonly geometry: unknown;
}

export interface VectorLayer {
  readonly path: string;
  readonly name: string | undefined;
  readonly features: readonly Feature[];
  /** Only what a `crs` member says: files without one hold projected coordinates as often as degrees. */
  readonly crs: Crs | null;
}

type Members = Readonly<Record<string, unknown>>;

function membersOf(value: unknown): Members {
  return typeof value === 'object' && value !== null ? (value as Members) : {};
}

async function crsOf(root: Members, path: string, warn: Warn): Promise<Crs | null> {
  const { name } = membersOf(membersOf(root.crs).properties);
  if (typeof name !== 'string') return null;
  try {
    return await (await import('../../crs/parse.ts')).parseCrs(name);
  } catch (error) {
    if (!(error instanceof PointbinError)) throw error;
    warn(`${path}: its CRS is ignored: ${error.message}`);
    return null;
  }
}

export async function readLayer(path: string, warn: Warn): Promise<VectorLayer> {
  const root = membersOf(parseJson(readTextFile(path), path));
  if (typeof root.type !== 'string') throw new PointbinError('BAD_DATA', `${path}: is not GeoJSON: it has no "type"`);
  const listed = Array.isArray(root.features) ? root.features : [root.type === 'Feature' ? root : { geometry: root }];
  const features = listed.map(membersOf).map(({ properties, geometry = null }, index) => ({
    properties: { cat: index + 1, ...membersOf(properties) },
    geometry,
  }));
  const name = typeof root.name === 'string' ? root.name : undefined;
  return { path, name, features, crs: await crsOf(root, path, warn) };
}

/** The extent of every vertex. One without a z is at 0. */
export function layerBounds({ features, path }: VectorLayer): Box {
  let bounds = NOWHERE;
  const pending = features.map(({ geometry }) => geometry);
  while (pending.length > 0) {
    const item = pending.pop();
    if (!Array.isArray(item)) {
      const { coordinates, geometries } = membersOf(item);
      if (coordinates ?? geometries) pending.push(coordinates ?? geometries);
    } else if (item.every((part) => typeof part === 'object')) {
      for (const part of item) pending.push(part);
    } else {
      const vertex = [item[0], item[1], item[2] ?? 0] as const;
      if (!vertex.every(Number.isFinite))
        throw new PointbinError('BAD_DATA', `${path}: has a vertex that is not [x, y]`);
      bounds = unionOf(bounds, { min: vertex, max: vertex });
    }
  }
  return bounds;
}
