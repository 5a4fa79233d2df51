import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { decompress } from 'fzstd';
import { LARGEST_WHOLE_FILE } from '../../base/bytes/whole.ts';
import { PointbinError, type Warn } from '../../base/errors.ts';
import { isObject } from '../../base/text-file.ts';
import type { Crs } from '../../crs/crs.ts';
import { crsOfFile } from '../../crs/parse.ts';
import { asFormat, type Layer } from './layer.ts';
import { parseWkb } from './wkb.ts';

const MOST_ROWS = 2 ** 22;
const LIMITED = { maxOutputLength: LARGEST_WHOLE_FILE };
const COMPRESSORS = {
  GZIP: (page: Uint8Array) => gunzipSync(page, LIMITED),
  BROTLI: (page: Uint8Array) => brotliDecompressSync(page, LIMITED),
  ZSTD: (page: Uint8Array) => decompress(page),
};
const NATIVE_TYPES = ['Point', 'LineString', 'Polygon', 'MultiPoint', 'MultiLineString', 'MultiPolygon'];

export function geoParquetLayer(bytes: Uint8Array, name: string, warn: Warn): Promise<Layer> {
  return asFormat('Parquet file', name, async () => {
    const { parquetMetadata, parquetReadObjects } = await import('hyparquet');
    const file = new Uint8Array(bytes).buffer;
    const metadata = parquetMetadata(file, { geoparquet: false });
    if (metadata.num_rows > MOST_ROWS) throw new PointbinError('LIMIT', `${name}: has over ${MOST_ROWS} features`);
    const geo = JSON.parse(metadata.key_value_metadata?.find(({ key }) => key === 'geo')?.value ?? 'null');
    if (!geo) {
      const remedy = 'write it with "ogr2ogr -f Parquet" or "pdal tindex"';
      throw new PointbinError('UNSUPPORTED', `${name}: is Parquet, but not GeoParquet; ${remedy}`);
    }
    const { encoding, crs, covering } = geo.columns[geo.primary_column];
    const boxes = covering?.bbox?.xmin?.[0];
    const asItIs = (wkb: Uint8Array): Uint8Array => wkb;
    const parsers = { geometryFromBytes: asItIs, geographyFromBytes: asItIs } as never;
    const options = { file, metadata, compressors: COMPRESSORS, geoparquet: false, utf8: false, parsers };
    const features = (await parquetReadObjects(options)).map(({ [geo.primary_column]: stored, ...others }) => ({
      properties: Object.fromEntries(
        Object.entries(others).flatMap(([key, value]) => (key === boxes ? [] : [[key, plain(value)]])),
      ),
      geometry: stored ? geometryOf(stored, encoding) : null,
    }));
    return { name, features, crs: crsOf(crs, name, warn) };
  });
}

/** As JSON could hold it. */
function plain(value: unknown): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`;
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Uint8Array) return Buffer.from(value).toString();
  if (Array.isArray(value)) return value.map(plain);
  if (isObject(value)) return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, plain(inner)]));
  return value ?? null;
}

function geometryOf(stored: unknown, encoding: string): object {
  if (encoding === 'WKB') return parseWkb(stored as Uint8Array);
  const positions = (item: unknown): unknown =>
    isObject(item) ? [item.x, item.y] : (item as unknown[]).map(positions);
  return { type: NATIVE_TYPES.find((type) => type.toLowerCase() === encoding), coordinates: positions(stored) };
}

/** From PROJJSON. Left out it means WGS 84, and null means that it is not known. */
function crsOf(crs: unknown, name: string, warn: Warn): Crs | null {
  if (crs === null) return null;
  if (!isObject(crs)) return crsOfFile(name, [`${crs ?? 'OGC:CRS84'}`], warn);
  const [horizontal] = Array.isArray(crs.components) ? crs.components : [crs.source_crs ?? crs];
  const id = horizontal.id ?? horizontal.ids?.[0];
  return crsOfFile(name, [id ? `${id.authority}:${id.code}` : JSON.stringify(crs)], warn);
}
