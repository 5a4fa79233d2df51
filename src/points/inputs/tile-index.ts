// A tile index: features that each name a tile. Ours, PDAL's, or STAC items, as in QGIS's virtual point clouds.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { decodedPath, encodedPath, resolveLocation, urlBeside } from '../../base/bytes/location.ts';
import type { ByteContext } from '../../base/bytes/options.ts';
import { PointbinError } from '../../base/errors.ts';
import { isObject } from '../../base/text-file.ts';
import type { Crs } from '../../crs/crs.ts';
import { crsOfFile, toCrs } from '../../crs/parse.ts';
import { type Box, flatBox, grownBox, isEmptyBox } from '../../region/box.ts';
import type { Attributes, Feature, Layer } from '../../region/features/layer.ts';
import { readFeatures } from '../../region/features/read.ts';
import { shapeBox, shapeOf } from '../../region/features/shape.ts';
import type { Footprint, Indexed } from './entry.ts';

export interface IndexedTile {
  readonly location: string | URL;
  readonly indexed?: Indexed;
  readonly footprint?: Footprint;
}

const LOCATION_COLUMNS = /^(location|url|href|uri|path|file_?(name|path|url)?|download_?(url|link)?)$/i;
const TILE_NAME = /(\.la[sz]|\.copc|\bept\.json)(\?|$)/i;
/** PDAL smooths an outline, which cuts corners off it. A box is out only by its reprojection. */
const [OUTLINE_MARGIN, BOX_MARGIN] = [0.05, 0.005];
/** A shapefile cuts longer text short. */
const LONGEST_DBF_TEXT = 254;

/** Undefined for a file that has an ending of an index, and is something else. */
export async function readTileIndex(index: string | URL, context: ByteContext): Promise<IndexedTile[] | undefined> {
  const layer = await readFeatures(index, context).catch((error) => {
    const isOther =
      /\.(json|zip)$/i.test(index instanceof URL ? index.pathname : index) && error.code === 'UNSUPPORTED';
    if (!isOther) throw error;
  });
  if (!layer) return undefined;
  const { name, features } = layer;
  if (features.length === 0) throw new PointbinError('NOT_FOUND', `${name}: lists no tiles`);
  if (layer.isPartial)
    context.warn(`${name}: is one page of a longer list; ask for a higher limit, or tiles are missed`);
  const systems = new Map<unknown, Crs | null>();
  const crsOf = (text: unknown): Crs | null => {
    if (!systems.has(text)) systems.set(text, typeof text === 'string' ? crsOfFile(name, [text], context.warn) : null);
    return systems.get(text) ?? null;
  };
  return features.map((feature, at) => {
    const asset = assetOf(feature);
    const given = asset ? asset.href : locationIn(feature.properties);
    if (typeof given !== 'string' || given === '') {
      const remedy = 'give a point cloud, or a tile index from pointbin index or pdal tindex';
      throw new PointbinError('BAD_DATA', `${name}: feature ${at + 1} has no "location"; ${remedy}`);
    }
    const location = locate(given, index, name);
    const { count, corners, srs } = asset
      ? stacClaims({ ...feature.properties, ...asset })
      : ownClaims(feature.properties);
    if (Number.isSafeInteger(count) && (count as number) > 0 && isExtent(corners)) {
      const bounds: Box = { min: [corners[0], corners[1], corners[2]], max: [corners[3], corners[4], corners[5]] };
      return { location, indexed: { count: count as number, bounds, crs: crsOf(srs) } };
    }
    const tileCrs = typeof srs === 'string' && srs.length !== LONGEST_DBF_TEXT ? crsOf(srs) : null;
    return { location, footprint: footprintOf(feature, layer, tileCrs) };
  });
}

function locationIn(properties: Attributes): unknown {
  const texts = Object.entries(properties).filter(([, value]) => typeof value === 'string') as [string, string][];
  const tiles = texts.filter(([, value]) => TILE_NAME.test(value));
  // A survey's index often has both a bare name and a link.
  const [, best] =
    tiles.find(([, value]) => value.includes('://')) ??
    [...tiles, ...texts].find(([key]) => LOCATION_COLUMNS.test(key)) ??
    tiles[0] ??
    [];
  return properties.location ?? best;
}

/** The points of a STAC item, and not its overview or thumbnail. */
function assetOf({ members, properties }: Feature): Attributes | undefined {
  const assets = members?.assets ?? properties.assets;
  if (!isObject(assets)) return undefined;
  const hasRole = (key: string, { roles }: Attributes, role: string): boolean =>
    key === role || (Array.isArray(roles) && roles.includes(role));
  const candidates = Object.entries(assets).filter(
    (pair): pair is [string, Attributes] => isObject(pair[1]) && !hasRole(pair[0], pair[1], 'overview'),
  );
  const rank = ([key, asset]: [string, Attributes]): number =>
    2 * Number(TILE_NAME.test(`${asset.href}`)) + Number(hasRole(key, asset, 'data'));
  return candidates.filter((pair) => rank(pair) > 0).sort((a, b) => rank(b) - rank(a))[0]?.[1];
}

interface Claims {
  readonly count: unknown;
  readonly corners: unknown;
  readonly srs: unknown;
}

function ownClaims({ count, srs, xmin, ymin, zmin, xmax, ymax, zmax }: Attributes): Claims {
  return { count, corners: [xmin, ymin, zmin, xmax, ymax, zmax], srs };
}

/** Without a CRS, the tile's header has to be asked. */
function stacClaims(item: Attributes): Claims {
  const code = item['proj:epsg'];
  const srs = item['proj:wkt2'] || item['proj:code'] || (typeof code === 'number' ? `EPSG:${code}` : undefined);
  return { count: srs ? item['pc:count'] : undefined, corners: item['proj:bbox'], srs };
}

/** An index that was made from headers has their zeros too. */
function isExtent(corners: unknown): corners is number[] {
  if (!Array.isArray(corners) || corners.length !== 6 || !corners.every(Number.isFinite)) return false;
  return corners[0] <= corners[3] && corners[1] <= corners[4] && [0, 1, 3, 4].some((at) => corners[at] !== 0);
}

function footprintOf({ geometry }: Feature, layer: Layer, tileCrs: Crs | null): Footprint | undefined {
  const shape = shapeOf(geometry, layer.name);
  const box = shapeBox(shape);
  const [[west, south], [east, north]] = [box.min, box.max];
  if (isEmptyBox(box) || west === east || south === north) return undefined;
  const isBox = shape.polygons.flat(2).length <= 10;
  const margin = (isBox ? BOX_MARGIN : OUTLINE_MARGIN) * Math.max(east - west, north - south);
  const isInDegrees = layer.presumesDegrees && west >= -180 && east <= 180 && south >= -90 && north <= 90;
  const crs = layer.crs ?? (isInDegrees ? toCrs('EPSG:4326') : null);
  return { box: grownBox(flatBox(west, south, east, north), margin), crs, tileCrs };
}

/** A relative path starts at the index; or, as PDAL writes it, at the working folder. */
function locate(given: string, index: string | URL, name: string): string | URL {
  const text = given.replace(/^\/vsis3\//, 's3://').replace(/^(\/vsicurl\/|ept:\/\/)(?=https?:)/, '');
  const location = resolveLocation(text);
  if (location instanceof URL) return location;
  if (index instanceof URL) {
    if (location !== text) throw new PointbinError('BAD_DATA', `${name}: is on a server, and cannot name a local file`);
    const [path, query = ''] = text.replaceAll('\\', '/').split(/(?=\?)/);
    return urlBeside(index, encodedPath(decodedPath(path)).replace(/^\/+/, '/') + query);
  }
  if (isAbsolute(location)) return location;
  const beside = join(dirname(index), location);
  const choices = [beside, beside.replaceAll('\\', '/'), decodedPath(beside), location];
  return choices.find(existsSync) ?? beside;
}
