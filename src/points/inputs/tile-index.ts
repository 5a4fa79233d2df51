// A tile index: GeoJSON whose features each name a tile. See docs/large-jobs.md.
import { dirname, isAbsolute, join } from 'node:path';
import { resolveLocation } from '../../base/bytes/location.ts';
import { PointbinError, type Warn } from '../../base/errors.ts';
import { isObject, parseJson, readTextFile } from '../../base/text-file.ts';
import type { Crs } from '../../crs/crs.ts';
import { crsOfFile } from '../../crs/parse.ts';
import type { Box } from '../../region/box.ts';

/** What an index says of a tile, in the tile's own CRS. */
export interface Indexed {
  readonly count: number;
  readonly bounds: Box;
  readonly crs: Crs | null;
}

export interface IndexedTile {
  readonly location: string | URL;
  /** Absent in the index of another program, which only lists its tiles. */
  readonly indexed?: Indexed;
}

/** Undefined for JSON that is not a collection of features. */
export function readTileIndex(path: string, warn: Warn): IndexedTile[] | undefined {
  const root = parseJson(readTextFile(path), path);
  if (!isObject(root) || root.type !== 'FeatureCollection' || !Array.isArray(root.features)) return undefined;
  const systems = new Map<unknown, Crs | null>();
  return root.features.map((feature, at) => {
    const { location, count, srs, xmin, ymin, zmin, xmax, ymax, zmax } = { ...feature?.properties };
    if (typeof location !== 'string') {
      const remedy = 'give a point cloud, or a tile index from pointbin index';
      throw new PointbinError('BAD_DATA', `${path}: feature ${at + 1} has no "location"; ${remedy}`);
    }
    const resolved = resolveLocation(location);
    const tile = {
      location: resolved instanceof URL || isAbsolute(resolved) ? resolved : join(dirname(path), resolved),
    };
    if (![count, xmin, ymin, zmin, xmax, ymax, zmax].every(Number.isFinite)) return tile;
    if (!systems.has(srs)) systems.set(srs, typeof srs === 'string' ? crsOfFile(path, [srs], warn) : null);
    const bounds: Box = { min: [xmin, ymin, zmin], max: [xmax, ymax, zmax] };
    return { ...tile, indexed: { count, bounds, crs: systems.get(srs) ?? null } };
  });
}
