// Vector files, which stand in for GRASS's vector maps.
import { tmpdir } from 'node:os';
import { PointbinError, type Warn } from '../../base/errors.ts';
import type { Crs } from '../../crs/crs.ts';
import { type Box, NOWHERE, unionOf } from '../box.ts';
import type { Feature } from '../features/layer.ts';
import { readFeatures } from '../features/read.ts';

export type { Feature };

export interface VectorLayer {
  readonly path: string;
  readonly name: string | undefined;
  /** The `cat` of each is its position from 1, unless the file gives one. */
  readonly features: readonly Feature[];
  /** Only what the file says. */
  readonly crs: Crs | null;
}

export async function readLayer(path: string, warn: Warn): Promise<VectorLayer> {
  const { name, title, features, crs } = await readFeatures(path, { options: {}, warn, tmp: tmpdir() });
  const numbered = features.map(({ properties, geometry }, at) => ({
    properties: { cat: at + 1, ...properties },
    geometry,
  }));
  return { path: name, name: title, features: numbered, crs };
}

/** The extent of every vertex. One without a z is at 0. */
export function layerBounds({ features, path }: VectorLayer): Box {
  let bounds = NOWHERE;
  const pending = features.map(({ geometry }) => geometry);
  while (pending.length > 0) {
    const item = pending.pop();
    if (!Array.isArray(item)) {
      const { coordinates, geometries } = (item ?? {}) as Record<string, unknown>;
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
