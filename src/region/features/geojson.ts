import { PointbinError, type Warn } from '../../base/errors.ts';
import { isObject } from '../../base/text-file.ts';
import type { Crs } from '../../crs/crs.ts';
import type { Feature, Layer } from './layer.ts';

const objectOr = (value: unknown): Record<string, unknown> => (isObject(value) ? value : {});

/** A collection, a feature or a bare geometry. */
export async function geoJsonLayer(root: unknown, name: string, warn: Warn): Promise<Layer> {
  if (!isObject(root) || typeof root.type !== 'string') {
    throw new PointbinError('BAD_DATA', `${name}: is not GeoJSON: it has no "type"`);
  }
  const listed = Array.isArray(root.features) ? root.features : [root];
  return {
    name,
    title: typeof root.name === 'string' ? root.name : undefined,
    features: listed.map(featureOf),
    crs: await crsOf(objectOr(root.crs), name, warn),
    presumesDegrees: true,
  };
}

function featureOf(item: unknown): Feature {
  const { properties, geometry = null, ...members } = objectOr(item);
  if (members.type !== 'Feature' && members.type !== undefined) return { properties: {}, geometry: item };
  const named = objectOr(properties);
  return {
    properties: members.id === undefined || 'id' in named ? named : { id: members.id, ...named },
    geometry,
    members,
  };
}

/** RFC 7946 dropped this member, but GDAL writes it for every CRS other than WGS 84. */
async function crsOf({ properties }: Record<string, unknown>, name: string, warn: Warn): Promise<Crs | null> {
  const { name: text, code } = objectOr(properties);
  const spelling = typeof code === 'number' ? `${code}` : text;
  if (typeof spelling !== 'string') return null;
  return (await import('../../crs/parse.ts')).crsOfFile(name, [spelling], warn);
}
