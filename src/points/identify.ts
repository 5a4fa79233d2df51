// Tells what a file is from its first bytes.
import { startOfText } from '../base/encoding.ts';

/** How many bytes `identify` looks at. */
export const HEAD_BYTES = 1024;

export type CloudFormat = 'las' | 'spoc' | 'npy' | 'ept' | 'ply' | 'ptx' | 'e57' | 'parquet' | 'text';

/** A file that is not a point cloud that we read. */
export interface Foreign {
  /** What it is, to follow "is". */
  readonly what: string;
  readonly remedy: string;
  readonly isRaster?: boolean;
  /** It has lines of numbers, which a user who sets the text options may really want. */
  readonly isText?: boolean;
}

export const CLOUD_FORMATS = 'LAS, LAZ, COPC, EPT, SPOC, PLY, E57, PTX, PTS, Parquet, NumPy or delimited text';

const GIVE_CLOUD = `give a point cloud: ${CLOUD_FORMATS}`;
const UNPACK = 'unpack it first (only gzip is read as it is)';
const CONVERT = 'convert it to LAS, LAZ or text, with PDAL or CloudCompare for example';
const RASTER = {
  remedy: 'give points here; a raster goes with `like` or `baseRaster`, and "pointbin info" describes it',
  isRaster: true,
};

/** Patterns for the first bytes, read as Latin-1. The first match wins. Classes such as \p{Cc} are slow to build. */
const SIGNATURES: readonly (readonly [RegExp, CloudFormat | 'gzip' | Foreign])[] = [
  [/^LASF/, 'las'],
  [/^SPOC[^ -~\xa0-\xff]/i, 'spoc'],
  [/^\x93NUMPY/, 'npy'],
  [/^(\xef\xbb\xbf)?ply[ \t]*[\r\n]/i, 'ply'],
  [/^ASTM-E57/, 'e57'],
  [/^PAR1[^ -~\xa0-\xff]/, 'parquet'],
  [/^[^ -~\xa0-\xff]\x8b/, 'gzip'],
  [/^(\xef\xbb\xbf)?\s*\{\s*"/, 'ept'],
  [/^(II[*+]\0|MM\0[*+])/, { what: 'a TIFF raster', ...RASTER }],
  [/^\s*(ncols|nrows)\s+\d+\s+(ncols|nrows|xll)/i, { what: 'an ESRI ASCII raster', ...RASTER, isText: true }],
  [/^(?=.*\bnorth:)(?=.*\nrows:)(?=.*\ncols:)/is, { what: 'a GRASS ASCII grid', ...RASTER, isText: true }],
  [/^(# \.PCD|(#.*\s+)*(VERSION \S+\s+)?FIELDS .*\s+SIZE )/, { what: 'a PCD file', remedy: CONVERT, isText: true }],
  [
    /^(mtllib \S|(vn|vt|f) -?\d[\d./]* -?\d)|^v( +\S+){3}\s+v /m,
    { what: 'a Wavefront OBJ mesh', remedy: CONVERT, isText: true },
  ],
  [/^(ST)?C?N?OFF\s+(#.*\s+)*\d+ +\d+/, { what: 'an OFF mesh', remedy: CONVERT, isText: true }],
  [/^\s*solid\b.*\s+facet /, { what: 'an STL mesh', remedy: CONVERT, isText: true }],
  [/^# vtk DataFile/, { what: 'a VTK file', remedy: CONVERT, isText: true }],
  [/^(# Bundle file|NVM_V3)/, { what: 'a Bundler or VisualSFM reconstruction', remedy: CONVERT, isText: true }],
  [/^(\xef\xbb\xbf)?\s*(0\s+SECTION|999\r?\n.*\s+0\s+SECTION)\s/, { what: 'a DXF drawing', remedy: CONVERT }],
  [/^(PTG\0|PTG index file)/, { what: 'a Leica PTG scan', remedy: 'export it as E57 or PTX' }],
  [/^\*?(11|41)[\d.]{4}[+-]\w{8}/, { what: 'a Leica GSI file', remedy: 'export its coordinates as CSV' }],
  [/^\$G[A-Z]{4},/m, { what: 'an NMEA log', remedy: 'convert it to CSV, with GPSBabel for example', isText: true }],
  [/^DSAA\s/, { what: 'a Surfer ASCII grid', ...RASTER, isText: true }],
  [/^PARE[^ -~]/, { what: 'an encrypted Parquet file', remedy: 'decrypt it first' }],
  [/^ARROW1\0/, { what: 'an Arrow (Feather) file', remedy: 'save it as Parquet' }],
  [/^ZLAS/i, { what: 'an Esri zLAS file', remedy: "convert it to LAS with Esri's EzLAS" }],
  [/^LASX/, { what: 'a LAX spatial index', remedy: 'give the LAS or LAZ file that it belongs to' }],
  [/^PK[^ -~\xa0-\xff]{2}/, { what: 'a zip archive, or a file built on one (.npz, .xlsx)', remedy: UNPACK }],
  [/^(BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|\(\xb5\/\xfd|Rar!)/, { what: 'a compressed archive', remedy: UNPACK }],
  [/^.{257}ustar[\0 ]/s, { what: 'a tar archive', remedy: UNPACK }],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a|%PDF)/, { what: 'a picture or a document', remedy: GIVE_CLOUD }],
  [/^\s*<[!?a-z]/i, { what: 'HTML or XML, perhaps the error page of a failed download', remedy: GIVE_CLOUD }],
  [/^version https:\/\/git-lfs/, { what: 'a Git LFS pointer', remedy: 'fetch the data with "git lfs pull"' }],
];

export function identify(head: Uint8Array): CloudFormat | 'gzip' | Foreign {
  if (head.length === 0)
    return { what: 'empty', remedy: 'check the download or the program that wrote it', isText: true };
  const text = Buffer.from(head.subarray(0, HEAD_BYTES)).toString('latin1');
  const known = SIGNATURES.find(([pattern]) => pattern.test(text));
  if (known) return known[1];
  if (isPtx(startOfText(head.subarray(0, HEAD_BYTES)))) return 'ptx';
  return isBinary(text) ? { what: 'a binary file of an unknown kind, or a damaged one', remedy: GIVE_CLOUD } : 'text';
}

/** PTX has no mark but the shape of its first lines: two counts, four rows of three numbers, and then rows of four. */
function isPtx(text: string): boolean {
  const rows = text
    .trim()
    .split(/[\r\n]\s*/, 7)
    .map((line) => line.trim().split(/\s+/));
  const isCount = ([field]: string[]): boolean => /^\d+$/.test(field);
  return rows.map((row) => row.length).join('') === '1133334' && rows.slice(0, 2).every(isCount);
}

/** Text has at most a stray NUL in a label, except that UTF-16 has one beside each ASCII character. */
function isBinary(text: string): boolean {
  const isUtf16 = /^(\xff\xfe|\xfe\xff|\0?([\s -~]\0){4})/.test(text);
  const controls = text.replace(/[\s -\xff]/g, '').length;
  return !isUtf16 && text.includes('\0') && controls * 32 > text.length;
}
