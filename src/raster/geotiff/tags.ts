/** The TIFF, GeoTIFF and GDAL tags that we write or read. */
export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  planarConfiguration: 284,
  software: 305,
  predictor: 317,
  colorMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  pixelScale: 33550,
  tiepoints: 33922,
  transformation: 34264,
  geoKeys: 34735,
  geoDoubles: 34736,
  geoAscii: 34737,
  gdalMetadata: 42112,
  gdalNodata: 42113,
  lercParameters: 50674,
} as const;

export const FIELD_TYPE = { byte: 1, ascii: 2, short: 3, long: 4, float: 11, double: 12, long8: 16 } as const;
export const SUBFILE = { overview: 1, mask: 4 } as const;
export const COMPRESSION = {
  none: 1,
  lzw: 5,
  jpeg: 7,
  deflate: 8,
  packBits: 32773,
  oldDeflate: 32946,
  lerc: 34887,
  lzma: 34925,
  zstd: 50000,
  webp: 50001,
} as const;
export const PHOTOMETRIC = { blackIsZero: 1, rgb: 2, yCbCr: 6 } as const;
export const EXTRA_SAMPLE = { unspecified: 0, premultipliedAlpha: 1, alpha: 2 } as const;
export const PREDICTOR = { none: 1, horizontal: 2, floatingPoint: 3 } as const;
export const SAMPLE_FORMAT = { unsigned: 1, signed: 2, float: 3, untyped: 4, complexInt: 5, complexFloat: 6 } as const;
export const SEPARATE_PLANES = 2;

/** Whether a tiepoint is a cell's corner or its centre. */
export const RASTER_TYPE = { area: 1, point: 2 } as const;

/** The sizes, in bytes, that tell classic TIFF from BigTIFF. */
export interface Flavour {
  readonly version: number;
  readonly header: number;
  /** Of an offset, and of a field's count and its inline value. */
  readonly word: number;
  /** Of a directory's count of fields. */
  readonly fieldCount: number;
  readonly field: number;
}

export const CLASSIC: Flavour = { version: 42, header: 8, word: 4, fieldCount: 2, field: 12 };
export const BIG: Flavour = { version: 43, header: 16, word: 8, fieldCount: 8, field: 20 };

export const LARGEST_CLASSIC_FILE = 2 ** 32 - 1;

export function isTiff(start: Uint8Array): boolean {
  return ['II*\0', 'II+\0', 'MM\0*', 'MM\0+'].includes(String.fromCharCode(...start.subarray(0, 4)));
}
