import type { Warn } from '../../base/errors.ts';
import type { Crs, GeoKeys } from '../../crs/crs.ts';
import { decodeGeoKeys, KEY } from '../../crs/geokey-directory.ts';
import { crsOfFile } from '../../crs/parse.ts';
import type { Region } from '../../region/region.ts';
import type { AuxXml } from '../aux-xml.ts';
import type { OpenBeside } from '../bytes.ts';
import { fileRegion } from '../file-region.ts';
import { parseLooseNumber } from '../meaning.ts';
import type { Orientation } from '../orient.ts';
import { crsBeside, textBeside } from '../sidecar.ts';
import type { Directory } from './directory.ts';
import { RASTER_TYPE, TAG } from './tags.ts';

/** x0, xPerCol, xPerRow, y0, yPerCol, yPerRow: x = x0 + col * xPerCol + row * xPerRow, and y likewise. */
type Transform = readonly number[];

/** A rotation that moves no cell by this share of its size is rounding. */
const NEGLIGIBLE_SHIFT = 1e-6;
const WORLD_FILES = ['.tfw', '.TFW', '+w', '+W', '.wld', '.WLD'];

export function geoKeysOf(directory: Directory): GeoKeys {
  return decodeGeoKeys({
    directory: directory.numbers(TAG.geoKeys),
    doubles: directory.numbers(TAG.geoDoubles),
    text: directory.text(TAG.geoAscii, 'latin1') ?? '',
  });
}

function centreToCorner([x0, xPerCol, xPerRow, y0, yPerCol, yPerRow]: Transform): Transform {
  return [x0 - (xPerCol + xPerRow) / 2, xPerCol, xPerRow, y0 - (yPerCol + yPerRow) / 2, yPerCol, yPerRow];
}

function tagTransform(directory: Directory): Transform | undefined {
  const [xSize, ySize] = directory.numbers(TAG.pixelScale);
  const [col, row, , x, y] = directory.numbers(TAG.tiepoints);
  // GDAL takes a negative size for a mistake, and so north to be up.
  if (xSize && ySize && y !== undefined)
    return [x - col * xSize, xSize, 0, y + row * Math.abs(ySize), 0, -Math.abs(ySize)];
  const matrix = directory.numbers(TAG.transformation);
  return matrix.length === 16 ? [matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]] : undefined;
}

async function worldFileTransform(beside: OpenBeside): Promise<Transform | undefined> {
  const file = await textBeside(beside, WORLD_FILES);
  if (!file) return undefined;
  const words = file.text.trim().split(/\s+/, 6);
  const [xPerCol, yPerCol, xPerRow, yPerRow, x0, y0] = words.map((word) => parseLooseNumber(word) ?? Number.NaN);
  return centreToCorner([x0, xPerCol, xPerRow, y0, yPerCol, yPerRow]);
}

/** Where an image lies, which way up, and in what CRS. Its rows and columns have to follow the axes. */
export async function georeference(
  directory: Directory,
  size: { rows: number; cols: number },
  { beside, aux }: { beside: OpenBeside; aux: AuxXml },
  warn: Warn,
): Promise<{ region: Region; crs: Crs | null; orientation: Orientation }> {
  const { file } = directory;
  const keys = geoKeysOf(directory);
  const tagged = tagTransform(directory);
  const own = tagged && keys[KEY.rasterType] === RASTER_TYPE.point ? centreToCorner(tagged) : tagged;
  const transform = aux.transform ?? own ?? (await worldFileTransform(beside));
  if (!transform && directory.has(TAG.tiepoints)) {
    throw file.unsupported('is placed by control points only', 'make it a north-up grid with gdalwarp');
  }
  if (transform?.length !== 6 || !transform.every(Number.isFinite)) {
    const problem = transform ? 'its origin and cell size are not six numbers' : 'has no origin and cell size';
    throw file.unsupported(problem, 'give it some with gdal_translate -a_ullr');
  }
  const [x0, xPerCol, xPerRow, y0, yPerCol, yPerRow] = transform;
  const isTransposed = Math.abs(xPerRow) > Math.abs(xPerCol);
  const [rows, cols] = isTransposed ? [size.cols, size.rows] : [size.rows, size.cols];
  const [xStep, xDrift, yStep, yDrift] = isTransposed
    ? [xPerRow, xPerCol, yPerCol, yPerRow]
    : [xPerCol, xPerRow, yPerRow, yPerCol];
  if (Math.max(Math.abs((xDrift * rows) / xStep), Math.abs((yDrift * cols) / yStep)) >= NEGLIGIBLE_SHIFT) {
    throw file.unsupported('is rotated', 'make it north-up with gdalwarp');
  }
  const [x1, y1] = [x0 + cols * xStep, y0 + rows * yStep];
  const edges = { north: Math.max(y0, y1), south: Math.min(y0, y1), east: Math.max(x0, x1), west: Math.min(x0, x1) };
  return {
    region: fileRegion(file.name, { ...edges, rows, cols, xresolution: Math.abs(xStep), yresolution: Math.abs(yStep) }),
    crs: crsOfFile(file.name, [aux.crsText, keys], warn) ?? (await crsBeside(beside, warn)),
    orientation: { southFirst: yStep > 0, eastFirst: xStep < 0, isTransposed },
  };
}
