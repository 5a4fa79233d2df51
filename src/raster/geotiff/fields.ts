import { version } from '../../base/version.ts';
import { encodeGeoKeys, KEY } from '../../crs/geokey-directory.ts';
import { crsToGeoKeys } from '../../crs/resolve.ts';
import { INT32_NULL } from '../cell-type.ts';
import type { Raster } from '../raster.ts';
import type { BandStatistics } from './band-statistics.ts';
import type { Fields } from './encode-directory.ts';
import { encodeMetadata } from './gdal-metadata.ts';
import { describeRaster } from './own-metadata.ts';
import type { StoredTiles, TileLayout } from './store-tiles.ts';
import {
  BIG,
  COMPRESSION,
  type Flavour,
  PREDICTOR,
  RASTER_TYPE,
  SAMPLE_FORMAT,
  SEPARATE_PLANES,
  SUBFILE,
  TAG,
} from './tags.ts';
import { CELL_BYTES } from './tile-encoder.ts';

const BLACK_IS_ZERO = 1;

/** Where on the earth the raster is. Without a CRS there are no GeoKeys, which GDAL would take for a local system. */
export function placeFields({ region, crs }: Raster): Fields {
  const fields: Fields = {
    [TAG.pixelScale]: Float64Array.of(region.xresolution, region.yresolution, 0),
    [TAG.tiepoints]: Float64Array.of(0, 0, 0, region.west, region.north, 0),
  };
  if (!crs) return fields;
  const { directory, doubles, text } = encodeGeoKeys({ ...crsToGeoKeys(crs), [KEY.rasterType]: RASTER_TYPE.area });
  fields[TAG.geoKeys] = directory;
  if (doubles.length > 0) fields[TAG.geoDoubles] = doubles;
  if (text) fields[TAG.geoAscii] = text;
  return fields;
}

/** The names, statistics and origin of the bands. */
export function metadataFields({ raster, planes, type }: TileLayout, statistics: readonly BandStatistics[]): Fields {
  const cells = raster.region.rows * raster.region.cols;
  const figures = statistics.flatMap((band, sample) => band.items(sample, cells));
  return {
    [TAG.software]: `pointbin ${version()}`,
    [TAG.gdalMetadata]: encodeMetadata([...describeRaster(raster, planes, type), ...figures]),
  };
}

/** How the cells of the full image (0) or an overview are stored. */
export function imageFields(
  { images, planes, type, isPlain }: TileLayout,
  image: number,
  { indexes, hasNodata }: StoredTiles,
  flavour: Flavour,
): Fields {
  const { rows, cols, tileRows, tileCols } = images[image];
  const index = indexes[image];
  const isInteger = type === 'int32';
  const perPlane = (value: number): Uint16Array => new Uint16Array(planes.length).fill(value);
  const wideOffsets = (): BigUint64Array =>
    new BigUint64Array(index.offsets.length).map((_, i) => BigInt(index.offsets[i]));
  const fields: Fields = {
    [TAG.subfileType]: Uint32Array.of(image > 0 ? SUBFILE.overview : 0),
    [TAG.width]: Uint32Array.of(cols),
    [TAG.height]: Uint32Array.of(rows),
    [TAG.bitsPerSample]: perPlane(8 * CELL_BYTES[type]),
    [TAG.compression]: Uint16Array.of(isPlain ? COMPRESSION.none : COMPRESSION.deflate),
    [TAG.photometric]: Uint16Array.of(BLACK_IS_ZERO),
    [TAG.samplesPerPixel]: Uint16Array.of(planes.length),
    [TAG.planarConfiguration]: Uint16Array.of(planes.length > 1 ? SEPARATE_PLANES : 1),
    [TAG.tileWidth]: Uint16Array.of(tileCols),
    [TAG.tileHeight]: Uint16Array.of(tileRows),
    [TAG.tileOffsets]: flavour === BIG ? wideOffsets() : new Uint32Array(index.offsets),
    [TAG.tileByteCounts]: index.sizes,
    [TAG.sampleFormat]: perPlane(isInteger ? SAMPLE_FORMAT.signed : SAMPLE_FORMAT.float),
  };
  if (hasNodata) fields[TAG.gdalNodata] = isInteger ? String(INT32_NULL) : 'nan';
  if (!isPlain) fields[TAG.predictor] = Uint16Array.of(isInteger ? PREDICTOR.horizontal : PREDICTOR.floatingPoint);
  if (planes.length > 1) fields[TAG.extraSamples] = new Uint16Array(planes.length - 1);
  return fields;
}
