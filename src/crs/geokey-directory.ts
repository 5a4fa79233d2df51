// The three records in which GeoTIFF and LAS files keep GeoKeys.
import type { GeoKeys } from './crs.ts';

export const KEY = {
  model: 1024,
  rasterType: 1025,
  citation: 1026,
  geographic: 2048,
  geographicCitation: 2049,
  datum: 2050,
  meridian: 2051,
  ellipsoidUnit: 2052,
  angleUnit: 2054,
  ellipsoid: 2056,
  radius: 2057,
  polarRadius: 2058,
  inverseFlattening: 2059,
  meridianLongitude: 2061,
  shift: 2062,
  projected: 3072,
  projectedCitation: 3073,
  conversion: 3074,
  method: 3075,
  lengthUnit: 3076,
  lengthUnitSize: 3077,
  vertical: 4096,
  verticalCitation: 4097,
  verticalDatum: 4098,
  verticalUnit: 4099,
} as const;

export const MODEL = { projected: 1, geographic: 2 } as const;
export const USER_DEFINED = 32767;
/** Starts a citation that holds WKT, for a projection that has no GeoKeys. */
export const WKT_CITATION = 'ESRI PE String = ';

export const DIRECTORY_TAG = 34735;
export const DOUBLES_TAG = 34736;
export const TEXT_TAG = 34737;

export interface GeoKeyRecords {
  readonly directory: ArrayLike<number>;
  readonly doubles: ArrayLike<number>;
  readonly text: string;
}

export function decodeGeoKeys({ directory, doubles, text }: GeoKeyRecords): GeoKeys {
  const keys: GeoKeys = {};
  for (let at = 4; at + 4 <= directory.length; at += 4) {
    const [key, place, count, value] = Array.from({ length: 4 }, (_, field) => directory[at + field]);
    if (key === 0) continue;
    if (place === 0) keys[key] = value;
    if (place === TEXT_TAG) keys[key] = text.slice(value, value + count).replace(/[|\0]$/, '');
    if (place === DOUBLES_TAG && count > 0 && count <= 7 && value + count <= doubles.length) {
      keys[key] = Array.from({ length: count }, (_, index) => doubles[value + index]);
    }
  }
  return keys;
}

/** A number is a code, and an array holds doubles. */
export function encodeGeoKeys(keys: GeoKeys): { directory: Uint16Array; doubles: Float64Array; text: string } {
  // GDAL passes over the vertical keys of a raster unless it is GeoTIFF 1.1. LAS prescribes 1.0.
  const minorRevision = KEY.rasterType in keys && KEY.vertical in keys ? 1 : 0;
  const directory = [1, 1, minorRevision, Object.keys(keys).length];
  const doubles: number[] = [];
  let text = '';
  for (const [key, value] of Object.entries(keys)) {
    if (typeof value === 'number') directory.push(+key, 0, 1, value);
    else if (typeof value === 'string') {
      const plain = `${value.replace(/[^ -{}~]/g, ' ')}|`;
      directory.push(+key, TEXT_TAG, plain.length, text.length);
      text += plain;
    } else {
      directory.push(+key, DOUBLES_TAG, value.length, doubles.length);
      doubles.push(...value);
    }
  }
  return { directory: Uint16Array.from(directory), doubles: Float64Array.from(doubles), text };
}
